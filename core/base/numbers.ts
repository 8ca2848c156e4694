export const METRES_PER_FOOT = 0.3048;

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let k = 0; k < values.length; k++) total += values[k];
  return total;
}

export function mean(values: ArrayLike<number>): number {
  return values.length ? sum(values) / values.length : 0;
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += a[k] * b[k];
  return total;
}

export function addTo(totals: Float32Array | Float64Array, values: ArrayLike<number>): void {
  for (let k = 0; k < values.length; k++) totals[k] += values[k];
}

export function rms(values: ArrayLike<number>): number {
  return values.length ? Math.sqrt(dot(values, values) / values.length) : 0;
}

/** The smallest and largest value. Unlike `Math.max(...values)`, it takes millions. */
export function extent(values: ArrayLike<number>): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  for (let k = 0; k < values.length; k++) {
    if (values[k] < low) low = values[k];
    if (values[k] > high) high = values[k];
  }
  return [low, high];
}

/** The value below which `fraction` of the values lie; 0 when there are none. */
export function quantile(values: ArrayLike<number>, fraction: number): number {
  if (values.length === 0) return 0;
  const sorted = Float64Array.from(values).sort();
  const place = fraction * (sorted.length - 1);
  const below = Math.floor(place);
  return sorted[below] + (place - below) * (sorted[Math.ceil(place)] - sorted[below]);
}

export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}

/** Linear interpolation through points with rising `xs`, level beyond the ends. */
export function interpolate(xs: ArrayLike<number>, ys: ArrayLike<number>, x: number): number {
  let low = 0;
  let high = xs.length - 1;
  if (x <= xs[low]) return ys[low];
  if (x >= xs[high]) return ys[high];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (xs[middle] <= x) low = middle;
    else high = middle;
  }
  return ys[low] + ((x - xs[low]) / (xs[high] - xs[low])) * (ys[high] - ys[low]);
}

/** Each value with half its weight given to its two neighbours. At the ends it stands in for the missing one. */
export function smoothed(values: Float64Array): Float64Array {
  const last = values.length - 1;
  const result = new Float64Array(values.length);
  for (let k = 0; k <= last; k++)
    result[k] = values[k] / 2 + (values[Math.max(0, k - 1)] + values[Math.min(last, k + 1)]) / 4;
  return result;
}

/** Where the parabola through three equally spaced values peaks, in spacings from the middle one. */
export function parabolicPeak(before: number, here: number, after: number): number {
  const curvature = before - 2 * here + after;
  return curvature < 0 ? clamp((0.5 * (before - after)) / curvature, -1, 1) : 0;
}
