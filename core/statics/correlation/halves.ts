import type { Job } from '../../base/job.ts';
import { bySide, SIDES, type BySide } from '../../survey/survey.ts';
import { ROW_HEAD } from './correlations.ts';
import { OTHER_SIDE, sharedStatics, shiftOf, type Problem, type Statics } from '../decomposition/problem.ts';
import { addShifted } from '../decomposition/super-trace.ts';
import { defineStationSum, sumByStation, type SumOrder } from './station-sums.ts';

/** Where each of a station's sums lies. All but `unshifted` are centred on the stations' new statics. */
export const SUMS = {
  fold: 0,
  /** Of the correlations before the change. */
  unshifted: 1,
  /** At the centre: the squared slopes, the squared values, and the values times their offsets. */
  slopeSquares: 2,
  heightSquares: 3,
  moment: 4,
  /** The stack of the correlations' earlier parts, at the three lags around the centre. */
  earlier: 5,
  /** Two stacks at all lags, of halves that share no trace. */
  stacks: 8,
} as const;

export const halvesWidth = (lags: number): number => SUMS.stacks + 2 * lags;

export const halvesSum = defineStationSum(
  'statics/halves',
  halvesWidth,
  ({ problem, side, change }: SumOrder & { readonly change: Statics }) => {
    const { reach, rowLength } = problem.correlations;
    const { offset, stations } = problem.geometry;
    const lags = 2 * reach + 1;
    const otherOfTrace = stations[OTHER_SIDE[side]].ofTrace;
    const lagsMoved = shiftOf(problem, change);
    return (sums, at, trace, values, from) => {
      const stack = at + SUMS.stacks + (otherOfTrace[trace] & 1) * lags;
      const centre = stack + reach;
      const height = sums[centre];
      const slope = sums[centre + 1] - sums[centre - 1];
      const shift = lagsMoved(trace);
      addShifted(sums, stack, values, from, lags, shift);
      if (rowLength > ROW_HEAD + lags)
        addShifted(sums, at + SUMS.earlier, values, from + lags, lags, shift + reach - 1, 3);
      sums[at + SUMS.fold]++;
      sums[at + SUMS.unshifted] += values[from + reach];
      sums[at + SUMS.slopeSquares] += (sums[centre + 1] - sums[centre - 1] - slope) ** 2;
      sums[at + SUMS.heightSquares] += (sums[centre] - height) ** 2;
      sums[at + SUMS.moment] += (sums[centre] - height) * offset[trace];
    };
  },
);

/** Each station's `SUMS`, end to end. */
export async function stackHalves(job: Job, problem: Problem, change: Statics): Promise<BySide<Float32Array>> {
  const shared = sharedStatics(change);
  const orders = SIDES.map((side) => ({ problem, side, change: shared }));
  const sums = await sumByStation(job, 'Judging the pass', halvesSum, orders);
  return bySide((side) => sums[SIDES.indexOf(side)]);
}
