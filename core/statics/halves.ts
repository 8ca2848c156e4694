import type { Side } from '../survey/survey.ts';
import { OTHER_SIDE, type Problem, type Statics } from './decomposition/problem.ts';
import { addShifted } from './decomposition/super-trace.ts';

/** One side's correlations, centred on the stations' new statics and stacked in two halves that share no trace. */
export interface Halves {
  /** The two stacks of a station. */
  stacksOf(station: number): [Float32Array, Float32Array];
  readonly fold: Int32Array;
  readonly contributions: Int32Array;
  /** Sums over a station's traces, at the centre: of the squared slope, and of the squared value. */
  readonly slopeSquares: Float64Array;
  readonly heightSquares: Float64Array;
}

/** `halfOf` sends each trace to stack 0 or 1 of its station. */
export function stackHalves(
  { geometry, correlations }: Problem,
  change: Statics,
  side: Side,
  halfOf: (trace: number) => number,
): Halves {
  const { reach, lagInterval, values } = correlations;
  const lags = 2 * reach + 1;
  const { count, ofTrace } = geometry.stations[side];
  const otherOfTrace = geometry.stations[OTHER_SIDE[side]].ofTrace;
  const [ownChange, otherChange] = [change[side], change[OTHER_SIDE[side]]];
  const stacks = new Float32Array(2 * count * lags);
  const [fold, contributions] = [new Int32Array(count), new Int32Array(count)];
  const [slopeSquares, heightSquares] = [new Float64Array(count), new Float64Array(count)];
  for (const trace of geometry.live) {
    if (correlations.contributions[trace] === 0) continue;
    const station = ofTrace[trace];
    const at = (2 * station + halfOf(trace)) * lags;
    const centre = at + reach;
    const height = stacks[centre];
    const slope = stacks[centre + 1] - stacks[centre - 1];
    addShifted(
      stacks,
      at,
      values,
      trace * lags,
      lags,
      (ownChange[station] + otherChange[otherOfTrace[trace]]) / lagInterval,
    );
    heightSquares[station] += (stacks[centre] - height) ** 2;
    slopeSquares[station] += (stacks[centre + 1] - stacks[centre - 1] - slope) ** 2;
    fold[station]++;
    contributions[station] += correlations.contributions[trace];
  }
  const row = (index: number): Float32Array => stacks.subarray(index * lags, (index + 1) * lags);
  return {
    stacksOf: (station) => [row(2 * station), row(2 * station + 1)],
    fold,
    contributions,
    slopeSquares,
    heightSquares,
  };
}
