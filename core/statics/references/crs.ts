import { allocateBlock, rowPointer, type TraceBlock } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import { binsOf, tracesOf, widen } from '../../moveout/bin-gathers.ts';
import { loadSurface, type CrsAttributes } from '../../moveout/crs/attributes.ts';
import {
  apertureBins,
  flattenSupergather,
  stackSupergather,
  TileTraces,
  type CrsTile,
  type Supergather,
} from '../../moveout/crs/supergathers.ts';
import { TermSearch } from '../../moveout/crs/term-search.ts';
import { allocateRow, allocateSurface, Moveout, type Surface } from '../../moveout/surface.ts';
import { signalKernel } from '../../signal/kernel.ts';
import { resampleInto } from '../../signal/resample.ts';
import { traceStatic, type Corrections } from '../../survey/corrections.ts';
import type { TraceSource } from '../../survey/traces/trace-source.ts';
import { defineReference, planReference, type ReferencePlan, type ReferenceTile } from './reference.ts';

export interface CrsReferenceOptions {
  readonly attributes: CrsAttributes;
  readonly coherenceWeights: boolean;
  /**
   * For the third way to iterate: the statics that the supergathers are made with. Those found since are applied to the
   * corrected traces, which is not quite surface-consistent.
   */
  readonly frozen?: Corrections;
}

type CrsReferenceTile = ReferenceTile & CrsTile & CrsReferenceOptions;

/** A corrected supergather beside its pilot, which is its own stack. */
interface PilotedGather {
  readonly gather: Supergather;
  readonly surface: Surface;
  readonly moveout: Moveout;
  readonly flat: TraceBlock;
  readonly mutes: TraceBlock;
  readonly pilot: Float32Array;
  /** The root of coherence, since both sides of a correlation get it. */
  readonly weights?: Float32Array;
}

function shiftedSince(frozen: Corrections, source: TraceSource, traces: Int32Array, flat: TraceBlock): TraceBlock {
  const { survey, corrections = frozen, time } = source;
  const since = (trace: number): number => traceStatic(survey, corrections, trace) - traceStatic(survey, frozen, trace);
  const shifted = allocateBlock(flat.count, flat.samples);
  resampleInto(shifted, time, flat, { from: time, shifts: Float64Array.from(traces, since) });
  return shifted;
}

function forEachSupergather(source: TraceSource, tile: CrsReferenceTile, use: (piloted: PilotedGather) => void): void {
  const { time, survey } = source;
  const { frozen, settings } = tile;
  const traces = new TileTraces({ ...source, corrections: frozen ?? source.corrections }, tile, false);
  const moveout = new Moveout(time, settings.stretchMute / 100);
  const search = new TermSearch(time, tile.period, settings.stretchMute / 100);
  const surface = allocateSurface(time);
  const weights = tile.coherenceWeights ? allocateRow(time.samples) : undefined;
  for (const bin of binsOf(tile.patch, survey.bins)) {
    const gather = traces.supergather(bin);
    if (gather.traces.length < 2) continue;
    loadSurface(tile.attributes, bin, surface, time);
    if (weights) search.measure(gather, surface, weights);
    weights?.forEach((semblance, k) => (weights[k] = Math.sqrt(Math.max(0, semblance))));
    withHeap(() => {
      const corrected = flattenSupergather(gather, surface, moveout);
      const flat = frozen ? shiftedSince(frozen, source, gather.traces, corrected.flat) : corrected.flat;
      const { mutes } = corrected;
      use({ gather, surface, moveout, flat, mutes, weights, pilot: stackSupergather({ flat, mutes }) });
    });
  }
}

/** Every trace of every corrected supergather against that supergather's stack (Koglin and Ewig). */
export const crsReference = defineReference<CrsReferenceTile>({
  name: 'crs',
  build(source, tile, emit) {
    forEachSupergather(source, tile, ({ gather, flat, mutes, pilot, weights }) => {
      for (let row = 0; row < mutes.count; row++) {
        signalKernel().multiply(rowPointer(mutes, row), rowPointer(mutes, row), pilot.byteOffset, mutes.stride);
      }
      emit(gather.traces, flat, mutes, weights);
    });
  },
});

/** The same pilots with each trace's moveout put back, to be shown beside the data or written to a file. */
export const recordedCrsReference = defineReference<CrsReferenceTile>({
  name: 'crs-recorded',
  build(source, tile, emit) {
    forEachSupergather(source, tile, ({ gather, surface, moveout, flat, mutes: bent, pilot }) => {
      const { traces, offsets, distances } = gather;
      for (let row = 0; row < traces.length; row++) {
        moveout.aim(surface, offsets[row], distances[row]);
        moveout.bend(rowPointer(bent, row), pilot.byteOffset);
        moveout.bend(rowPointer(flat, row), rowPointer(flat, row));
      }
      emit(traces, flat, bent);
    });
  },
});

export function planCrsReference(
  source: TraceSource,
  tiles: readonly CrsTile[],
  options: CrsReferenceOptions,
): ReferencePlan {
  const { survey } = source;
  const withTraces = tiles.map((tile) => {
    const reached = widen(tile.patch, apertureBins(survey, tile.settings), survey.bins);
    return { ...tile, ...options, traces: tracesOf(tile.gathers, reached, survey.bins) };
  });
  return {
    ...planReference(crsReference, source, withTraces),
    overlaps: true,
    recordedBuilder: recordedCrsReference.name,
  };
}
