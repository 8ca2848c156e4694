import type { Job, Task } from '../../base/job.ts';
import { bySide, SIDES, type BySide, type Side } from '../../survey/survey.ts';

/** Runs a task for the sources and for the receivers at once. */
export async function eachSide<Input, Output>(
  job: Job,
  label: string,
  task: Task<Input, Output>,
  inputOf: (side: Side) => NoInfer<Input>,
): Promise<BySide<Output>> {
  const outputs: Output[] = [];
  await job.local().each(label, task, SIDES.map(inputOf), (output) => outputs.push(output));
  return bySide((side) => outputs[SIDES.indexOf(side)]);
}
