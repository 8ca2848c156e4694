import { defineTask, type Job } from '../base/job.ts';
import { dot, median, sum } from '../base/numbers.ts';
import { bySide, SIDES, type BySide, type Side } from '../survey/survey.ts';
import { staticLimit, type Problem, type Statics } from './decomposition/problem.ts';
import { halvesWidth, SUMS } from './halves.ts';
import { highestPeak } from './picker.ts';
import type { StaticsSettings } from './fields.ts';
import { STATION_FLAGS, type CorrelationPanel, type StationTrust } from './solution.ts';

/** What a pass's correlations say of its statics. */
export interface Assessment {
  readonly trust: BySide<StationTrust>;
  readonly panel: CorrelationPanel;
  /** See `Stage`. */
  readonly correlation: number;
  readonly agreement: number;
  /** The mean correlation once the change is made. */
  readonly fit: number;
  /** The random error of a typical station's lag, in seconds, on the poorer side. More traces would lessen it. */
  readonly scatter: number;
}

/** Passes over pure noise stay below this agreement of halves, even once the statics have been fitted to the noise. */
export const LEAST_AGREEMENT = 0.7;
/** A second peak this close to the first, or a trough this much deeper, is suspect. */
const RIVAL_PEAK_SHARE = 0.85;
const REVERSED_RATIO = 1.1;
const LOW_FOLD_SHARE = 0.2;
const LOW_FOLD_TRACES = 4;
/** Standard deviations by which a peak must stand out. The best of a few lags of noise reaches about 2.5. */
const LEAST_SIGNIFICANCE = 3.5;

/** The spread, in seconds, of a static that could be anywhere inside its limits. */
export function unknownStatic(settings: StaticsSettings, side: Side): number {
  return staticLimit(settings, side) / Math.sqrt(3);
}

/**
 * The scatter, in lags, that a station's pick would show over all ways of halving its traces: their pulls at the peak
 * over the peak's stiffness. Near the peak the stack is a cosine, whose turn per lag the three middle values give.
 */
function pickScatter(stack: Float32Array, reach: number, slopeSquares: number): number {
  const cosine = (stack[reach - 1] + stack[reach + 1]) / (2 * stack[reach]);
  if (!(stack[reach] > 0 && Math.abs(cosine) < 1)) return Infinity;
  const turn = Math.acos(cosine);
  return Math.sqrt(slopeSquares) / (2 * Math.sin(turn) * turn * stack[reach]);
}

/** `noise` is the standard deviation of the stack's values. */
function shapeFlags(stack: Float32Array, reach: number, noise: number): number {
  const height = stack[reach];
  const trough = highestPeak(
    stack.map((value) => -value),
    0,
    2 * reach,
  ).height;
  if (trough > Math.max(REVERSED_RATIO * height, (LEAST_SIGNIFICANCE + 1) * noise)) return STATION_FLAGS.reversed;
  if (!(height > LEAST_SIGNIFICANCE * noise)) return STATION_FLAGS.unsupported;
  const isRival = (value: number, lag: number): boolean =>
    Math.abs(lag - reach) > 2 && value > RIVAL_PEAK_SHARE * height && value > stack[lag - 1] && value >= stack[lag + 1];
  return stack.some(isRival) ? STATION_FLAGS['cycle-skip'] : 0;
}

/** How much one trace's correlation typically differs from the mean of its station's. */
function traceNoise(fold: Int32Array, heightSquares: Float64Array, heights: Float64Array): number {
  const variances = heightSquares.map((squares, k) => (squares - heights[k] ** 2 / fold[k]) / (fold[k] - 1));
  return Math.sqrt(Math.max(0, median(variances.filter((_, k) => fold[k] > 1))));
}

interface SideOrder {
  readonly problem: Problem;
  readonly side: Side;
  readonly change: Float64Array;
  readonly halves: Float32Array;
}

interface SideAssessment {
  readonly trust: StationTrust;
  readonly panel: Float32Array;
  /** Sums over the stations of the product of their halves, and of the product of the halves' sizes. */
  readonly product: number;
  readonly sizes: number;
  /** The sum of the correlations before the change. */
  readonly unshifted: number;
}

