import { rowPointer, type TraceBlock } from '../kernels/block.ts';
import { allocate, withHeap } from '../kernels/heap.ts';
import { envelopeOf } from './filter.ts';
import { signalKernel } from './kernel.ts';

/** Share of a trace's rms below which quiet stretches are not raised further, so that rounding noise stays small. */
const GAIN_FLOOR = 0.02;

/** Automatic gain control, in place: each sample is divided by the rms of the window around it. */
export function applyAgc(block: TraceBlock, windowSamples: number, floor = GAIN_FLOOR): void {
  const kernel = signalKernel();
  const half = Math.min(block.samples, Math.max(1, Math.round(windowSamples / 2)));
  withHeap(() => {
    const sums = allocate(Float64Array, block.samples + 1);
    const gains = allocate(Float32Array, block.stride);
    for (let row = 0; row < block.count; row++) {
      kernel.balance(rowPointer(block, row), block.samples, half, floor, sums.byteOffset, gains.byteOffset);
    }
  });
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
