import { rowPointer, type TraceBlock } from '../kernels/block.ts';
import { allocate, copyToHeap, withHeap } from '../kernels/heap.ts';
import { signalKernel } from './kernel.ts';
import { sincTable } from './sinc-table.ts';
import type { TimeAxis } from './time-axis.ts';

export interface Resampling {
  /** The axis of the input. */
  readonly from: TimeAxis;
  /** Half-amplitude point of a low-pass filter, in Hz. Coarser output is protected from aliasing without it. */
  readonly highCut?: number;
  /** Seconds added to each row's times. */
  readonly shifts?: ArrayLike<number>;
  readonly gains?: ArrayLike<number>;
}

/** In cycles per output sample: the highest cutoff for decimation, and the highest that a short filter can serve. */
const ALIAS_CUTOFF = 0.42;
const SHORT_FILTER_CUTOFF = 0.34;

/** Shifts, low-passes and resamples each row in one step, with a windowed sinc. Times outside the input are zero. */
export function resampleInto(output: TraceBlock, to: TimeAxis, input: TraceBlock, resampling: Resampling): void {
  const { from, highCut = Infinity, shifts, gains } = resampling;
  const step = to.interval / from.interval;
  const sameRate = Math.abs(step - 1) < 1e-9;
  const cutoff = Math.min(highCut * from.interval, step > 1 && !sameRate ? ALIAS_CUTOFF / step : 0.5);
  const { taps, values } = sincTable(cutoff, cutoff * Math.max(1, step) > SHORT_FILTER_CUTOFF ? 8 : 4);
  withHeap(() => {
    const table = copyToHeap(Float32Array, values).byteOffset;
    const padded = allocate(Float32Array, Math.ceil(output.stride * step) + taps + 20);
    const [firsts, scales] = [allocate(Float64Array, output.count), allocate(Float64Array, output.count).fill(1)];
    if (shifts) firsts.set(shifts);
    if (gains) scales.set(gains);
    for (let row = 0; row < output.count; row++) firsts[row] = (to.start - firsts[row] - from.start) / from.interval;
    // prettier-ignore
    signalKernel().resampleRows(
      output.data.byteOffset, output.samples, output.stride, input.data.byteOffset, input.samples, input.stride, output.count,
      firsts.byteOffset, scales.byteOffset, sameRate ? 1 : step, table, taps, padded.byteOffset, padded.length,
    );
  });
}

/** Fills `window`, in kernel memory, with a row from sample `first` on, and with zeros where that lies outside it. */
export function copyWindow(window: Float32Array, block: TraceBlock, row: number, first: number): void {
  const start = Math.min(window.length, Math.max(0, -first));
  const end = Math.max(start, Math.min(window.length, block.samples - first));
  signalKernel().copyPadded(window.byteOffset, window.length, rowPointer(block, row) + 4 * first, start, end);
}
