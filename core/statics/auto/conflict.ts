import { defineTask } from '../../base/job.ts';
import { dot, median, sum } from '../../base/numbers.ts';
import { bySide, SIDES, type BySide, type Side } from '../../survey/survey.ts';
import type { Problem, Statics } from '../decomposition/problem.ts';
import { longWavelengths } from '../decomposition/smoothing.ts';
import { stackHalves } from '../halves.ts';
import { highestPeak } from '../picker.ts';

/**
 * How far near and far offsets disagree about the smooth part of the statics, in seconds. A true static is the same at
 * every offset, so this measures the geology that a reference of planes mistakes for statics.
 */
export interface Conflict {
  /** Rms around each station. */
  readonly local: BySide<Float64Array>;
  readonly typical: number;
}

interface ConflictOrder {
  readonly problem: Problem;
  readonly change: Statics;
  /** The side of the reference's patches, in metres. */
  readonly span: number;
}

/** Half the difference between the lags of each station's near and far traces, and its weight. */
function nearLessFar({ problem, change }: ConflictOrder, side: Side): { values: Float64Array; weights: Float64Array } {
  const { live, offset, stations } = problem.geometry;
  const { reach, lagInterval, contributions } = problem.correlations;
  const { count, ofTrace } = stations[side];
  const [offsets, fold] = [new Float64Array(count), new Float64Array(count)];
  for (const trace of live) {
    offsets[ofTrace[trace]] += contributions[trace] * offset[trace];
    fold[ofTrace[trace]] += contributions[trace];
  }
  const isFar = (trace: number): number => Number(offset[trace] * fold[ofTrace[trace]] > offsets[ofTrace[trace]]);
  const halves = stackHalves(problem, change, side, isFar);
  const [values, weights] = [new Float64Array(count), new Float64Array(count)];
  for (let station = 0; station < count; station++) {
    const [near, far] = halves.stacksOf(station).map((stack) => highestPeak(stack, reach - 1.5, reach + 1.5));
    values[station] = ((near.place - far.place) * lagInterval) / 2;
    weights[station] = Math.max(0, Math.min(near.height, far.height));
  }
  return { values, weights };
}

export const conflictTask = defineTask('statics/conflict', (order: ConflictOrder): Conflict => {
  const { geometry } = order.problem;
  const sides = bySide((side) => {
    const { values, weights } = nearLessFar(order, side);
    // What all stations share is a fault of the moveout, and moves no static.
    const common = dot(values, weights) / (sum(weights) || 1);
    const smooth = longWavelengths(geometry.stations[side], values, weights, order.span / 4);
    const squares = smooth.map((value) => (value - common) ** 2);
    return {
      weights,
      local: longWavelengths(geometry.stations[side], squares, weights, 3 * order.span).map(Math.sqrt),
    };
  });
  const typical = median(
    SIDES.flatMap((side) => Array.from(sides[side].local).filter((_, k) => sides[side].weights[k] > 0)),
  );
  return { local: bySide((side) => sides[side].local), typical };
});
