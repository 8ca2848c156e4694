import { allocateBlock, type TraceBlock } from '../kernels/block.ts';
import { allocate } from '../kernels/heap.ts';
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
  const { stride, samples, count } = data;
  const result = allocateBlock(count, 2 * reach + 1);
  const window = allocate(Float32Array, stride);
  window.set(options.window);
  const trace = allocate(Float32Array, stride).byteOffset;
  const padded = allocate(Float32Array, stride + result.stride + reach).byteOffset;
  const fade = allocate(Float32Array, 2 * stride);
  fade.fill(1, 0, stride).set(FADING, stride - FADE / 2);
  // prettier-ignore
  signalKernel().correlateRows(
    result.data.byteOffset, early?.data.byteOffset ?? 0, reach, result.stride,
    data.data.byteOffset, reference.data.byteOffset, samples, stride, count,
    window.byteOffset, untapered, normalise, fade.byteOffset, FADE / 2, trace, padded,
  );
  return result;
}
