import { defineTask } from '../../base/job.ts';
import { clamp, dot, mean, quantile, rms, sum } from '../../base/numbers.ts';
import { longestOffset } from '../../mapping/plan.ts';
import { bySide, SIDES, type BySide, type Geometry, type Side } from '../../survey/survey.ts';
import { withoutTilt } from '../../survey/tilt.ts';
import { addStatics, staticLimit, type Problem, type Statics } from '../decomposition/problem.ts';
import { gaussianSums, HALF_AMPLITUDE_WIDTH, longWavelengths } from '../decomposition/smoothing.ts';
import type { StaticsSettings } from '../settings.ts';
import { STATION_FLAGS, type StationTrust } from '../solution.ts';
import type { Conflict } from './conflict.ts';
import { shapeOf, smoothError, type SmoothError } from './trend.ts';

/** Geology puts this many times as much into the statics as it shows in the conflict of one pass. */
const GEOLOGY_PER_CONFLICT = { planar: 3, hyperbolic: 3, complex: 8 };
/** The most that tapering fold multiplies it by. */
const MOST_TAPER = 6;
/** The share of the smooth errors' size that is left once the likeliest of them has been taken out. */
const LEFT_SHARE = 0.7;
const SHAPE_ROUNDS = 5;
/** A long wavelength this many times larger than chance would give is taken for structure. */
const IMPLAUSIBLE = 2.5;
/** One below this many dominant periods is no fold, even on a survey without statics, where chance gives nothing. */
const SLIGHT_PERIODS = 0.005;

/** Twice the longest offset, in metres: about the longest wavelength that CMP gathers can tell from structure. */
export function spreadLength(geometry: Geometry): number {
  return 2 * longestOffset(geometry, geometry.live);
}

/** The rms of the short wavelengths, where geology plays no part. */
function roughness(
  geometry: Geometry,
  side: Side,
  statics: Float64Array,
  weights: ArrayLike<number>,
  span: number,
): number {
  const smooth = longWavelengths(geometry.stations[side], statics, weights, span);
  const squares = statics.map((value, k) => (value - smooth[k]) ** 2);
  return Math.sqrt(dot(squares, weights) / (sum(weights) || 1));
}

/** The rms, at each station, of the mean of independent unit values over a Gaussian `reach` metres wide. */
function chanceLevel(geometry: Geometry, side: Side, reach: number): Float64Array {
  const stations = geometry.stations[side];
  const ones = new Float64Array(stations.count).fill(1);
  const totals = gaussianSums(stations, reach)(ones);
  return gaussianSums(stations, reach / Math.SQRT2)(ones).map((squares, k) => Math.sqrt(squares) / totals[k]);
}

/**
 * Whether a change would flatten a broad fold. Past the length of the spread every offset sees a fold alike, just as it
 * would a static, and only their sizes tell them apart.
 */
export function flattensStructure({ geometry, statics, settings }: Problem, change: Statics, span: number): boolean {
  const spread = spreadLength(geometry);
  const earlier = withoutTilt(geometry.stations, statics);
  const later = withoutTilt(geometry.stations, addStatics(statics, change));
  let [found, before, chance] = [0, 0, 0];
  for (const side of SIDES) {
    const stations = geometry.stations[side];
    const ones = new Float64Array(stations.count).fill(1);
    const long = (values: Float64Array): number => rms(longWavelengths(stations, values, ones, spread)) ** 2;
    found += long(later[side]);
    before += long(earlier[side]);
    chance +=
      (roughness(geometry, side, later[side], ones, span) *
        rms(chanceLevel(geometry, side, HALF_AMPLITUDE_WIDTH * spread))) **
      2;
  }
  const slight = SLIGHT_PERIODS / settings.dominantFrequency;
  return found > Math.max(before, IMPLAUSIBLE ** 2 * chance, slight ** 2);
}

/** The stiffest reference that fitted: wide planes, the CMP stack, or neither. */
export type Earth = 'planar' | 'hyperbolic' | 'complex';

interface RestraintOrder {
  readonly geometry: Geometry;
  readonly statics: Statics;
  readonly solvedBefore?: Statics;
  readonly trust: BySide<StationTrust>;
  readonly settings: StaticsSettings;
  readonly conflict: Conflict;
  /** The side of the local patches, in metres. */
  readonly span: number;
  /** The side of the widest patches that were kept; Infinity if they covered the survey. */
  readonly resolved: number;
  readonly earth: Earth;
  /** The rms change per trace, in seconds, that wide planes still asked for when they stopped. */
  readonly unsettled: number;
}

export interface Restraint {
  readonly change: Statics;
  /** What the smooth errors add to each station's uncertainty, in seconds. */
  readonly uncertainty: BySide<Float64Array>;
}

