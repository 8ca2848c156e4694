import type { Job } from '../../base/job.ts';
import { eomapMethod } from '../methods/eomap.ts';
import type { Stage } from '../solution.ts';
import type { Solver, Trial } from '../solver.ts';
import { LEAST_AGREEMENT } from '../trust.ts';
import type { AutoReferences } from './references.ts';
import { nextBand, type Judge, type Schedule } from './schedule.ts';

/** Low bands cannot tell geology from wavelengths longer than this many local patches. */
const CLIMBING_WAVELENGTH = 1.5;
/** A sound EOMAP pass leaves the next about a fifth of its own change. This share or more shows that it misled. */
const MISLED_SHARE = 0.4;

/** A band that holds only noise would scatter the statics, and leave the next band more to do. */
function ifSignal(trial: Trial): Trial | undefined {
  return trial.assessment.agreement >= LEAST_AGREEMENT ? trial : undefined;
}

/**
 * EOMAP flattens steep events into a sawtooth of statics, a cycle high, that later passes cannot leave. If the pass
 * after it has much to undo, that pass is made again from the start and replaces both.
 */
async function withoutMisleadingStart(job: Job, solver: Solver, trial: Trial, eomap: Stage): Promise<Trial> {
  if (!eomap.kept || solver.rmsPerTrace(trial.change) < MISLED_SHARE * eomap.change) return trial;
  const again = await solver.afresh().attempt(job, trial.order);
  return ifSignal({ ...again, change: solver.changeTo(again.change) }) ?? trial;
}

/**
 * EOMAP takes out the bulk of the statics with no velocity at all. Local planes follow, in ever higher bands up to
 * `top` Hz. Gives the last stage.
 */
export async function climbLowBands(schedule: Schedule, references: AutoReferences, top: number): Promise<Stage> {
  const { solver } = schedule;
  const settings = { longestWavelength: CLIMBING_WAVELENGTH * references.localSpan };
  const first = Math.min(top, solver.settings.firstHighCut);
  const eomap = await schedule.pass(
    { name: 'eomap', planner: eomapMethod.createPlanner(), highCut: first, settings },
    ifSignal,
  );
  const afterEomap: Judge = async (trial, job) => ifSignal(await withoutMisleadingStart(job, solver, trial, eomap));
  const order = { name: 'local planes', planner: references.planes() };
  for (let stage = eomap; ;) {
    const highCut = nextBand(stage, top);
    if (highCut >= top) return schedule.pass({ ...order, highCut });
    stage = await schedule.pass({ ...order, highCut, settings }, stage === eomap ? afterEomap : ifSignal);
  }
}
