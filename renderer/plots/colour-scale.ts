import { scaleLinear } from 'd3-scale';
import { interpolateViridis } from 'd3-scale-chromatic';
import { clamp, extent, quantile } from '../../core/base/numbers.ts';
import type { Range } from './chart-options.ts';

/** Values to colours, through a table, so that twenty thousand stations cost no string each. */
export interface ColourScale {
  readonly range: Range;
  readonly colours: readonly string[];
  readonly levelOf: (value: number) => number;
}

const LEVELS = 65;
/** Grey in the middle, which shows on a dark ground and on a white one. */
const blueToRed = scaleLinear([0, 0.25, 0.5, 0.75, 1], ['#2a52c9', '#78a8f0', '#d2d2d2', '#f08f6c', '#c4182f']);

function colourScale(range: Range, interpolate: (share: number) => string): ColourScale {
  const [low, high] = range;
  return {
    range,
    colours: Array.from({ length: LEVELS }, (_, level) => interpolate(level / (LEVELS - 1))),
    levelOf: (value) => Math.round(clamp((value - low) / (high - low), 0, 1) * (LEVELS - 1)),
  };
}

function finiteValues(values: ArrayLike<number>): Float64Array {
  return new Float64Array(values).filter(Number.isFinite);
}

/** Blue to red about zero. A few wild values do not wash out the rest. */
export function divergingScale(values: ArrayLike<number>): ColourScale {
  const sizes = finiteValues(values).map(Math.abs);
  const reach = quantile(sizes, 0.99) || quantile(sizes, 1) || 1;
  return colourScale([-reach, reach], blueToRed);
}

export function sequentialScale(values: ArrayLike<number>): ColourScale {
  const [low, high] = extent(finiteValues(values));
  const middle = Number.isFinite(low) ? low : 0;
  return colourScale(high > low ? [low, high] : [middle - 1, middle + 1], (share) =>
    interpolateViridis(0.1 + 0.9 * share),
  );
}

/** About zero where the values lie on both sides of it. Under a datum static they seldom do. */
export function staticsScale(values: ArrayLike<number>): ColourScale {
  const [low, high] = [0.02, 0.98].map((share) => quantile(finiteValues(values), share));
  return low > 0 || high < 0 ? sequentialScale(values) : divergingScale(values);
}
