import { groupBy, indexRange } from '../../base/arrays.ts';
import { allocateBlock, rowsOf, type TraceBlock } from '../../kernels/block.ts';
import { MappingOperator } from '../../mapping/operator.ts';
import { areaOfTraces, centresOf, gridOver, patchesOf, placesOf, rowsNear, widen } from '../../mapping/places.ts';
import { timeRelation, type TimeMapping } from '../../mapping/time-relations.ts';
import { bySide, type BySide, type Geometry } from '../../survey/survey.ts';
import { readSource, type TraceSource } from '../../survey/trace-source.ts';
import { defineReference, planReference, type ReferencePlan } from '../reference.ts';
import { neighbourhoods, type Neighbourhood } from './eomap-tiles.ts';

interface EomapTile extends Neighbourhood {
  readonly mapping: TimeMapping;
  readonly cspSpacing: number;
}

/** CSPs for which the rows in reach are sought together. */
const PATCH_CSPS = 12;

/** Each row's group in four groupings, and the rows in an order that keeps each side's stations together. */
interface StationGroups {
  readonly all: Int32Array;
  readonly station: BySide<Int32Array>;
  readonly pair: Int32Array;
  readonly order: BySide<Int32Array>;
}

function groupByStation({ stations }: Geometry, traces: Int32Array): StationGroups {
  const station = bySide((side) => traces.map((trace) => stations[side].ofTrace[trace]));
  const byReceiver = groupBy(indexRange(0, traces.length), station.receiver, stations.receiver.count).members;
  const bySource = groupBy(byReceiver, station.source, stations.source.count).members;
  const pair = new Int32Array(traces.length);
  for (let k = 1; k < bySource.length; k++) {
    const [row, last] = [bySource[k], bySource[k - 1]];
    const same = station.source[row] === station.source[last] && station.receiver[row] === station.receiver[last];
    pair[row] = same ? pair[last] : k;
  }
  return { all: new Int32Array(traces.length), station, pair, order: { source: bySource, receiver: byReceiver } };
}

/** What is left when a trace's own stations are taken out of its reference, relative to it, if nothing else was there. */
const ROUNDING_NOISE = 1e-4;

/** A correlation is normalised, so it would make much of the rounding errors in a reference that should be empty. */
function clearEmptyReferences(data: TraceBlock, reference: TraceBlock): void {
  for (let row = 0; row < data.count; row++) {
    const [first, end] = [row * data.stride, row * data.stride + data.samples];
    let balance = 0;
    for (let at = first; at < end; at += 4) balance += reference.data[at] ** 2 - (ROUNDING_NOISE * data.data[at]) ** 2;
    if (balance < 0) reference.data.fill(0, first, end);
  }
}

/**
 * Forward and then inverse mapping (Li 1999, figure 4-8). A reference that held traces of its own source or receiver
 * would pull the lag to zero, so their round trips are taken off; those that share both are then put back once.
 */
export const eomapReference = defineReference<EomapTile>({
  name: 'eomap',
  build(source, { traces: own, neighbours, mapping, cspSpacing }, emit) {
    const { survey } = source;
    const traces = new Int32Array(own.length + neighbours.length);
    traces.set(own);
    traces.set(neighbours, own.length);
    const data = readSource(source, traces);
    const reference = allocateBlock(own.length, data.samples);
    const gather = allocateBlock(mapping.bins + 1, mapping.time.samples);
    const operator = new MappingOperator(survey, traces, data.samples, mapping);
    const relation = timeRelation(survey, mapping);
    const { all, station, pair, order } = groupByStation(survey, traces);
    const centres = centresOf(survey, traces, mapping.gamma);
    const grid = gridOver(survey, widen(areaOfTraces(survey, own, mapping.gamma), mapping.aperture), cspSpacing);
    for (const patch of patchesOf(grid, PATCH_CSPS)) {
      const places = placesOf(survey, grid, patch);
      const near = bySide((side) => rowsNear(centres, order[side], places, mapping.aperture));
      for (const place of places) {
        const column = relation(place);
        if (!operator.aim(place, column, near.source)) continue;
        operator.roundTrip(data, reference, gather, 1, all);
        operator.roundTrip(data, reference, gather, -1, station.source);
        operator.roundTrip(data, reference, gather, 1, pair);
        operator.aim(place, column, near.receiver);
        operator.roundTrip(data, reference, gather, -1, station.receiver);
      }
    }
    const ownData = rowsOf(data, 0, own.length);
    clearEmptyReferences(ownData, reference);
    emit(own, ownData, reference);
  },
});

export function planEomapReference(source: TraceSource, mapping: TimeMapping, cspSpacing: number): ReferencePlan {
  const tiles = neighbourhoods(source, mapping).map((tile) => ({ ...tile, mapping, cspSpacing }));
  return planReference(eomapReference, source, tiles);
}
