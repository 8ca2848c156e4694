import { allocateBlock, rowOf, rowPointer, type TraceBlock } from '../kernels/block.ts';
import { allocate, copyToHeap, withHeap } from '../kernels/heap.ts';
import { kernelModule, type Pointer } from '../kernels/load.ts';
import { copyWindow } from '../signal/resample.ts';

/** See assembly/prediction.ts. */
interface PredictionKernel {
  addProduct(output: Pointer, input: Pointer, matrix: Pointer, inputs: number, outputs: number): void;
  predict(
    output: Pointer,
    input: Pointer,
    strideBytes: number,
    frequencies: number,
    traces: number,
    length: number,
    weights: Pointer,
    work: Pointer,
  ): void;
}

export const predictionKernel = kernelModule<PredictionKernel>('prediction');

export interface PredictionOptions {
  /** Traces on each side that a trace is predicted from. */
  readonly length: number;
  /** Traces over which one filter is fitted. */
  readonly window: number;
}

/** Samples in a time window. Windows overlap by half. */
const WINDOW_SAMPLES = 64;
const HOP = WINDOW_SAMPLES / 2;
/** Frequencies that are kept, up to three quarters of Nyquist. */
const FREQUENCIES = 24;
const VALUES = 2 * FREQUENCIES;

/** A tapered Fourier transform. Frequencies lie between the usual ones, so that none is purely real. */
function basis(sample: number, value: number): number {
  const taper = Math.sin((Math.PI * (sample + 0.5)) / WINDOW_SAMPLES);
  const phase = (2 * Math.PI * ((value % FREQUENCIES) + 0.5) * sample) / WINDOW_SAMPLES;
  return Math.sqrt(2 / WINDOW_SAMPLES) * taper * (value < FREQUENCIES ? Math.cos(phase) : -Math.sin(phase));
}

const matrixOf = (columns: number, entry: (row: number, column: number) => number): Float32Array =>
  Float32Array.from({ length: WINDOW_SAMPLES * VALUES }, (_, at) => entry(Math.floor(at / columns), at % columns));
let matrices: { forward: Float32Array; inverse: Float32Array } | undefined;

/** The first trace of each spatial window. They overlap by half or more. */
function windowStarts(traces: number, width: number): number[] {
  const steps = Math.ceil((2 * (traces - width)) / width);
  return Array.from({ length: steps + 1 }, (_, step) => (steps ? Math.round((step * (traces - width)) / steps) : 0));
}

/** For each window, a forward and a backward weight per trace. They favour the middle, and add up to 1 per trace. */
function blendingWeights(traces: number, starts: readonly number[], width: number, length: number): Float32Array[] {
  const raw = Float32Array.from({ length: 2 * width }, (_, at) => {
    const trace = at >> 1;
    const neighbours = at % 2 ? width - 1 - trace : trace;
    return neighbours >= length ? Math.min(trace + 1, width - trace) ** 2 : 0;
  });
  // Forward and backward predictions count equally, so that their errors of phase cancel.
  const totals = new Float32Array(2 * traces);
  for (const start of starts) raw.forEach((weight, at) => (totals[2 * start + at] += weight));
  return starts.map((start) =>
    raw.map((weight, at) => weight && weight / totals[2 * start + at] / (totals[2 * start + (at ^ 1)] ? 2 : 1)),
  );
}

function predictSpectra(spectra: TraceBlock, options: PredictionOptions): TraceBlock {
  const width = Math.min(options.window, spectra.count);
  const length = Math.min(options.length, Math.floor(width / 3));
  const predicted = allocateBlock(spectra.count, spectra.samples);
  const work = allocate(Float32Array, 16 * width).byteOffset;
  const starts = windowStarts(spectra.count, width);
  blendingWeights(spectra.count, starts, width, length).forEach((blend, index) => {
    const weights = copyToHeap(Float32Array, blend).byteOffset;
    const [output, input] = [rowPointer(predicted, starts[index]), rowPointer(spectra, starts[index])];
    for (let at = 0; at < 4 * spectra.samples; at += 4 * VALUES) {
      predictionKernel().predict(
        output + at,
        input + at,
        4 * spectra.stride,
        FREQUENCIES,
        width,
        length,
        weights,
        work,
      );
    }
  });
  return predicted;
}

/**
 * What the neighbours of each trace of an evenly spaced section predict for it: straight events pass, whatever their
 * dip, and what changes from trace to trace does not. Call it inside `withHeap`.
 */
export function predictSection(section: TraceBlock, options: PredictionOptions): TraceBlock {
  const result = allocateBlock(section.count, section.samples);
  const kernel = predictionKernel();
  matrices ??= { forward: matrixOf(VALUES, basis), inverse: matrixOf(WINDOW_SAMPLES, (value, k) => basis(k, value)) };
  const { forward, inverse } = matrices;
  withHeap(() => {
    const [toSpectrum, toSamples] = [forward, inverse].map((matrix) => copyToHeap(Float32Array, matrix).byteOffset);
    const windows = Math.ceil(section.samples / HOP) + 1;
    const padded = allocate(Float32Array, (windows + 1) * HOP);
    const windowAt = (window: number): Pointer => padded.byteOffset + 4 * window * HOP;
    const spectra = allocateBlock(section.count, windows * VALUES);
    for (let row = 0; row < section.count; row++) {
      copyWindow(padded, section, row, -HOP);
      for (let k = 0; k < windows; k++) {
        kernel.addProduct(rowPointer(spectra, row) + 4 * k * VALUES, windowAt(k), toSpectrum, WINDOW_SAMPLES, VALUES);
      }
    }
    const predicted = predictSpectra(spectra, options);
    for (let row = 0; row < section.count; row++) {
      padded.fill(0);
      for (let k = 0; k < windows; k++) {
        kernel.addProduct(windowAt(k), rowPointer(predicted, row) + 4 * k * VALUES, toSamples, VALUES, WINDOW_SAMPLES);
      }
      rowOf(result, row).set(padded.subarray(HOP, HOP + section.samples));
    }
  });
  return result;
}
