import type { Job } from '../../base/job.ts';
import type { Survey } from '../../survey/survey.ts';
import type { PassPlanner } from '../method.ts';
import { climb } from '../climb.ts';
import { referenceMethods } from '../methods/index.ts';
import type { Solver } from '../solver.ts';

export async function solveAutomatically(job: Job, solver: Solver): Promise<void> {
  await climb(job, solver, 'eomap', referenceMethods.eomap!.createPlanner());
}

export function autoPlanner(_survey: Survey): PassPlanner {
  return referenceMethods.eomap!.createPlanner();
}
