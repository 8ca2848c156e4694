import { defineTask } from '../base/job.ts';
import { dot, median, rms, sum } from '../base/numbers.ts';
import { bySide, SIDES, type BySide, type Side } from '../survey/survey.ts';
import { OTHER_SIDE, staticLimit, type Problem, type Statics } from './decomposition/problem.ts';
import { addShifted } from './decomposition/super-trace.ts';
import { highestPeak } from './picker.ts';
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
}

/** A station's correlations centred on its new static, stacked in two halves that share no trace. */
interface Halves {
  readonly stacks: Float32Array;
  readonly fold: Int32Array;
  readonly contributions: Int32Array;
  /** The sum over its traces of the squared slope at the centre: how hard they pull in different directions. */
  readonly disagreement: Float64Array;
}

/** A second peak this close to the first, or a trough this much deeper, is suspect. */
const RIVAL_PEAK_SHARE = 0.85;
const REVERSED_RATIO = 1.1;
const LOW_FOLD_SHARE = 0.2;
const LOW_FOLD_TRACES = 4;

function stackHalves({ geometry, correlations }: Problem, change: Statics, side: Side): Halves {
  const { reach, lagInterval, values } = correlations;
  const lags = 2 * reach + 1;
  const { count, ofTrace } = geometry.stations[side];
  const otherOfTrace = geometry.stations[OTHER_SIDE[side]].ofTrace;
  const otherChange = change[OTHER_SIDE[side]];
  const halves = {
    stacks: new Float32Array(2 * count * lags),
    fold: new Int32Array(count),
    contributions: new Int32Array(count),
    disagreement: new Float64Array(count),
  };
  for (const trace of geometry.live) {
    if (correlations.contributions[trace] === 0) continue;
    const [station, other] = [ofTrace[trace], otherOfTrace[trace]];
    const at = (2 * station + (other & 1)) * lags;
    const slopeBefore = halves.stacks[at + reach + 1] - halves.stacks[at + reach - 1];
    addShifted(
      halves.stacks,
      at,
      values,
      trace * lags,
      lags,
      (change[side][station] + otherChange[other]) / lagInterval,
    );
    halves.disagreement[station] += (halves.stacks[at + reach + 1] - halves.stacks[at + reach - 1] - slopeBefore) ** 2;
    halves.fold[station]++;
    halves.contributions[station] += correlations.contributions[trace];
  }
  return halves;
}

/**
 * The scatter, in lags, that a station's pick would show over all ways of halving its traces: their pulls at the peak
 * over the peak's stiffness. Near the peak the stack is a cosine, whose turn per lag the three middle values give.
 */
function pickScatter(stack: Float32Array, reach: number, disagreement: number): number {
  const cosine = (stack[reach - 1] + stack[reach + 1]) / (2 * stack[reach]);
  if (!(stack[reach] > 0 && Math.abs(cosine) < 1)) return Infinity;
  const turn = Math.acos(cosine);
  return Math.sqrt(disagreement) / (2 * Math.sin(turn) * turn * stack[reach]);
}

function shapeFlags(stack: Float32Array, reach: number): number {
  const height = stack[reach];
  const trough = highestPeak(
    stack.map((value) => -value),
    0,
    2 * reach,
  ).height;
  if (trough > REVERSED_RATIO * Math.abs(height)) return STATION_FLAGS.reversed;
  const rival = stack.some(
    (value, lag) =>
      Math.abs(lag - reach) > 2 &&
      value > RIVAL_PEAK_SHARE * height &&
      value > stack[lag - 1] &&
      value >= stack[lag + 1],
  );
  return rival ? STATION_FLAGS['cycle-skip'] : 0;
}

interface SideAssessment {
  readonly trust: StationTrust;
  readonly panel: Float32Array;
  /** Sums over the stations of the product of their halves, and of the product of the halves' sizes. */
  readonly product: number;
  readonly sizes: number;
}

function assessSide(problem: Problem, change: Statics, side: Side): SideAssessment {
  const { reach, lagInterval } = problem.correlations;
  const lags = 2 * reach + 1;
  const { stacks, fold, contributions, disagreement } = stackHalves(problem, change, side);
  const count = fold.length;
  const limit = staticLimit(problem.settings, side);
  const lowFold = Math.max(LOW_FOLD_TRACES, LOW_FOLD_SHARE * median(fold));
  const trust = {
    fold,
    quality: new Float32Array(count),
    uncertainty: new Float32Array(count),
    flags: new Uint8Array(count),
  };
  const panel = new Float32Array(count * lags);
  const scatter = new Float64Array(count);
  let [product, sizes] = [0, 0];
  for (let station = 0; station < count; station++) {
    const [even, odd] = [0, 1].map((half) =>
      stacks.subarray((2 * station + half) * lags, (2 * station + half + 1) * lags),
    );
    const stack = even.map((value, lag) => value + odd[lag]);
    product += dot(even, odd);
    sizes += lags * rms(even) * rms(odd);
    scatter[station] = lagInterval * pickScatter(stack, reach, disagreement[station]);
    panel.set(
      stack.map((value) => value / (contributions[station] || 1)),
      station * lags,
    );
    trust.quality[station] = panel[station * lags + reach];
    const atLimit = limit > 0 && Math.abs(problem.statics[side][station] + change[side][station]) > 0.98 * limit;
    trust.flags[station] =
      (stack[reach] > 0 || fold[station] >= lowFold ? shapeFlags(stack, reach) : STATION_FLAGS.unsupported) |
      (fold[station] < lowFold ? STATION_FLAGS['low-fold'] : 0) |
      (atLimit ? STATION_FLAGS['at-limit'] : 0);
  }
  // A few traces cannot show their own scatter, so each station is lent one trace's worth of the typical one.
  const perTrace = median(scatter.map((value, station) => value * Math.sqrt(fold[station])).filter(Number.isFinite));
  const unknown = Math.max(limit, lagInterval) / Math.sqrt(3);
  scatter.forEach((value, station) => {
    trust.uncertainty[station] = Math.min(unknown, Math.hypot(value, perTrace / (fold[station] || 1)));
  });
  return { trust, panel, product, sizes };
}

function meanCorrelation({ geometry, correlations }: Problem): number {
  const { reach, values, contributions } = correlations;
  let total = 0;
  for (const trace of geometry.live) total += values[trace * (2 * reach + 1) + reach];
  return total / (sum(contributions) || 1);
}

export const assessTask = defineTask('statics/assess', (order: { problem: Problem; change: Statics }): Assessment => {
  const { problem, change } = order;
  const sides = bySide((side) => assessSide(problem, change, side));
  const total = (key: 'product' | 'sizes'): number => sum(SIDES.map((side) => sides[side][key]));
  const { reach, lagInterval } = problem.correlations;
  return {
    trust: bySide((side) => sides[side].trust),
    panel: { lags: 2 * reach + 1, lagInterval, values: bySide((side) => sides[side].panel) },
    correlation: meanCorrelation(problem),
    fit: dot(sides.source.trust.quality, sides.source.trust.fold) / (sum(sides.source.trust.fold) || 1),
    agreement: total('product') / (total('sizes') || 1),
  };
});
