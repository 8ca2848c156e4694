import { rowPointer, type TraceBlock } from '../kernels/block.ts';
import { allocate, withHeap } from '../kernels/heap.ts';
import { envelopeOf } from './filter.ts';
import { signalKernel } from './kernel.ts';

/** Share of a trace's rms below which quiet stretches are not raised further, so that rounding noise stays small. */
const GAIN_FLOOR = 0.02;

/** The usual gain window in dominant periods: for traces that are correlated or imaged, and for semblance and stacks. */
export const AGC_PERIODS = { traces: 12, coherence: 16 };
const ROUGH_WINDOWS = 6;

/** The samples of each row that are not muted: from `first` up to `end`. */
export interface LiveSamples {
  readonly first: Int32Array;
  readonly end: Int32Array;
}

/** Automatic gain control, in place: each sample is divided by the rms of the live samples in the window around it. */
export function applyAgc(block: TraceBlock, windowSamples: number, floor = GAIN_FLOOR, live?: LiveSamples): void {
  const kernel = signalKernel();
  const half = Math.min(block.samples, Math.max(1, Math.round(windowSamples / 2)));
  withHeap(() => {
    const sums = allocate(Float64Array, block.samples + 1);
    const gains = allocate(Float32Array, block.stride);
    for (let row = 0; row < block.count; row++) {
      // The kernel works in groups of four, which must not reach into the next row.
      const first = live ? live.first[row] & ~3 : 0;
      const count = (live ? live.end[row] : block.samples) - first;
      kernel.balance(rowPointer(block, row) + 4 * first, count, half, floor, sums.byteOffset, gains.byteOffset);
    }
  });
}

/** A gain for traces whose period is not known yet, so that first breaks and ground roll do not speak for all of them. */
export function balanceRoughly(block: TraceBlock): void {
  applyAgc(block, block.samples / ROUGH_WINDOWS);
}

/** Scales each row to an rms of 1, in place. */
export function equalise(block: TraceBlock): void {
  applyAgc(block, Infinity, 0);
}

/** Divides each row by its envelope, in place, leaving only its phase. */
export function divideByEnvelope(block: TraceBlock): void {
  equalise(block);
  withHeap(() => {
    const envelope = envelopeOf(block).data;
    for (let at = 0; at < envelope.length; at++) block.data[at] /= envelope[at] + GAIN_FLOOR;
  });
}

/** Scales a part of a trace, which may be all of it, by gains that are given for the middle of every `step` samples. */
export function scaleInSteps(trace: Float32Array, part: Float32Array, gains: Float64Array, step: number): void {
  for (let from = -1; from < gains.length; from++) {
    const early = gains[Math.max(0, from)];
    const late = gains[Math.min(gains.length - 1, from + 1)];
    if (early === 1 && late === 1) continue;
    const start = from * step + (step >> 1);
    for (let k = Math.max(0, start), end = Math.min(trace.length, start + step); k < end; k++) {
      trace[k] -= part[k] * (1 - early - ((late - early) * (k - start)) / step);
    }
  }
}
