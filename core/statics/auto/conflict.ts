import type { Side } from '../../survey/survey.ts';
import { OTHER_SIDE, type Problem, type Statics } from '../decomposition/problem.ts';
import { addShifted } from '../decomposition/super-trace.ts';

/**
 * Half the difference between the lags that two halves of each station's data ask for, in seconds: for early and late
 * times, and for near and far offsets. A static is the same in all of them. Noise and geology are not, and
 * put as much into the halves' mean as into their difference.
 */
export function conflictsOf({ geometry, correlations }: Problem, change: Statics, side: Side): Float64Array[] {
  const { reach, lagInterval, values, early } = correlations;
  const lags = 2 * reach + 1;
  const { count, ofTrace } = geometry.stations[side];
  const otherOfTrace = geometry.stations[OTHER_SIDE[side]].ofTrace;
  const otherChange = change[OTHER_SIDE[side]];
  // For each station, stacked at the three lags around its new static: all of its correlations, and each half.
  const [whole, earlier, nearer] = [0, 1, 2].map(() => new Float32Array(3 * count));
  const add = (stacks: Float32Array, from: Float32Array, trace: number): void => {
    const shift = (change[side][ofTrace[trace]] + otherChange[otherOfTrace[trace]]) / lagInterval;
    addShifted(stacks, 3 * ofTrace[trace], from, trace * lags, lags, shift + reach - 1, 3);
  };
  const moments = new Float64Array(count);
  for (const trace of geometry.live) {
    const before = whole[3 * ofTrace[trace] + 1];
    add(whole, values, trace);
    add(earlier, early!, trace);
    moments[ofTrace[trace]] += (whole[3 * ofTrace[trace] + 1] - before) * geometry.offset[trace];
  }
  for (const trace of geometry.live) {
    if (geometry.offset[trace] * whole[3 * ofTrace[trace] + 1] < moments[ofTrace[trace]]) add(nearer, values, trace);
  }
  const conflictWith = (half: Float32Array): Float64Array =>
    new Float64Array(count).map((_, station) => {
      const [before, here, after] = whole.subarray(3 * station);
      const cosine = (before + after) / (2 * here);
      if (!(here > 0 && Math.abs(cosine) < 1)) return 0;
      // Near its peak a stack is a cosine. A half's lag is its slope there over its share of the stiffness.
      const turn = Math.acos(cosine);
      const slopes = 2 * (half[3 * station + 2] - half[3 * station]) - (after - before);
      return (lagInterval * Math.atan(slopes / (2 * Math.sin(turn) * here))) / turn;
    });
  return [earlier, nearer].map(conflictWith);
}
