import type { Task } from '../base/job.ts';
import { nearerSum } from './estimate/conflict.ts';
import { modelTask, outlookTask } from './estimate/weigh.ts';
import { conditionTask } from './engine/conditioning.ts';
import { correlateTask } from './correlation/correlations.ts';
import { decomposePicksTask } from './decomposition/picks.ts';
import { summationTask } from './decomposition/summation.ts';
import { superTraceSum } from './decomposition/super-trace.ts';
import { halvesSum } from './correlation/halves.ts';
import { onsetsTask } from './engine/polarity.ts';
import { probeTask } from './probe/probe.ts';
import { readTask, referenceTask, writeTask } from './references/reference-traces.ts';
import { filterCellsTask, stackCellsTask } from './references/planes/reference.ts';
import { assessTask } from './verdict/trust.ts';
// These define the references that the tasks look up by name.
import './methods/index.ts';
import './references/csp-file.ts';
import './references/external.ts';

export const staticsTasks: Task<unknown, unknown>[] = [
  probeTask,
  onsetsTask,
  conditionTask,
  correlateTask,
  decomposePicksTask,
  superTraceSum.task,
  halvesSum.task,
  nearerSum.task,
  summationTask,
  assessTask,
  modelTask,
  outlookTask,
  referenceTask,
  readTask,
  writeTask,
  stackCellsTask,
  filterCellsTask,
];
