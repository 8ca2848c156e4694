import { groupBy, indexRange } from '../base/arrays.ts';
import { spans } from '../base/job.ts';
import { allocateBlock, strideFor, type TraceBlock } from '../kernels/block.ts';
import { withHeap } from '../kernels/heap.ts';
import type { Geometry } from '../survey/survey.ts';
import { readSource, type TraceSource } from '../survey/traces/trace-source.ts';
import type { Mapping } from './mapping.ts';
import { MappingOperator } from './operator.ts';
import { centresOf, patchesOf, rowsNear, type CspGrid, type Place } from './places.ts';
import type { Relation } from './relation.ts';

/** A batch of traces is mapped to every gather of a tile while it lies in the processor's cache. */
const BATCH_BYTES = 2 ** 19;
/** A batch comes from this many neighbouring sources. */
const BATCH_SOURCES = 8;
/** The gathers of one tile. The more of them, the fewer times each trace is read. */
const TILE_BYTES = 64 * 2 ** 20;
/** Even a small grid is cut into this many tiles, so that threads share it. */
const LEAST_TILES = 6;

/** The source's traces that may be within the aperture of one of the places. */
export function tracesNear({ survey, traces }: TraceSource, mapping: Mapping, places: readonly Place[]): Int32Array {
  const centres = centresOf(survey, traces, mapping.gamma);
  return rowsNear(centres, indexRange(0, traces.length), places, mapping.aperture).map((row) => traces[row]);
}

/** Puts traces with nearby sources and receivers together. They share traveltimes, and go to the same few bins. */
function inCompactOrder({ stations: { source, receiver } }: Geometry, traces: Int32Array): Int32Array {
  const byReceiver = groupBy(traces, receiver.ofTrace, receiver.count).members;
  const groupOf = byReceiver.map((trace) => source.ofTrace[trace] / BATCH_SOURCES);
  const { members } = groupBy(indexRange(0, traces.length), groupOf, Math.ceil(source.count / BATCH_SOURCES));
  return members.map((row) => byReceiver[row]);
}

/**
 * The CSP gathers at the places, with a row per bin. Traces pass through in batches, which `condition` may change
 * first. Call it inside `withHeap`.
 */
export function formGathers(
  source: TraceSource,
  mapping: Mapping,
  relation: Relation,
  places: readonly Place[],
  condition?: (batch: TraceBlock) => void,
): TraceBlock[] {
  const gathers = places.map(() => allocateBlock(mapping.bins, mapping.time.samples));
  const columns = places.map(relation);
  const near = inCompactOrder(source.survey, tracesNear(source, mapping, places));
  for (const { first, count } of spans(near.length, BATCH_BYTES / (4 * strideFor(source.time.samples)))) {
    withHeap(() => {
      const traces = near.subarray(first, first + count).sort();
      const block = readSource(source, traces);
      condition?.(block);
      const operator = new MappingOperator(source.survey, traces, block.samples, mapping);
      places.forEach((place, k) => {
        if (operator.aim(place, columns[k])) operator.forward(block, gathers[k]);
      });
    });
  }
  return gathers;
}

/** Cuts a grid into patches whose gathers fit in memory. */
export function tilesOfGrid(grid: Pick<CspGrid, 'columns' | 'rows'>, mapping: Mapping): Int32Array[] {
  const fitting = TILE_BYTES / (4 * mapping.bins * strideFor(mapping.time.samples));
  return patchesOf(grid, Math.max(1, Math.min(fitting, Math.ceil((grid.columns * grid.rows) / LEAST_TILES))));
}
