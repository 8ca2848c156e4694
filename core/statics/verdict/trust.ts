import { defineTask, type Job } from '../../base/job.ts';
import { dot, median, sum } from '../../base/numbers.ts';
import { bySide, SIDES, type BySide, type Side } from '../../survey/survey.ts';
import { staticLimit, type Problem, type Statics } from '../decomposition/problem.ts';
import { eachSide } from '../engine/each-side.ts';
import { halvesWidth, SUMS } from '../correlation/halves.ts';
import { highestPeak } from '../correlation/picker.ts';
import type { StaticsSettings } from '../settings/fields.ts';
import { STATION_FLAGS, type CorrelationPanel, type StationTrust } from '../solution.ts';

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

function hasRival(stack: Float32Array, reach: number): boolean {
  const least = RIVAL_PEAK_SHARE * stack[reach];
  for (let lag = 1; lag < 2 * reach; lag++) {
    const value = stack[lag];
    if (value > least && Math.abs(lag - reach) > 2 && value > stack[lag - 1] && value >= stack[lag + 1]) return true;
  }
  return false;
}

/** `noise` is the standard deviation of the stack's values. `spare` is as long as the stack. */
function shapeFlags(stack: Float32Array, reach: number, noise: number, spare: Float32Array): number {
  const height = stack[reach];
  for (let lag = 0; lag < stack.length; lag++) spare[lag] = -stack[lag];
  const trough = highestPeak(spare, 0, 2 * reach).height;
  if (trough > Math.max(REVERSED_RATIO * height, (LEAST_SIGNIFICANCE + 1) * noise)) return STATION_FLAGS.reversed;
  if (!(height > LEAST_SIGNIFICANCE * noise)) return STATION_FLAGS.unsupported;
  return hasRival(stack, reach) ? STATION_FLAGS['cycle-skip'] : 0;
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

/** Each station's two halves added up, end to end, and how they agree. */
function joinHalves(halves: Float32Array, lags: number): { stacks: Float32Array; product: number; sizes: number } {
  const stations = halves.length / halvesWidth(lags);
  const joined = { stacks: new Float32Array(stations * lags), product: 0, sizes: 0 };
  for (let k = 0; k < stations; k++) {
    let evens = 0;
    let odds = 0;
    for (let lag = 0, at = k * halvesWidth(lags) + SUMS.stacks; lag < lags; lag++, at++) {
      joined.stacks[k * lags + lag] = halves[at] + halves[at + lags];
      joined.product += halves[at] * halves[at + lags];
      evens += halves[at] * halves[at];
      odds += halves[at + lags] * halves[at + lags];
    }
    joined.sizes += Math.sqrt(evens * odds);
  }
  return joined;
}

function assessSide({ problem, side, change, halves }: SideOrder): SideAssessment {
  const { reach, lagInterval } = problem.correlations;
  const [lags, contributions] = [2 * reach + 1, problem.correlations.contributions[side]];
  const perStation = (valueOf: (station: number) => number): Float64Array => change.map((_, k) => valueOf(k));
  const column = (place: number): Float64Array => perStation((k) => halves[k * halvesWidth(lags) + place]);
  const [fold, slopeSquares] = [Int32Array.from(column(SUMS.fold)), column(SUMS.slopeSquares)];
  const { stacks, product, sizes } = joinHalves(halves, lags);
  const stackOf = (k: number): Float32Array => stacks.subarray(k * lags, (k + 1) * lags);
  const heights = perStation((k) => stacks[k * lags + reach]);
  const noise = traceNoise(fold, column(SUMS.heightSquares), heights);
  const limit = staticLimit(problem.settings, side);
  const lowFold = Math.max(LOW_FOLD_TRACES, LOW_FOLD_SHARE * median(fold));
  const spare = new Float32Array(lags);
  const flags = Uint8Array.from(fold, (traces, k) => {
    const atLimit = limit > 0 && Math.abs(problem.statics[side][k] + change[k]) > 0.98 * limit;
    return (
      shapeFlags(stackOf(k), reach, noise * Math.sqrt(traces), spare) |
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
  contributions.forEach((count, k) => {
    for (let at = k * lags; at < (k + 1) * lags; at++) stacks[at] /= count || 1;
  });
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
  const sides = await eachSide(job, 'Judging the pass', assessTask, (side) => ({
    problem,
    side,
    change: change[side],
    halves: halves[side],
  }));
  const total = (key: 'product' | 'sizes'): number => sum(SIDES.map((side) => sides[side][key]));
  const { reach, lagInterval } = problem.correlations;
  const { quality, fold } = sides.source.trust;
  return {
    trust: bySide((side) => sides[side].trust),
    panel: { lags: 2 * reach + 1, lagInterval, values: bySide((side) => sides[side].panel) },
    correlation: sides.source.unshifted / (sum(problem.correlations.contributions.source) || 1),
    agreement: total('product') / (total('sizes') || 1),
    fit: dot(quality, fold) / (sum(fold) || 1),
    scatter: Math.max(...SIDES.map((side) => median(sides[side].trust.uncertainty))),
  };
}