function errorsOf(
  { geometry, statics, trust, conflict, span, resolved, earth }: RestraintOrder,
  side: Side,
): SmoothError[] {
  const { fold } = trust[side];
  const [usualFold, factor] = [quantile(fold, 0.75), GEOLOGY_PER_CONFLICT[earth]];
  // Where the fold tapers off, a station has too few offsets to average geology away, or to show a conflict.
  const geology = conflict.local[side].map(
    (value, k) => factor * value * clamp((usualFold / (fold[k] || 1)) ** 0.75, 1, MOST_TAPER),
  );
  const errors = [{ sizes: geology, reach: span / 5 }];
  if (resolved === Infinity) return errors;
  // Wavelengths longer than the patches are missing from the statics, at the size that chance gives them.
  const size = roughness(geometry, side, statics[side], fold, span);
  const missing = chanceLevel(geometry, side, resolved / 6).map((level) => size * level);
  return [...errors, { sizes: missing, reach: resolved / 3 }];
}

/**
 * The size of the wavelengths that are too long to resolve, where statics are not independent from station to station.
 * Those just short enough then stand out above chance, and the longer ones are likely to be as large.
 */
function unseenTrend({ geometry, trust, span, resolved }: RestraintOrder, side: Side, statics: Float64Array): number {
  if (resolved === Infinity) return 0;
  const { fold } = trust[side];
  const found = rms(longWavelengths(geometry.stations[side], statics, fold, resolved / 2));
  const chance = rms(chanceLevel(geometry, side, (HALF_AMPLITUDE_WIDTH * resolved) / 2));
  return Math.sqrt(Math.max(0, found ** 2 - (chance * roughness(geometry, side, statics, fold, span)) ** 2));
}

function totalSizes(errors: readonly SmoothError[]): Float64Array {
  return errors[0].sizes.map((_, k) => Math.hypot(...errors.map((kind) => kind.sizes[k])));
}

function uncertaintyLeft(order: RestraintOrder, found: Statics): BySide<Float64Array> {
  const statics = order.solvedBefore ? addStatics(found, order.solvedBefore) : found;
  return bySide((side) => {
    const unseen = Math.hypot(unseenTrend(order, side, statics[side]), order.unsettled / Math.SQRT2);
    return totalSizes(errorsOf({ ...order, statics }, side)).map((size) => Math.hypot(LEFT_SHARE * size, unseen));
  });
}

/** Takes out of the statics the smooth part that is more likely to be geology, or an artefact of the patches' size. */
export const restraintTask = defineTask('statics/restraint', (order: RestraintOrder): Restraint => {
  const { geometry, trust, settings } = order;
  // Held sources pin the tilt.
  const statics = settings.holdSources ? order.statics : withoutTilt(geometry.stations, order.statics);
  const errors = bySide((side) => errorsOf(order, side));
  const usable = bySide((side) => trust[side].flags.map((flags) => Number((flags & ~STATION_FLAGS['low-fold']) === 0)));
  // A planar earth has left no geology to take out: its conflict is only noise, and goes into the uncertainty.
  const fit = (side: Side, shape: number): Float64Array =>
    smoothError(
      geometry.stations[side],
      statics[side],
      usable[side],
      errors[side].slice(order.earth === 'planar' ? 1 : 0),
      shape,
    );
  const standardised = (error: Statics): number[] =>
    SIDES.flatMap((side) => {
      const rest = statics[side].map((value, k) => value - error[side][k]).filter((_, k) => usable[side][k]);
      const [centre, size] = [mean(rest), rms(rest)];
      return size > 0 ? Array.from(rest, (value) => (value - centre) / size) : [];
    });
  // The smooth error blurs the distribution's shape, so the two are found in turn.
  let error: Statics = bySide((side) => new Float64Array(statics[side].length));
  let shape = NaN;
  for (let round = 0; round < SHAPE_ROUNDS; round++) {
    const next = shapeOf(standardised(error));
    if (Math.abs(next - shape) < 0.05 * next) break;
    shape = next;
    error = bySide((side) => fit(side, shape));
  }
  const change = bySide((side) => {
    const limit = staticLimit(settings, side);
    // A smooth part far larger than geology could have left is real, and mostly stays.
    const share = Math.min(1, ((IMPLAUSIBLE * rms(totalSizes(errors[side]))) / (rms(error[side]) || 1)) ** 2);
    return order.statics[side].map((present, k) => {
      if (trust[side].fold[k] === 0) return 0;
      // A pick of noise is worse than no pick.
      if (trust[side].flags[k] & STATION_FLAGS.unsupported) return -present;
      return clamp(statics[side][k] - share * error[side][k], -limit, limit) - present;
    });
  });
  return { change, uncertainty: uncertaintyLeft(order, addStatics(order.statics, change)) };
});
