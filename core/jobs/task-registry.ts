import { withWritesDiverted } from '../base/diverted-writes.ts';
import { defineTask, type Task } from '../base/job.ts';
import { flowDesignTasks } from '../flow-design/tasks.ts';
import { imagingTasks } from '../imaging/tasks.ts';
import { mappingTasks } from '../mapping/tasks.ts';
import { modellingTasks } from '../modelling/tasks.ts';
import { moveoutTasks } from '../moveout/tasks.ts';
import { nearSurfaceTasks } from '../near-surface/tasks.ts';
import { processingTasks } from '../processing/tasks.ts';
import { staticsTasks } from '../statics/tasks.ts';
import { surveyTasks } from '../survey/tasks.ts';
import { viewTasks } from '../views/tasks.ts';

/** Runs another task on a cluster's node, with what it writes to shared files kept at `path`. */
export const divertedTask = defineTask(
  'jobs/diverted',
  ({ name, input, path }: { name: string; input: unknown; path: string }): { output: unknown; writes: number } =>
    withWritesDiverted(path, () => taskNamed(name).run(input)),
);

const layers: Task<unknown, unknown>[][] = [
  surveyTasks,
  processingTasks,
  modellingTasks,
  mappingTasks,
  moveoutTasks,
  nearSurfaceTasks,
  flowDesignTasks,
  staticsTasks,
  imagingTasks,
  viewTasks,
  [divertedTask],
];
const tasks = new Map(layers.flat().map((task) => [task.name, task]));

export function taskNamed(name: string): Task<unknown, unknown> {
  const task = tasks.get(name);
  if (!task) throw new Error(`The task "${name}" is missing from its layer's tasks.ts.`);
  return task;
}