function assessSide({ problem, side, change, halves }: SideOrder): SideAssessment {
  const { reach, lagInterval } = problem.correlations;
  const [lags, contributions] = [2 * reach + 1, problem.correlations.contributions[side]];
  const perStation = (valueOf: (station: number) => number): Float64Array => change.map((_, k) => valueOf(k));
  const column = (place: number): Float64Array => perStation((k) => halves[k * halvesWidth(lags) + place]);
  const [fold, slopeSquares] = [Int32Array.from(column(SUMS.fold)), column(SUMS.slopeSquares)];
  const stacks = new Float32Array(fold.length * lags);
  const stackOf = (k: number): Float32Array => stacks.subarray(k * lags, (k + 1) * lags);
  let [product, sizes] = [0, 0];
  for (let k = 0; k < fold.length; k++) {
    const at = k * halvesWidth(lags) + SUMS.stacks;
    const [even, odd] = [halves.subarray(at, at + lags), halves.subarray(at + lags, at + 2 * lags)];
    for (let lag = 0; lag < lags; lag++) stacks[k * lags + lag] = even[lag] + odd[lag];
    product += dot(even, odd);
    sizes += Math.sqrt(dot(even, even) * dot(odd, odd));
  }
  const heights = perStation((k) => stacks[k * lags + reach]);
  const noise = traceNoise(fold, column(SUMS.heightSquares), heights);
  const limit = staticLimit(problem.settings, side);
  const lowFold = Math.max(LOW_FOLD_TRACES, LOW_FOLD_SHARE * median(fold));
  const flags = Uint8Array.from(fold, (traces, k) => {
    const atLimit = limit > 0 && Math.abs(problem.statics[side][k] + change[k]) > 0.98 * limit;
    return (
      shapeFlags(stackOf(k), reach, noise * Math.sqrt(traces)) |
      (traces < lowFold ? STATION_FLAGS['low-fold'] : 0) |
      (atLimit ? STATION_FLAGS['at-limit'] : 0)
    );
  });
  const scatter = perStation((k) => lagInterval * pickScatter(stackOf(k), reach, slopeSquares[k]));
  // A few traces cannot show their own scatter, so each station is lent one trace's worth of the typical one.
  const perTrace = median(scatter.map((value, k) => value * Math.sqrt(fold[k])).filter(Number.isFinite));
  const unknown = Math.max(lagInterval, unknownStatic(problem.settings, side));
  const uncertainty = Float32Array.from(scatter, (value, k) =>
    flags[k] & STATION_FLAGS.unsupported ? unknown : Math.min(unknown, Math.hypot(value, perTrace / fold[k])),
  );
  for (let k = 0; k < fold.length; k++)
    for (let at = k * lags; at < (k + 1) * lags; at++) stacks[at] /= contributions[k] || 1;
  const quality = Float32Array.from(fold, (_, k) => stacks[k * lags + reach]);
  const unshifted = sum(column(SUMS.unshifted));
  return { trust: { fold, quality, uncertainty, flags }, panel: stacks, product, sizes, unshifted };
}

export const assessTask = defineTask('statics/assess', assessSide);

export async function assess(
  job: Job,
  problem: Problem,
  change: Statics,
  halves: BySide<Float32Array>,
): Promise<Assessment> {
  const orders = SIDES.map((side) => ({ problem, side, change: change[side], halves: halves[side] }));
  const found: SideAssessment[] = [];
  await job.each('Judging the pass', assessTask, orders, (one) => found.push(one));
  const sides = bySide((side) => found[SIDES.indexOf(side)]);
  const total = (key: 'product' | 'sizes'): number => sum(SIDES.map((side) => sides[side][key]));
  const { reach, lagInterval } = problem.correlations;
  const { quality, fold } = sides.source.trust;
  return {
    trust: bySide((side) => sides[side].trust),
    panel: { lags: 2 * reach + 1, lagInterval, values: bySide((side) => sides[side].panel) },
    correlation: sides.source.unshifted / (sum(problem.correlations.contributions.source) || 1),
    agreement: total('product') / (total('sizes') || 1),
    fit: dot(quality, fold) / (sum(fold) || 1),
    scatter: Math.max(...found.map(({ trust }) => median(trust.uncertainty))),
  };
}
