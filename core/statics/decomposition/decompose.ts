import { runTask, type Job } from '../../base/job.ts';
import { clamp, dot, sum } from '../../base/numbers.ts';
import { bySide } from '../../survey/survey.ts';
import type { ReferencePlan } from '../references/reference.ts';
import { decomposePicksTask } from './picks.ts';
import { staticLimit, type Problem, type Statics } from './problem.ts';
import { longWavelengths } from '../../inversion/smoothing.ts';
import { decomposeSummationTraces } from './summation.ts';
import { decomposeSuperTraces } from './super-trace.ts';

/** A change of this many lags, nearly the band's shortest period, is a jump to another cycle. */
const JUMP_LAGS = 3.5;
/** Stations this close in order make much of each other's reference. */
const NEAR_STATIONS = 2;

/**
 * Two neighbours on different cycles each ask to join the other, and would swap places for ever. The later one waits,
 * as it would if stations were moved in turn.
 */
function withoutSwaps(change: Float64Array, lagInterval: number): Float64Array {
  const kept = change.slice();
  change.forEach((jump, station) => {
    if (Math.abs(jump) < JUMP_LAGS * lagInterval) return;
    const earlier = kept.subarray(Math.max(0, station - NEAR_STATIONS), station);
    if (earlier.some((other) => Math.abs(jump + other) < Math.abs(jump) / 4)) kept[station] = 0;
  });
  return kept;
}

/** Takes the long wavelengths and the mean out of a change, and keeps the total inside the limits. */
export function constrainChange(problem: Problem, change: Statics): Statics {
  const { geometry, correlations, statics, settings } = problem;
  return bySide((side) => {
    const counts = correlations.contributions[side];
    const weights = counts.map((count) => (count >= settings.minContributions ? count : 0));
    let values = withoutSwaps(change[side], correlations.lagInterval);
    if (settings.longestWavelength > 0) {
      const trend = longWavelengths(geometry.stations[side], values, weights, settings.longestWavelength);
      values = values.map((value, station) => value - trend[station]);
    }
    const mean = settings.zeroMean ? (dot(values, weights) + dot(statics[side], weights)) / sum(weights) : 0;
    const limit = staticLimit(settings, side);
    return values.map((value, station) => {
      const current = statics[side][station];
      return weights[station] > 0 ? clamp(current + value - mean, -limit, limit) - current : 0;
    });
  });
}

/** The surface-consistent change that best lines the traces up with their references. */
export async function decompose(job: Job, plan: ReferencePlan, problem: Problem): Promise<Statics> {
  const { decomposition } = problem.settings;
  if (decomposition === 'summation')
    return constrainChange(problem, await decomposeSummationTraces(job, plan, problem));
  if (decomposition === 'picks')
    return constrainChange(problem, await runTask(job, 'Decomposing', decomposePicksTask, problem));
  return constrainChange(problem, await decomposeSuperTraces(job, problem));
}
