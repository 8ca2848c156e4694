// Distances along a line: level ones, and those that a tape on the ground gives.
import { interpolate } from '../../base/numbers.ts';

/** Like `interpolate`, but straight on past the ends. `xs` rise, and the first and the last differ. */
export function extrapolate(xs: ArrayLike<number>, ys: ArrayLike<number>, x: number): number {
  const last = xs.length - 1;
  if (x >= xs[0] && x <= xs[last]) return interpolate(xs, ys, x);
  const [end, step] = x < xs[0] ? [0, 1] : [last, -1];
  let inner = end + step;
  while (xs[inner] === xs[end]) inner += step;
  return ys[end] + ((x - xs[end]) * (ys[inner] - ys[end])) / (xs[inner] - xs[end]);
}

/** The length of the path through points, from the first to each. Their other coordinate may be a y or an elevation. */
export function pathLengths(x: ArrayLike<number>, other: ArrayLike<number>): Float64Array {
  const lengths = new Float64Array(x.length);
  for (let k = 1; k < x.length; k++) lengths[k] = lengths[k - 1] + Math.hypot(x[k] - x[k - 1], other[k] - other[k - 1]);
  return lengths;
}

/** What a tape would read at each point of a profile, if it agrees with the rising `level` distances at `origin`. */
export function tapeDistances(level: Float64Array, z: Float64Array, origin: number): Float64Array {
  const lengths = pathLengths(level, z);
  const shift = origin - extrapolate(level, lengths, origin);
  return lengths.map((length) => length + shift);
}

/** How far a value lies from the nearest of some that rise, and which that is. */
export function nearestAmong(rising: ArrayLike<number>, value: number): { place: number; gap: number } {
  let [low, high] = [0, rising.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (rising[middle] <= value) low = middle;
    else high = middle;
  }
  const place = Math.abs(rising[high] - value) < Math.abs(rising[low] - value) ? high : low;
  return { place, gap: Math.abs(rising[place] - value) };
}
