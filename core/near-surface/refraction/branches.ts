// The survey's mean curve of time against offset, as straight branches. The layered fit starts from them.
import { median } from '../../base/numbers.ts';

export interface CurvePoint {
  /** Metres and seconds. */
  readonly offset: number;
  readonly time: number;
  readonly weight: number;
}

export interface Branch {
  /** In s/m. */
  readonly slowness: number;
  readonly intercept: number;
}

/** In metres. */
export type OffsetRange = readonly [from: number, to: number];

interface BranchFit {
  readonly branches: Branch[];
  readonly misfit: number;
}

const CURVE_POINTS = 36;
/** Each layer is at least this much faster than the one above it. */
export const LEAST_CONTRAST = 1.1;
/** Weathering that nothing measures is given this share of the first refractor's velocity. */
export const ASSUMED_SHARE = 1 / 3;
/** In m/s. */
export const FASTEST_ROCK = 8000;
/** Of the far slope. Velocities that change sideways can bend the mean curve the wrong way by this much. */
const LEAST_NEAR_SLOPE = 0.75;

/** Medians of the picks in narrow ranges of offset. */
export function meanCurve(offsets: ArrayLike<number>, times: ArrayLike<number>): CurvePoint[] {
  let longest = 0;
  for (let k = 0; k < offsets.length; k++) longest = Math.max(longest, offsets[k]);
  const ranges = Array.from({ length: CURVE_POINTS + 1 }, (): number[] => []);
  for (let k = 0; k < offsets.length; k++)
    ranges[Math.floor(CURVE_POINTS * Math.sqrt(offsets[k] / (longest || 1)))].push(k);
  return ranges
    .filter((picks) => picks.length > 2)
    .map((picks) => ({
      offset: median(picks.map((k) => offsets[k])),
      time: median(picks.map((k) => times[k])),
      weight: Math.sqrt(picks.length),
    }));
}

export function lineThrough(points: readonly CurvePoint[], throughOrigin = false): Branch {
  const total = (value: (point: CurvePoint) => number): number =>
    points.reduce((sum, point) => sum + point.weight * value(point), 0);
  const [x, t] = throughOrigin ? [0, 0] : [total((p) => p.offset), total((p) => p.time)].map((v) => v / total(() => 1));
  const slowness = total((p) => (p.offset - x) * (p.time - t)) / total((p) => (p.offset - x) ** 2);
  return { slowness, intercept: t - slowness * x };
}

/** First arrivals run at least about as fast near the source as far from it, which a reflection does not. */
export function whyNotFirstArrivals(curve: readonly CurvePoint[]): string | undefined {
  if (curve.length < 4) return 'the picks cover too few offsets';
  const half = Math.ceil(curve.length / 2);
  const [near, far] = [lineThrough(curve.slice(0, half)), lineThrough(curve.slice(half - 1))];
  if (!(far.slowness > 1 / FASTEST_ROCK))
    return 'the earliest events hardly grow later with offset, so they are no first breaks';
  return near.slowness < LEAST_NEAR_SLOPE * far.slowness
    ? 'the earliest events curve like reflections, so there are no first breaks'
    : undefined;
}

/**
 * The direct wave and so many head waves, each faster than the last, whose earliest arrival fits the curve best.
 * Nothing if the curve has no such shape. The direct wave takes no more than `mostDirect` points.
 */
export function fitBranches(
  curve: readonly CurvePoint[],
  refractors: number,
  mostDirect: number,
): BranchFit | undefined {
  let best: BranchFit | undefined;
  const extend = (branches: Branch[], first: number): void => {
    if (branches.length > refractors) {
      const earliest = (offset: number): number => Math.min(...branches.map((b) => b.intercept + b.slowness * offset));
      const misfit = curve.reduce((sum, p) => sum + p.weight * Math.abs(p.time - earliest(p.offset)), 0);
      if (!best || misfit < best.misfit) best = { branches, misfit };
      return;
    }
    const above = branches.at(-1);
    const least = branches.length === refractors ? Math.max(curve.length, first + 2) : first + (above ? 2 : 1);
    for (let end = least; end <= Math.min(curve.length, above ? Infinity : mostDirect); end++) {
      const branch = lineThrough(curve.slice(first, end), !above);
      const isFaster =
        !above || (branch.slowness * LEAST_CONTRAST < above.slowness && branch.intercept > above.intercept);
      if (branch.slowness > 1 / FASTEST_ROCK && branch.slowness < Infinity && isFaster)
        extend([...branches, branch], end);
    }
  };
  extend([], 0);
  return best;
}

/** A head wave through each range of offsets, after a direct wave. Or the reason why the curve has no such branches. */
export function branchesIn(curve: readonly CurvePoint[], ranges: readonly OffsetRange[]): Branch[] | string {
  const heads = ranges.map(([from, to]) => lineThrough(curve.filter(({ offset }) => offset >= from && offset <= to)));
  const named = (k: number): string => `${ranges[k][0]} to ${ranges[k][1]} m`;
  const empty = heads.findIndex(({ slowness }) => !(slowness > 1 / FASTEST_ROCK && slowness < Infinity));
  if (empty >= 0) return `the picks from ${named(empty)} are too few to show a velocity`;
  const slower = heads.findIndex(({ slowness }, k) => slowness * LEAST_CONTRAST > heads[k - 1]?.slowness);
  if (slower >= 0) return `the picks from ${named(slower)} are no faster than those before them`;
  const direct = lineThrough(
    curve.filter(({ offset }) => offset < ranges[0][0]),
    true,
  );
  const isSlower = direct.slowness > LEAST_CONTRAST * heads[0].slowness;
  return [isSlower ? direct : { slowness: heads[0].slowness / ASSUMED_SHARE, intercept: 0 }, ...heads];
}
