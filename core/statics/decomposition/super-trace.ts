import { sharedArray } from '../../base/arrays.ts';
import type { Job } from '../../base/job.ts';
import { bySide, SIDES } from '../../survey/survey.ts';
import { defineStationSum, sumByStation, type SumOrder } from '../correlation/station-sums.ts';
import { OTHER_SIDE, pickStation, type Problem, type Statics } from './problem.ts';

/**
 * Adds to `out`, from `at`, the `lags` values from `first` as they are `shift` lags later, by cubic interpolation: all
 * of them, or the first `wanted`.
 */
export function addShifted(
  out: Float64Array,
  at: number,
  values: Float32Array,
  first: number,
  lags: number,
  shift: number,
  wanted = lags,
): void {
  const whole = Math.floor(shift);
  const x = shift - whole;
  // Lagrange weights of the four neighbours.
  const a = (-x * (x - 1) * (x - 2)) / 6;
  const b = ((x + 1) * (x - 1) * (x - 2)) / 2;
  const c = (-(x + 1) * x * (x - 2)) / 2;
  const d = ((x + 1) * x * (x - 1)) / 6;
  const end = Math.min(wanted, lags - 2 - whole);
  for (let lag = Math.max(0, 1 - whole); lag < end; lag++) {
    const k = first + lag + whole;
    out[at + lag] += a * values[k - 1] + b * values[k] + c * values[k + 1] + d * values[k + 2];
  }
}

/**
 * Each station's correlations, stacked once the other side has been changed by `otherChange`. This equals correlating
 * the station's traces, laid end to end, with their references.
 */
export const superTraceSum = defineStationSum(
  'statics/super-traces',
  (lags) => lags,
  ({ problem, side, otherChange }: SumOrder & { readonly otherChange: Float64Array }) => {
    const { reach, lagInterval } = problem.correlations;
    const other = problem.geometry.stations[OTHER_SIDE[side]].ofTrace;
    return (sums, at, trace, values, from) =>
      addShifted(sums, at, values, from, 2 * reach + 1, otherChange[other[trace]] / lagInterval);
  },
);

/** Picks the stacked correlations of sources and of receivers in turn (Ronen and Claerbout). */
export async function decomposeSuperTraces(job: Job, problem: Problem): Promise<Statics> {
  const { geometry, correlations, settings } = problem;
  const lags = 2 * correlations.reach + 1;
  const change = bySide((side) => sharedArray(Float64Array, geometry.stations[side].count));
  for (let sweep = 0; sweep < settings.sweeps; sweep++) {
    const part = job.part(sweep / settings.sweeps, (sweep + 1) / settings.sweeps);
    for (const side of SIDES) {
      const order = { problem, side, otherChange: change[OTHER_SIDE[side]] };
      const [stacks] = await sumByStation(part, 'Decomposing', superTraceSum, [order]);
      correlations.contributions[side].forEach((count, station) => {
        if (count < settings.minContributions) return;
        change[side][station] = pickStation(
          problem,
          side,
          station,
          stacks.subarray(station * lags, (station + 1) * lags),
        );
      });
    }
  }
  return change;
}
