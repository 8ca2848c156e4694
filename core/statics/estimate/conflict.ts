import { sharedCopy } from '../../base/arrays.ts';
import type { Job } from '../../base/job.ts';
import { bySide, SIDES, type BySide } from '../../survey/survey.ts';
import { sharedStatics, shiftOf, type Statics } from '../decomposition/problem.ts';
import { addShifted } from '../decomposition/super-trace.ts';
import { halvesWidth, SUMS } from '../correlation/halves.ts';
import type { Trial } from '../engine/solve-state.ts';
import { defineStationSum, sumByStation, type SumOrder } from '../correlation/station-sums.ts';

interface NearerOrder extends SumOrder {
  readonly change: Statics;
  /** Each station's mean offset, weighted by the correlations. */
  readonly middles: Float64Array;
}

/** The stack of a station's nearer traces, at the three lags around its new static. */
export const nearerSum = defineStationSum(
  'statics/nearer',
  () => 3,
  ({ problem, side, change, middles }: NearerOrder) => {
    const { reach } = problem.correlations;
    const { offset, stations } = problem.geometry;
    const { ofTrace } = stations[side];
    const lagsMoved = shiftOf(problem, change);
    return (sums, at, trace, values, from) => {
      if (offset[trace] < middles[ofTrace[trace]])
        addShifted(sums, at, values, from, 2 * reach + 1, lagsMoved(trace) + reach - 1, 3);
    };
  },
);

/**
 * Half the difference between the lags that two halves of each station's data ask for, in seconds: for early and late
 * times, and for near and far offsets. A static is the same in all of them. Noise and geology are not, and
 * put as much into the halves' mean as into their difference.
 */
export async function conflictsOf(job: Job, { problem, change, halves }: Trial): Promise<Statics[]> {
  const { reach, lagInterval } = problem.correlations;
  const lags = 2 * reach + 1;
  const width = halvesWidth(lags);
  const perStation = (valueOf: (sums: Float32Array, at: number) => number): Statics =>
    bySide((side) => change[side].map((_, station) => valueOf(halves[side], station * width)));
  const [before, here, after] = [-1, 0, 1].map((lag) =>
    perStation((sums, at) => sums[at + SUMS.stacks + reach + lag] + sums[at + SUMS.stacks + lags + reach + lag]),
  );
  const shared = sharedStatics(change);
  const orders = SIDES.map((side) => {
    const middles = here[side].map((height, station) => halves[side][station * width + SUMS.moment] / height);
    return { problem, side, change: shared, middles: sharedCopy(Float64Array, middles) };
  });
  const nearer = await sumByStation(job, 'Weighing the evidence', nearerSum, orders);
  const conflictWith = (slopeOfHalf: BySide<Float64Array>): Statics =>
    bySide((side) =>
      here[side].map((height, k) => {
        const cosine = (before[side][k] + after[side][k]) / (2 * height);
        if (!(height > 0 && Math.abs(cosine) < 1)) return 0;
        // Near its peak a stack is a cosine. A half's lag is its slope there over its share of the stiffness.
        const turn = Math.acos(cosine);
        const slopes = 2 * slopeOfHalf[side][k] - (after[side][k] - before[side][k]);
        return (lagInterval * Math.atan(slopes / (2 * Math.sin(turn) * height))) / turn;
      }),
    );
  return [
    perStation((sums, at) => sums[at + SUMS.earlier + 2] - sums[at + SUMS.earlier]),
    bySide((side) => {
      const sums = nearer[SIDES.indexOf(side)];
      return change[side].map((_, station) => sums[3 * station + 2] - sums[3 * station]);
    }),
  ].map(conflictWith);
}
