import { bySide, SIDES, type Side } from '../../survey/survey.ts';
import { contributionsOf, OTHER_SIDE, pickStation, type Problem, type Statics } from './problem.ts';

/**
 * Adds to `out`, from `at`, the `lags` values from `first` as they are `shift` lags later, by cubic interpolation: all of
 * them, or the first `wanted`.
 */
export function addShifted(
  out: Float32Array,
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
function stackCorrelations(problem: Problem, side: Side, otherChange: Float64Array): Float32Array {
  const { geometry, correlations } = problem;
  const lags = 2 * correlations.reach + 1;
  const own = geometry.stations[side].ofTrace;
  const other = geometry.stations[OTHER_SIDE[side]].ofTrace;
  const stacks = new Float32Array(geometry.stations[side].count * lags);
  for (const trace of geometry.live) {
    const shift = otherChange[other[trace]] / correlations.lagInterval;
    addShifted(stacks, own[trace] * lags, correlations.values, trace * lags, lags, shift);
  }
  return stacks;
}

/** Picks the stacked correlations of sources and of receivers in turn (Ronen and Claerbout). */
export function decomposeSuperTraces(problem: Problem): Statics {
  const { geometry, correlations, settings } = problem;
  const lags = 2 * correlations.reach + 1;
  const change = bySide((side) => new Float64Array(geometry.stations[side].count));
  const contributions = bySide((side) => contributionsOf(geometry, correlations, side));
  for (let sweep = 0; sweep < settings.sweeps; sweep++) {
    for (const side of SIDES) {
      const stacks = stackCorrelations(problem, side, change[OTHER_SIDE[side]]);
      contributions[side].forEach((count, station) => {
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
