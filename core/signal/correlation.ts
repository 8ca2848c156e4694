import { allocateBlock, clearPadding, rowPointer, strideFor, type TraceBlock } from '../kernels/block.ts';
import { allocate, copyToHeap } from '../kernels/heap.ts';
import { smoothStep } from './filter.ts';
import { signalKernel } from './kernel.ts';

export interface CorrelationOptions {
  /** The largest shift, in samples. */
  readonly reach: number;
  /** A weight for each sample: the correlation window. */
  readonly window: ArrayLike<number>;
  /** Lets the reference slide in from outside the window, so that large shifts are not tapered. */
  readonly untapered: boolean;
  /** Divides by the rms of both traces, so that identical traces give 1. */
  readonly normalise: boolean;
}

/** Samples over which the early half of a pair fades into the late one. */
const FADE = 16;
const FADING = Float32Array.from({ length: FADE }, (_, k) => Math.sqrt(smoothStep(1 - k / FADE)));

/**
 * Cross-correlates each row with the same row of the reference. Sample `reach + k` of a result measures the match once
 * the trace is delayed by k samples, so the peak lies at the static to apply. `early`, a block like the result, gets the part of each correlation that comes from the first half of the reference's
 * energy. Call it inside `withHeap`.
 */
export function correlate(
  data: TraceBlock,
  reference: TraceBlock,
  options: CorrelationOptions,
  early?: TraceBlock,
): TraceBlock {
  const { reach, untapered, normalise } = options;
  const kernel = signalKernel();
  const { stride, samples } = data;
  const result = allocateBlock(data.count, 2 * reach + 1);
  const window = allocate(Float32Array, stride);
  window.set(options.window);
  const everything = copyToHeap(Float32Array, new Float32Array(stride).fill(1)).byteOffset;
  const trace = allocate(Float32Array, stride).byteOffset;
  const padded = allocate(Float32Array, stride + strideFor(result.samples) + reach).byteOffset;
  const centred = padded + 4 * reach;
  const fade = allocate(Float32Array, 2 * stride);
  fade.fill(1, 0, stride).set(FADING, stride - FADE / 2);
  for (let row = 0; row < data.count; row++) {
    const dataEnergy = kernel.multiply(trace, rowPointer(data, row), window.byteOffset, stride);
    const referenceEnergy = kernel.multiply(centred, rowPointer(reference, row), window.byteOffset, stride);
    if (!(dataEnergy > 0 && referenceEnergy > 0)) continue;
    if (untapered) {
      kernel.multiply(trace, trace, window.byteOffset, stride);
      kernel.multiply(centred, rowPointer(reference, row), everything, stride);
    }
    const gain = normalise ? 1 / Math.sqrt(dataEnergy * referenceEnergy) : 1;
    kernel.slide(rowPointer(result, row), result.samples, padded, trace, samples + (samples & 1), gain);
    clearPadding(result, row);
    if (!early) continue;
    // Both traces fade alike, since a taper on one alone would move the peak.
    const middle = kernel.sampleReaching(centred, stride, referenceEnergy / 2);
    kernel.multiply(trace, trace, fade.byteOffset + 4 * (stride - middle), stride);
    kernel.multiply(centred, centred, fade.byteOffset + 4 * (stride - middle), stride);
    const length = Math.min(samples, middle + FADE / 2);
    kernel.slide(rowPointer(early, row), early.samples, padded, trace, length + (length & 1), gain);
    clearPadding(early, row);
  }
  return result;
}
