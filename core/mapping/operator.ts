import { indexRange } from '../base/arrays.ts';
import { interpolate } from '../base/numbers.ts';
import { strideFor, type TraceBlock } from '../kernels/block.ts';
import { allocate } from '../kernels/heap.ts';
import type { Geometry } from '../survey/survey.ts';
import { mappingKernel, SEGMENT } from './kernel.ts';
import { halfOffsetShare, scalesWithTime, type Mapping } from './mapping.ts';
import type { Place } from './places.ts';
import type { Column, Hyperbolas } from './relation.ts';
import { SegmentFinder, type Segments } from './segments.ts';

/**
 * The equivalent offset mapping between some traces and the gather of one CSP at a time.
 *
 *     forward:  gather(he, T + shift) += w * trace(T)
 *     adjoint:  trace(T) += w * gather(he, T + shift)
 *
 * The relation gives he for each T, and the shift that takes the trace's stations to the datum. The weight w is the
 * aperture's taper times the amplitude scaling. Row k of a block of traces belongs to `traces[k]`, and row k of a gather
 * to bin k. Make the operator and aim it within one `withHeap` scope.
 */
export class MappingOperator {
  readonly #mapping: Mapping;
  readonly #finder: SegmentFinder;
  readonly #allRows: Int32Array;
  /** (VT / 2)^2 per sample and h^2 per row, for the scalings that depend on time. */
  readonly #obliquity?: { radii: Float32Array; halfOffsets: Float32Array };
  #segments?: Segments;

  constructor(geometry: Geometry, traces: Int32Array, traceSamples: number, mapping: Mapping) {
    this.#mapping = mapping;
    this.#finder = new SegmentFinder(geometry, traces, traceSamples, mapping);
    this.#allRows = indexRange(0, traces.length);
    if (!scalesWithTime(mapping.scaling)) return;
    const halfOffsets = allocate(Float32Array, traces.length);
    const share = mapping.scaling === 'zero-offset' ? halfOffsetShare(mapping.gamma) : 0;
    traces.forEach((trace, row) => (halfOffsets[row] = (share * geometry.offset[trace]) ** 2));
    this.#obliquity = { radii: allocate(Float32Array, strideFor(mapping.time.samples)), halfOffsets };
  }

  /** Turns the operator to a CSP, for the given rows in their order. False when none of them reaches it. */
  aim(place: Place, column: Column, rows = this.#allRows): boolean {
    this.#segments = this.#finder.find(place, column, rows);
    if (this.#segments.count === 0) return false;
    if (this.#obliquity) this.#fillRadii(this.#obliquity.radii, column.hyperbolas);
    return true;
  }

  /** What the operator now does, as a list. It is overwritten by the next `aim`. */
  get segments(): Segments {
    if (!this.#segments) throw new Error('The mapping has not been aimed at a CSP.');
    return this.#segments;
  }

  forward(traces: TraceBlock, gather: TraceBlock): void {
    this.#add(traces, gather, 0, this.segments.count, 1, false);
  }

  adjoint(gather: TraceBlock, traces: TraceBlock): void {
    this.#add(traces, gather, 0, this.segments.count, 1, true);
  }

  /**
   * Maps each group of rows by itself, forward from `input` and back onto `output`, times `gain`. The rows of a group
   * must have been aimed one after another. `output` may hold only the first rows, which saves work on the others.
   * `scratch` is a gather of zeros with one bin to spare, and is left so.
   */
  roundTrip(input: TraceBlock, output: TraceBlock, scratch: TraceBlock, gain: number, groupOfRow: Int32Array): void {
    const { words, count } = this.segments;
    for (let first = 0, end = 0; first < count; first = end) {
      const group = groupOfRow[words[first * SEGMENT.words + SEGMENT.row]];
      let wanted = false;
      for (; end < count; end++) {
        const row = words[end * SEGMENT.words + SEGMENT.row];
        if (groupOfRow[row] !== group) break;
        wanted ||= row < output.count;
      }
      if (!wanted) continue;
      this.#add(input, scratch, first, end - first, 1, false);
      this.#add(output, scratch, first, end - first, gain, true);
      mappingKernel().clearSegments(this.#pointerTo(first), end - first, scratch.data.byteOffset, scratch.stride);
    }
  }

  #pointerTo(segment: number): number {
    return this.segments.words.byteOffset + 4 * SEGMENT.words * segment;
  }

  #add(traces: TraceBlock, gather: TraceBlock, first: number, count: number, gain: number, adjoint: boolean): void {
    const kernel = mappingKernel();
    const segments = this.#pointerTo(first);
    const { data, count: rows, stride } = traces;
    const bins = gather.data.byteOffset;
    if (!this.#obliquity) {
      kernel.addSegments(segments, count, data.byteOffset, rows, stride, bins, gather.stride, gain, adjoint);
      return;
    }
    const { radii, halfOffsets } = this.#obliquity;
    const blocks = [data.byteOffset, rows, stride, bins, gather.stride] as const;
    const curves = [radii.byteOffset, halfOffsets.byteOffset, this.#mapping.binSize] as const;
    kernel.addObliqueSegments(segments, count, ...blocks, gain, adjoint, ...curves);
  }

  #fillRadii(radii: Float32Array, hyperbolas?: Hyperbolas): void {
    if (!hyperbolas) throw new Error(`The ${this.#mapping.scaling} scaling needs a relation with velocities.`);
    const { samples, start, interval } = this.#mapping.time;
    for (let sample = 0; sample < samples; sample++) {
      const time = Math.max(0, start + sample * interval);
      radii[sample] = ((interpolate(hyperbolas.times, hyperbolas.velocities, time) * time) / 2) ** 2;
    }
  }
}
