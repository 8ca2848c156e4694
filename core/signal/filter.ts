import { clearPadding, copyBlock, rowPointer, type TraceBlock } from '../kernels/block.ts';
import { allocate, copyToHeap, withHeap } from '../kernels/heap.ts';
import { fftSize, inverseRealFft } from './fft.ts';
import { signalKernel } from './kernel.ts';
import { copyWindow } from './resample.ts';

/** Rises smoothly from 0 to 1 as `x` goes from 0 to 1. */
export function smoothStep(x: number): number {
  return x <= 0 ? 0 : x >= 1 ? 1 : 0.5 - 0.5 * Math.cos(Math.PI * x);
}

/**
 * The `2 * half + 1` taps of a filter with the given gain at each frequency in Hz, and one phase at all frequencies.
 * A positive phase, in radians, moves peaks earlier.
 */
export function designFilter(
  gainAt: (hertz: number) => number,
  interval: number,
  half: number,
  phase = 0,
): Float32Array {
  const size = fftSize(8 * half);
  const spectrum = new Float64Array(size + 2);
  for (let k = 0; k <= size / 2; k++) {
    const gain = gainAt(k / (size * interval));
    spectrum[2 * k] = gain * Math.cos(phase);
    spectrum[2 * k + 1] = k === 0 || k === size / 2 ? 0 : gain * Math.sin(phase);
  }
  const response = inverseRealFft(spectrum);
  return Float32Array.from({ length: 2 * half + 1 }, (_, tap) => {
    const lag = tap - half;
    return response[(lag + size) % size] * smoothStep(2 * (1 - Math.abs(lag) / (half + 1)));
  });
}

/** Convolves each row, in place, with an odd number of taps whose middle one is at lag zero. */
export function applyFilter(block: TraceBlock, taps: Float32Array): void {
  const kernel = signalKernel();
  withHeap(() => {
    const reversed = copyToHeap(Float32Array, [...taps.toReversed(), 0]);
    const padded = allocate(Float32Array, block.stride + reversed.length);
    for (let row = 0; row < block.count; row++) {
      copyWindow(padded, block, row, -(taps.length - 1) / 2);
      kernel.slide(rowPointer(block, row), block.samples, padded.byteOffset, reversed.byteOffset, reversed.length, 1);
      clearPadding(block, row);
    }
  });
}

/** Gain of a band-pass that is at half amplitude at both cuts, in Hz. A low cut of 0 passes everything below. */
export function bandGain(hertz: number, lowCut: number, highCut: number): number {
  const rise = lowCut > 0 ? smoothStep(hertz / lowCut - 0.5) : 1;
  return rise * smoothStep(3 - (2.5 * hertz) / highCut);
}

/** A new block with the magnitude of each row's analytic signal. Call it inside `withHeap`. */
export function envelopeOf(block: TraceBlock): TraceBlock {
  const envelope = copyBlock(block);
  const quadrature = envelope.data;
  applyFilter(envelope, HILBERT_TAPS);
  for (let at = 0; at < quadrature.length; at++) quadrature[at] = Math.sqrt(quadrature[at] ** 2 + block.data[at] ** 2);
  return envelope;
}

const HILBERT_HALF = 31;
const HILBERT_TAPS = Float32Array.from({ length: 2 * HILBERT_HALF + 1 }, (_, tap) => {
  const lag = tap - HILBERT_HALF;
  return lag % 2 === 0 ? 0 : (2 / (Math.PI * lag)) * smoothStep(1 - Math.abs(lag) / (HILBERT_HALF + 1));
});
