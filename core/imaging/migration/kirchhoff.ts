import { sum } from '../../base/numbers.ts';
import { allocateBlock, rowPointer, strideFor, type TraceBlock } from '../../kernels/block.ts';
import { allocate } from '../../kernels/heap.ts';
import { kernelModule, type Pointer } from '../../kernels/load.ts';
import type { Mapping } from '../../mapping/mapping.ts';
import type { Hyperbolas } from '../../mapping/relation.ts';
import { applyFilter, designFilter, smoothStep } from '../../signal/filter.ts';

/** See assembly/kirchhoff.ts for what each asks of its arguments. */
interface KirchhoffKernel {
  integrate(sums: Pointer, trace: Pointer, count: number): void;
  integrateBack(trace: Pointer, count: number, sums: Pointer, length: number): void;
  moveOut(
    image: Pointer,
    outputs: number,
    sums: Pointer,
    length: number,
    start: number,
    verticals: Pointer,
    slownesses: Pointer,
    gains: Pointer,
    offset: number,
    spacing: number,
    lastCosines: Pointer,
    steepnesses: Pointer,
    adjoint: boolean,
  ): void;
}

const kirchhoffKernel = kernelModule<KirchhoffKernel>('kirchhoff');

/** A gather's shape, and how it is summed. Plain data, fit for tasks. */
export interface Summation extends Pick<Mapping, 'time' | 'binSize' | 'bins' | 'dipLimit'> {
  /** True for 3D, where spreading and the phase filter differ. */
  readonly areal: boolean;
  /** Metres between input traces, which sets the anti-alias filter; 0 turns it off. */
  readonly traceSpacing: number;
  /** Metres of line, or square metres of a 3D survey, per input trace. With it a flat reflector keeps its amplitude. */
  readonly traceShare: number;
}

/** The share of the dip limit over which weights fall to zero. */
const DIP_TAPER = 0.25;
/** Samples on each side that count in the wavelet's filter. */
export const FILTER_HALF = 40;

/**
 * Kirchhoff NMO and stacking of CSP gathers. An image sample at T0 takes each bin at T^2 = T0^2 + (2 he / V)^2, with
 * the obliquity T0 / T, the spreading 1 / (V sqrt T) of 2D or 1 / (V^2 T) of 3D, the dip limit and an anti-alias
 * filter. `shapeWavelet` then filters the stack. NMO has stretched the wavelet by T / T0 by then, and the weights allow
 * for it. Make it and use it inside one `withHeap`.
 */
export class KirchhoffNmo {
  readonly #summation: Summation;
  readonly #sums: Float32Array;
  readonly #verticals: Float32Array;
  readonly #slownesses: Float32Array;
  readonly #gains: Float32Array;
  readonly #lastCosines: Float32Array;
  readonly #steepnesses: Float32Array;

  /** Image traces have `samples` samples. */
  constructor(summation: Summation, samples: number) {
    this.#summation = summation;
    this.#sums = allocate(Float32Array, strideFor(summation.time.samples) + 2);
    this.#verticals = allocate(Float32Array, strideFor(samples));
    this.#slownesses = allocate(Float32Array, strideFor(samples));
    this.#gains = allocate(Float32Array, strideFor(samples));
    this.#lastCosines = allocate(Float32Array, strideFor(samples));
    this.#steepnesses = allocate(Float32Array, strideFor(samples));
    for (let k = 0; k < samples; k++) this.#limit(k, summation.dipLimit);
  }

  #limit(sample: number, degrees: number): void {
    const limit = (degrees * Math.PI) / 180;
    this.#lastCosines[sample] = Math.cos(limit);
    this.#steepnesses[sample] = 1 / (Math.cos((1 - DIP_TAPER) * limit) - Math.cos(limit));
  }

  /** Turns to a CSP, given the hyperbola of each sample of its image trace, and any limit of its own in degrees. */
  aim({ times, velocities }: Hyperbolas, dipLimits?: Float32Array): this {
    dipLimits?.forEach((degrees, k) => this.#limit(k, degrees));
    const { time, areal, traceShare } = this.#summation;
    for (let k = 0; k < times.length; k++) {
      const spreading = areal
        ? 2 / (Math.PI * velocities[k] ** 2)
        : Math.sqrt((2 * times[k]) / Math.PI) / velocities[k];
      this.#verticals[k] = times[k] / time.interval;
      this.#slownesses[k] = 2 / (velocities[k] * time.interval);
      this.#gains[k] = times[k] > 0 ? (traceShare * spreading) / time.interval : 0;
    }
    return this;
  }

  /** Adds the gather's stack to a row of the image. */
  stack(gather: TraceBlock, image: TraceBlock, row: number): void {
    for (let bin = 0; bin < this.#summation.bins; bin++) this.#addBin(gather, bin, rowPointer(image, row));
  }

  /** A new block with each bin corrected and weighted. Its rows add up to the stack. */
  correct(gather: TraceBlock, samples: number): TraceBlock {
    const corrected = allocateBlock(this.#summation.bins, samples);
    for (let bin = 0; bin < corrected.count; bin++) this.#addBin(gather, bin, rowPointer(corrected, bin));
    return corrected;
  }

  /** The adjoint of `stack`: overwrites the gather with a row of the image, spread along its hyperbolas. */
  spread(image: TraceBlock, row: number, gather: TraceBlock): void {
    const sums = this.#sums.fill(0);
    for (let bin = 0; bin < this.#summation.bins; bin++) {
      this.#moveOut(bin, rowPointer(image, row), true);
      kirchhoffKernel().integrateBack(rowPointer(gather, bin), gather.samples, sums.byteOffset, gather.stride);
    }
  }

  #addBin(gather: TraceBlock, bin: number, image: Pointer): void {
    kirchhoffKernel().integrate(this.#sums.byteOffset, rowPointer(gather, bin), gather.stride);
    this.#moveOut(bin, image, false);
  }

  #moveOut(bin: number, image: Pointer, adjoint: boolean): void {
    const { time, binSize, traceSpacing } = this.#summation;
    kirchhoffKernel().moveOut(
      image,
      this.#gains.length,
      this.#sums.byteOffset,
      time.samples,
      time.start / time.interval,
      this.#verticals.byteOffset,
      this.#slownesses.byteOffset,
      this.#gains.byteOffset,
      bin * binSize,
      traceSpacing,
      this.#lastCosines.byteOffset,
      this.#steepnesses.byteOffset,
      adjoint,
    );
  }
}

/**
 * Undoes, in place, what summation does to the wavelet. The filter is sqrt(-iw) in 2D and -iw in 3D, eased to nothing
 * at the Nyquist frequency so that it is short. Its adjoint does the same for spreading.
 */
export function shapeWavelet(block: TraceBlock, interval: number, areal: boolean, adjoint = false): void {
  const order = areal ? 1 : 0.5;
  const gainAt = (hertz: number): number => (2 * Math.PI * hertz) ** order * smoothStep(10 - 20 * hertz * interval);
  const taps = designFilter(gainAt, interval, FILTER_HALF, ((adjoint ? 1 : -1) * order * Math.PI) / 2);
  // Summation piles up any bias in the traces, and a filter that is cut short would let some through.
  const window = taps.map((_, tap) => smoothStep(1 - Math.abs(tap - FILTER_HALF) / FILTER_HALF));
  const bias = sum(taps) / sum(window);
  applyFilter(
    block,
    taps.map((value, tap) => value - bias * window[tap]),
  );
}
