import { groupBy, indexRange, membersOf, sharedArray, sharedCopy } from '../../base/arrays.ts';
import { defineTask, spans, type Job } from '../../base/job.ts';
import { allocateBlock, packBlock, rowOf } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import { bySide, type Geometry, type Side } from '../../survey/survey.ts';
import { readSource, type TraceSource } from '../../survey/traces/trace-source.ts';
import { createSection, readSectionTraces, writeSectionTraces, type RecordLayout, type Section } from '../section.ts';
import { moveToDatum } from './datum-operator.ts';
import type { DatumSettings, Surface } from './datum-taps.ts';

const TILE_TRACES = 1024;

interface RecordsTile {
  readonly source: TraceSource;
  readonly records: Section<RecordLayout>;
  /** The survey's trace at each place in `records`. */
  readonly order: Int32Array;
  /** Places in `records`, each list in rising order along the line. */
  readonly gathers: readonly Int32Array[];
  readonly settings: DatumSettings;
}

function surfaceOf({ stations }: Geometry, side: Side, traces: Int32Array): Surface {
  const { along, z, ofTrace } = stations[side];
  return {
    along: Float64Array.from(traces, (trace) => along[ofTrace[trace]]),
    elevation: Float64Array.from(traces, (trace) => z[ofTrace[trace]]),
  };
}

export const datumReceiversTask = defineTask('imaging/datum receivers', (tile: RecordsTile) => {
  const { source, records, order, gathers, settings } = tile;
  for (const places of gathers) {
    const traces = places.map((place) => order[place]);
    const datum = records.layout.places.receiver.z[places[0]];
    const surface = surfaceOf(source.survey, 'receiver', traces);
    withHeap(() =>
      writeSectionTraces(
        records,
        places[0],
        packBlock(moveToDatum(surface, datum, settings, readSource(source, traces))),
      ),
    );
  }
});

/** By reciprocity, the sources of a receiver gather move as receivers do. */
export const datumSourcesTask = defineTask('imaging/datum sources', (tile: RecordsTile) => {
  const { source, records, order, gathers, settings } = tile;
  for (const places of gathers) {
    const traces = places.map((place) => order[place]);
    const datum = records.layout.places.source.z[places[0]];
    const surface = surfaceOf(source.survey, 'source', traces);
    withHeap(() => {
      const gather = allocateBlock(places.length, source.time.samples);
      places.forEach((place, row) => rowOf(gather, row).set(readSectionTraces(records, place, 1)));
      const moved = moveToDatum(surface, datum, settings, gather);
      places.forEach((place, row) => writeSectionTraces(records, place, rowOf(moved, row)));
    });
  }
});

/** The traces of each shot, along the line. A shot that was repeated at one place gives several records. */
function shotRecords({ survey, traces }: TraceSource): number[][] {
  const { source, receiver } = survey.stations;
  const shots = groupBy(traces, source.ofTrace, source.count);
  const alongOf = (trace: number): number => receiver.along[receiver.ofTrace[trace]];
  return [...source.along.keys()]
    .sort((a, b) => source.along[a] - source.along[b])
    .flatMap((station) => {
      const repeats: number[][] = [];
      const seen = new Map<number, number>();
      for (const trace of membersOf(shots, station)) {
        const repeat = seen.get(receiver.ofTrace[trace]) ?? 0;
        seen.set(receiver.ofTrace[trace], repeat + 1);
        (repeats[repeat] ??= []).push(trace);
      }
      return repeats.map((record) => record.sort((a, b) => alongOf(a) - alongOf(b)));
    });
}

function layoutAtDatum({ stations }: Geometry, shots: number[][], order: Int32Array, datum?: number): RecordLayout {
  const starts = sharedArray(Int32Array, shots.length + 1);
  shots.forEach((shot, record) => (starts[record + 1] = starts[record] + shot.length));
  const column = (side: Side, axis: 'x' | 'y' | 'z'): Float64Array =>
    sharedCopy(
      Float64Array,
      Float64Array.from(order, (trace) => stations[side][axis][stations[side].ofTrace[trace]]),
    );
  const z = datum === undefined ? column('source', 'z') : sharedArray(Float64Array, order.length).fill(datum);
  return { kind: 'records', starts, places: bySide((side) => ({ x: column(side, 'x'), y: column(side, 'y'), z })) };
}

/**
 * Moves sources and receivers to a flat datum. Without one, it moves each record's receivers to its source's elevation.
 */
export async function datumRecords(
  job: Job,
  source: TraceSource,
  settings: DatumSettings,
  datum?: number,
): Promise<Section<RecordLayout>> {
  const shots = shotRecords(source);
  const order = sharedCopy(Int32Array, shots.flat());
  const layout = layoutAtDatum(source.survey, shots, order, datum);
  const axis = { ...source.time, domain: 'time' } as const;
  const records = createSection(job, { name: 'Datumed shot records', axis, layout, datum });
  const tilesOf = (gathers: Int32Array[]): RecordsTile[] =>
    spans(gathers.length, (TILE_TRACES * gathers.length) / order.length).map(({ first, count }) => ({
      source,
      records,
      order,
      settings,
      gathers: gathers.slice(first, first + count),
    }));

  const byShot = shots.map((shot, record) => indexRange(layout.starts[record], shot.length));
  await job.part(0, datum === undefined ? 1 : 0.5).each('Moving receivers', datumReceiversTask, tilesOf(byShot));
  if (datum === undefined) return records;

  const { count, ofTrace } = source.survey.stations.receiver;
  const receiverOfPlace = order.map((trace) => ofTrace[trace]);
  const groups = groupBy(indexRange(0, order.length), receiverOfPlace, count);
  const byReceiver = Array.from({ length: count }, (_, station) => membersOf(groups, station));
  const tiles = tilesOf(byReceiver.filter((places) => places.length > 0));
  await job.part(0.5, 1).each('Moving sources', datumSourcesTask, tiles);
  return records;
}
