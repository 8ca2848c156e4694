import { spans } from '../base/job.ts';
import { extent } from '../base/numbers.ts';
import { allocateBlock, strideFor, type TraceBlock } from '../kernels/block.ts';
import { withHeap } from '../kernels/heap.ts';
import { readSource, type TraceSource } from '../survey/trace-source.ts';
import type { Mapping } from './mapping.ts';
import { MappingOperator } from './operator.ts';
import { centresOf, type Area, type CspGrid, type FramePoint, type Place } from './places.ts';
import type { Relation } from './relation.ts';

/** A batch of traces is mapped to every gather of a tile while it lies in the processor's cache. */
const BATCH_BYTES = 3 * 2 ** 20;
/** The gathers of one tile. The more of them, the fewer times each trace is read. */
const TILE_BYTES = 64 * 2 ** 20;
/** Even a small grid is cut into this many tiles, so that threads share it. */
const LEAST_TILES = 8;

function areaOf(points: readonly FramePoint[]): Area {
  return { along: extent(points.map(({ along }) => along)), across: extent(points.map(({ across }) => across)) };
}

/** The source's traces that may be within the aperture of one of the places. */
export function tracesNear(source: TraceSource, mapping: Mapping, places: readonly Place[]): Int32Array {
  const { along, across } = areaOf(places);
  const centres = centresOf(source.survey, source.traces, mapping.gamma);
  const beyond = (value: number, [low, high]: Area['along']): number => Math.max(0, low - value, value - high);
  return source.traces.filter(
    (_, row) =>
      beyond(centres.along[row], along) ** 2 + beyond(centres.across[row], across) ** 2 <= mapping.aperture ** 2,
  );
}

/** The CSP gathers at the places, with a row per bin. Traces pass through in batches. Call it inside `withHeap`. */
export function formGathers(
  source: TraceSource,
  mapping: Mapping,
  relation: Relation,
  places: readonly Place[],
): TraceBlock[] {
  const gathers = places.map(() => allocateBlock(mapping.bins, mapping.time.samples));
  const columns = places.map(relation);
  const near = tracesNear(source, mapping, places);
  for (const { first, count } of spans(near.length, BATCH_BYTES / (4 * strideFor(source.time.samples)))) {
    withHeap(() => {
      const traces = near.subarray(first, first + count);
      const block = readSource(source, traces);
      const operator = new MappingOperator(source.survey, traces, block.samples, mapping);
      places.forEach((place, k) => {
        if (operator.aim(place, columns[k])) operator.forward(block, gathers[k]);
      });
    });
  }
  return gathers;
}

/** Cuts a grid into near-square patches whose gathers fit in memory. Each is a list of indices into the grid. */
export function tilesOfGrid({ columns, rows }: Pick<CspGrid, 'columns' | 'rows'>, mapping: Mapping): Int32Array[] {
  const fitting = TILE_BYTES / (4 * mapping.bins * strideFor(mapping.time.samples));
  const size = Math.max(1, Math.min(fitting, Math.ceil((columns * rows) / LEAST_TILES)));
  return spans(rows, Math.sqrt(size)).flatMap((band) =>
    spans(columns, size / band.count).map((run) =>
      Int32Array.from(
        { length: band.count * run.count },
        (_, k) => (band.first + Math.floor(k / run.count)) * columns + run.first + (k % run.count),
      ),
    ),
  );
}
