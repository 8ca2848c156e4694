import { allocateBlock, rowOf, rowPointer, type TraceBlock } from '../kernels/block.ts';
import { withHeap } from '../kernels/heap.ts';
import { hasStep } from '../processing/processing.ts';
import { AGC_PERIODS, applyAgc } from '../signal/gain.ts';
import type { TimeAxis } from '../signal/time-axis.ts';
import type { TraceSource } from '../survey/traces/trace-source.ts';
import { moveoutKernel } from './kernel.ts';
import { allocateRow, DEFAULT_STRETCH, finiteStretch, type Surface } from './surface.ts';

/** Traces, and where each lies from the place that is analysed. */
export interface Gather {
  readonly block: TraceBlock;
  /** Source to receiver, in metres. */
  readonly offsets: ArrayLike<number>;
  /** From the analysed place to the trace's midpoint, in metres; zero when absent. */
  readonly distances?: ArrayLike<number>;
  /** The block's row for each offset, where the gather is only a part of the block. */
  readonly rows?: ArrayLike<number>;
}

/** Coherence needs traces of even strength. Those of a source whose flow has no AGC get one here. */
export function balanceForCoherence(block: TraceBlock, { processing, time }: TraceSource, period: number): void {
  if (!hasStep(processing, 'agc')) applyAgc(block, (AGC_PERIODS.coherence * period) / time.interval);
}

/** Smooths a row of kernel memory in place, with a triangle that reaches `reach` samples each way. */
export function smoothRow(row: Float32Array, reach: number): void {
  withHeap(() => {
    const padded = allocateRow(row.length + 2 * reach + 16);
    moveoutKernel().smooth(row.byteOffset, row.length, reach, padded.byteOffset);
  });
}

/** What a gather adds up to along a surface, at each zero-offset time. Make it inside `withHeap`. */
export class SurfaceSums {
  readonly sum: Float32Array;
  readonly energy: Float32Array;
  /** Traces that are not muted. */
  readonly fold: Float32Array;
  readonly #rows: TraceBlock;
  readonly #time: TimeAxis;
  readonly #stretch: number;

  constructor(time: TimeAxis, stretch = DEFAULT_STRETCH) {
    this.#time = time;
    this.#stretch = finiteStretch(stretch);
    this.#rows = allocateBlock(3, time.samples);
    this.sum = rowOf(this.#rows, 0);
    this.energy = rowOf(this.#rows, 1);
    this.fold = rowOf(this.#rows, 2);
  }

  /** Replaces the sums with those of this gather along this surface. */
  measure({ block, offsets, distances, rows }: Gather, { slope, curvature, slownessSquared }: Surface): void {
    const kernel = moveoutKernel();
    const { start, interval, samples } = this.#time;
    this.#rows.data.fill(0);
    for (let k = 0; k < offsets.length; k++) {
      kernel.addToSums(
        this.sum.byteOffset,
        this.energy.byteOffset,
        this.fold.byteOffset,
        rowPointer(block, rows ? rows[k] : k),
        slope.byteOffset,
        curvature.byteOffset,
        slownessSquared.byteOffset,
        distances ? distances[k] : 0,
        offsets[k],
        start,
        interval,
        samples,
        this.#stretch,
      );
    }
  }

  /**
   * Adds to three rows of kernel memory: the products of all pairs of different traces, what those would come to were
   * the traces alike, and the number of pairs. The ratio of the first two is semblance without its bias at low fold.
   */
  addProducts(cross: Float32Array, ideal: Float32Array, pairs: Float32Array): void {
    const { sum, energy, fold } = this;
    moveoutKernel().addProducts(
      cross.byteOffset,
      ideal.byteOffset,
      pairs.byteOffset,
      sum.byteOffset,
      energy.byteOffset,
      fold.byteOffset,
      sum.length,
    );
  }
}
