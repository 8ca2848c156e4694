import { clamp } from '../../core/base/numbers.ts';
import type { Range } from './frame.ts';

/** Pixel p is the sum over `taps` values from `first[p]`, each times its entry in `weights`. */
export interface PixelWeights {
  readonly taps: number;
  readonly first: Int32Array;
  readonly weights: Float32Array;
}

export type Blend = 'nearest' | 'linear' | 'cubic';

function kernelAt(blend: Blend, distance: number, step: number): number {
  // The share of the pixel that the value's own cell covers.
  if (blend === 'nearest') return Math.max(0, Math.min(distance + step / 2, 0.5) - Math.max(distance - step / 2, -0.5));
  const x = Math.abs(distance) / Math.max(1, step);
  if (blend === 'linear') return Math.max(0, 1 - x);
  // Catmull-Rom, which keeps the peaks of a wavelet round between samples.
  if (x < 1) return 1 + x * x * (1.5 * x - 2.5);
  return x < 2 ? 2 - x * (4 - x * (2.5 - 0.5 * x)) : 0;
}

/**
 * Spreads the part `shown` of `count` values over pixels. Where values outnumber pixels the kernel widens to average
 * them, so that dropping some cannot alias.
 */
export function pixelWeights(count: number, shown: Range, pixels: number, blend: Blend): PixelWeights {
  const step = (shown[1] - shown[0]) / pixels;
  const reach = blend === 'nearest' ? (1 + step) / 2 : (blend === 'cubic' ? 2 : 1) * Math.max(1, step);
  const taps = Math.min(count, Math.ceil(2 * reach));
  const first = new Int32Array(pixels);
  const weights = new Float32Array(pixels * taps);
  for (let pixel = 0; pixel < pixels; pixel++) {
    const centre = clamp(shown[0] + (pixel + 0.5) * step, 0, count - 1);
    first[pixel] = clamp(Math.floor(centre - reach) + 1, 0, count - taps);
    let total = 0;
    for (let tap = 0; tap < taps; tap++) {
      total += weights[pixel * taps + tap] = kernelAt(blend, first[pixel] + tap - centre, step);
    }
    for (let tap = 0; tap < taps; tap++) weights[pixel * taps + tap] /= total;
  }
  return { taps, first, weights };
}

/** Writes pixel p of `values` to `output[offset + p * stride]`. */
export function spread(
  { taps, first, weights }: PixelWeights,
  values: Float32Array,
  output: Float32Array,
  offset = 0,
  stride = 1,
): void {
  // Linear and cubic blends usually have two and four taps, and are about twice as quick without an inner loop.
  if (taps === 2) {
    for (let pixel = 0, k = 0; pixel < first.length; pixel++, k += 2) {
      const at = first[pixel];
      output[offset + pixel * stride] = values[at] * weights[k] + values[at + 1] * weights[k + 1];
    }
    return;
  }
  if (taps === 4) {
    for (let pixel = 0, k = 0; pixel < first.length; pixel++, k += 4) {
      const at = first[pixel];
      const near = values[at] * weights[k] + values[at + 1] * weights[k + 1];
      output[offset + pixel * stride] = near + values[at + 2] * weights[k + 2] + values[at + 3] * weights[k + 3];
    }
    return;
  }
  for (let pixel = 0, weight = 0; pixel < first.length; pixel++) {
    let total = 0;
    for (let at = first[pixel], end = at + taps; at < end; at++) total += values[at] * weights[weight++];
    output[offset + pixel * stride] = total;
  }
}
