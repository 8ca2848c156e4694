import { membersOf, type Groups } from '../../base/arrays.ts';
import { allocateBlock, rowPointer, type TraceBlock } from '../../kernels/block.ts';
import { signalKernel } from '../../signal/kernel.ts';
import type { Geometry } from '../../survey/survey.ts';
import { readSource, type TraceSource } from '../../survey/traces/trace-source.ts';
import { binGathers, splitPatch, tracesOf, wholeGrid, widen, type BinPatch } from '../bin-gathers.ts';
import { balanceForCoherence, type Gather } from '../coherence.ts';
import { divideByFold } from '../stack.ts';
import { allocateRow, type Moveout, type Surface } from '../surface.ts';
import type { CrsSettings } from './settings.ts';

/** One task's run of bins along the line. */
export interface CrsTile {
  readonly patch: BinPatch;
  readonly gathers: Groups;
  readonly settings: CrsSettings;
  /** The dominant period, in seconds. */
  readonly period: number;
}

/** Each trace serves many supergathers, so tiles are small to keep tasks short. */
const TILE_SAMPLES = 2 ** 19;

export function crsTiles(source: TraceSource, settings: CrsSettings, period: number): CrsTile[] {
  const { bins } = source.survey;
  const gathers = binGathers(source.survey, source.traces);
  const patches = splitPatch(gathers, wholeGrid(bins), bins, TILE_SAMPLES / source.time.samples);
  return patches.map((patch) => ({ patch, gathers, settings, period }));
}

/** Bins each way that a supergather can reach. */
export function apertureBins({ bins }: Geometry, { crsAperture }: CrsSettings): number {
  return Math.ceil(crsAperture / bins.columnSpacing);
}

/** The traces inside the aperture of a bin: half an ellipse in midpoint and offset. */
export function tracesInAperture(geometry: Geometry, { gathers, settings }: CrsTile, bin: number): Int32Array {
  const { bins, midpointAlong, offset } = geometry;
  const reach = apertureBins(geometry, settings);
  return membersOf(gathers, Math.max(0, bin - reach), Math.min(bins.columns - 1, bin + reach)).filter((trace) => {
    const distance = midpointAlong[trace] - bin * bins.columnSpacing;
    return (distance / settings.crsAperture) ** 2 + (offset[trace] / settings.crsMaxOffset) ** 2 <= 1;
  });
}

export interface Supergather extends Required<Gather> {
  readonly traces: Int32Array;
}

/** A supergather after moveout correction. */
export interface FlatSupergather {
  readonly flat: TraceBlock;
  /** Each row's mute. */
  readonly mutes: TraceBlock;
}

/** A tile's traces and those around it, read once. Make it inside `withHeap`. */
export class TileTraces {
  readonly #geometry: Geometry;
  readonly #tile: CrsTile;
  readonly #block: TraceBlock;
  readonly #rowOfTrace: Map<number, number>;

  /** `balanced` applies AGC, which coherence needs. */
  constructor(source: TraceSource, tile: CrsTile, balanced: boolean) {
    const { survey } = source;
    const traces = tracesOf(
      tile.gathers,
      widen(tile.patch, apertureBins(survey, tile.settings), survey.bins),
      survey.bins,
    );
    this.#geometry = survey;
    this.#tile = tile;
    this.#block = readSource(source, traces);
    this.#rowOfTrace = new Map(Array.from(traces, (trace, row) => [trace, row]));
    if (balanced) balanceForCoherence(this.#block, source, tile.period);
  }

  /** Some of the traces, as seen from a bin's centre. */
  gatherOf(traces: Int32Array, bin: number): Supergather {
    const { bins, midpointAlong, offset } = this.#geometry;
    return {
      traces,
      block: this.#block,
      rows: traces.map((trace) => this.#rowOfTrace.get(trace)!),
      offsets: Float32Array.from(traces, (trace) => offset[trace]),
      distances: Float32Array.from(traces, (trace) => midpointAlong[trace] - bin * bins.columnSpacing),
    };
  }

  supergather(bin: number): Supergather {
    return this.gatherOf(tracesInAperture(this.#geometry, this.#tile, bin), bin);
  }
}

/** CRS moveout correction (Koglin and Ewig, equation 3). Call it inside `withHeap`. */
export function flattenSupergather(gather: Supergather, surface: Surface, moveout: Moveout): FlatSupergather {
  const { block, rows, offsets, distances } = gather;
  const [flat, mutes] = [0, 1].map(() => allocateBlock(rows.length, block.samples));
  for (let k = 0; k < rows.length; k++) {
    moveout.aim(surface, offsets[k], distances[k]);
    moveout.flatten(rowPointer(flat, k), rowPointer(block, rows[k]));
    signalKernel().addScaled(rowPointer(mutes, k), moveout.weights.byteOffset, 1, mutes.stride);
  }
  return { flat, mutes };
}

/** The mean of the traces that are not muted. Call it inside `withHeap`. */
export function stackSupergather({ flat, mutes }: FlatSupergather): Float32Array {
  const [sum, fold] = [allocateRow(flat.samples), allocateRow(flat.samples)];
  for (let row = 0; row < flat.count; row++) {
    signalKernel().addScaled(sum.byteOffset, rowPointer(flat, row), 1, flat.stride);
    signalKernel().addScaled(fold.byteOffset, rowPointer(mutes, row), 1, flat.stride);
  }
  divideByFold(sum, fold);
  return sum;
}
