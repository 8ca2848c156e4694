import { groupBy, indexRange } from '../../base/arrays.ts';
import { allocateBlock, rowsOf, type TraceBlock } from '../../kernels/block.ts';
import { MappingOperator } from '../../mapping/operator.ts';
import {
  areaOfTraces,
  centresOf,
  gridOver,
  patchesOf,
  placesOf,
  rowsNear,
  widen,
  type Centres,
  type Place,
} from '../../mapping/places.ts';
import { SteeredMapping, type Curve } from '../../mapping/steering.ts';
import { timeRelation, type TimeMapping } from '../../mapping/time-relations.ts';
import { bySide, SIDES, type BySide, type Geometry } from '../../survey/survey.ts';
import { readSource, type TraceSource } from '../../survey/traces/trace-source.ts';
import { defineReference, planReference, type ReferencePlan } from './reference.ts';
import { neighbourhoods, type Neighbourhood } from './eomap-tiles.ts';

interface SteeringOrder {
  /** The dips that are tried. Without them the round trip favours flat events. */
  readonly curves?: readonly Curve[];
  /** 1 for each trace that is part of no steered reference. */
  readonly unseen?: Uint8Array;
}

interface EomapTile extends Neighbourhood, SteeringOrder {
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

/**
 * What is left when a trace's own stations are taken out of its reference, relative to it, if nothing else was there.
 */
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

/** Calls `visit` for each CSP that the tile's own traces can go to, with those of the rows that are near it. */
function forEachCsp<Side extends string>(
  survey: Geometry,
  { traces: own, mapping, cspSpacing }: EomapTile,
  centres: Centres,
  orders: Record<Side, Int32Array>,
  visit: (place: Place, near: Record<Side, Int32Array>) => void,
): void {
  const grid = gridOver(survey, widen(areaOfTraces(survey, own, mapping.gamma), mapping.aperture), cspSpacing);
  for (const patch of patchesOf(grid, PATCH_CSPS)) {
    const places = placesOf(survey, grid, patch);
    const near = Object.fromEntries(
      Object.entries<Int32Array>(orders).map(([key, rows]) => [key, rowsNear(centres, rows, places, mapping.aperture)]),
    );
    for (const place of places) visit(place, near as Record<Side, Int32Array>);
  }
}

type RoundTrip = (
  survey: Geometry,
  tile: EomapTile,
  traces: Int32Array,
  data: TraceBlock,
  reference: TraceBlock,
) => void;

/**
 * Li (1999), figure 4-8. The round trips of a trace's source and receiver are taken off, and those that share both put
 * back once.
 */
const plainRoundTrip: RoundTrip = (survey, tile, traces, data, reference) => {
  const { mapping } = tile;
  const gather = allocateBlock(mapping.bins + 1, mapping.time.samples);
  const operator = new MappingOperator(survey, traces, data.samples, mapping);
  const relation = timeRelation(survey, mapping);
  const { all, station, pair, order } = groupByStation(survey, traces);
  forEachCsp(survey, tile, centresOf(survey, traces, mapping.gamma), order, (place, near) => {
    const column = relation(place);
    if (!operator.aim(place, column, near.source)) return;
    operator.roundTrip(data, reference, gather, 1, all);
    operator.roundTrip(data, reference, gather, -1, station.source);
    operator.roundTrip(data, reference, gather, 1, pair);
    operator.aim(place, column, near.receiver);
    operator.roundTrip(data, reference, gather, -1, station.receiver);
  });
};

const steeredRoundTrip: RoundTrip = (survey, tile, traces, data, reference) => {
  const { mapping, curves, unseen } = tile;
  const operator = new MappingOperator(survey, traces, data.samples, mapping);
  const relation = timeRelation(survey, mapping);
  const centres = centresOf(survey, traces, mapping.gamma);
  const [source, receiver] = SIDES.map((side) => traces.map((trace) => survey.stations[side].ofTrace[trace]));
  const steered = new SteeredMapping(data, reference.count, {
    curves: curves!,
    aperture: mapping.aperture,
    centres,
    isSeen: (row) => !unseen?.[traces[row]],
    isOwn: (row, other) => source[row] === source[other] || receiver[row] === receiver[other],
  });
  forEachCsp(survey, tile, centres, { all: indexRange(0, traces.length) }, (place, { all }) => {
    if (operator.aim(place, relation(place), all)) steered.add(place, operator.segments);
  });
  steered.readInto(reference);
};

/**
 * Forward and then inverse mapping. Traces of its own source or receiver would pull a trace's lag to zero, so they are
 * left out.
 */
export const eomapReference = defineReference<EomapTile>({
  name: 'eomap',
  build(source, tile, emit) {
    const { traces: own, neighbours } = tile;
    const traces = new Int32Array(own.length + neighbours.length);
    traces.set(own);
    traces.set(neighbours, own.length);
    const data = readSource(source, traces);
    const reference = allocateBlock(own.length, data.samples);
    (tile.curves ? steeredRoundTrip : plainRoundTrip)(source.survey, tile, traces, data, reference);
    const ownData = rowsOf(data, 0, own.length);
    clearEmptyReferences(ownData, reference);
    emit(own, ownData, reference);
  },
});

export function planEomapReference(
  source: TraceSource,
  mapping: TimeMapping,
  cspSpacing: number,
  steering: SteeringOrder = {},
): ReferencePlan {
  const tiles = neighbourhoods(source, mapping).map((tile) => ({ ...tile, ...steering, mapping, cspSpacing }));
  return planReference(eomapReference, source, tiles);
}
