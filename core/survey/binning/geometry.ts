import { indexRange, sharedArray } from '../../base/arrays.ts';
import { extent } from '../../base/numbers.ts';
import type { ImportOptions } from '../import/parameters.ts';
import { bySide, type Bins, type BySide, type Geometry, type Side, type Stations } from '../survey.ts';
import { binSpacings, linesOf, type BinSpacing } from './bin-size.ts';
import { fitFrame, type FittedFrame, type Spread } from './fit-frame.ts';
import { extentOver, renumber } from './plan.ts';

/** The distinct places of one side, in an order that does not depend on the traces'. */
export type UnbinnedStations = Pick<Stations, 'x' | 'y' | 'z' | 'ofTrace'>;

export interface Binning {
  readonly geometry: Geometry;
  /** For each station, its index among the places that were given. */
  readonly order: BySide<Int32Array>;
  /** Whether the bins were made larger than wanted, to keep their number in bounds. */
  readonly coarsened: boolean;
}

/** Bins may far outnumber traces, as on a sparse 3D, but not without end. */
const MOST_BINS = { always: 1_000_000, perTrace: 4 };

function spreadOf(places: BySide<UnbinnedStations>, live: Int32Array): Spread {
  const { source, receiver } = places;
  const offset = sharedArray(Float32Array, source.ofTrace.length);
  let count = 0;
  for (let trace = 0; trace < offset.length; trace++) {
    const s = source.ofTrace[trace];
    const r = receiver.ofTrace[trace];
    if (s < 0 || r < 0) continue;
    offset[trace] = Math.sqrt((source.x[s] - receiver.x[r]) ** 2 + (source.y[s] - receiver.y[r]) ** 2);
    count++;
  }
  if (count === live.length) return { stations: places, placed: live, offset };
  const placed = new Int32Array(count);
  for (let trace = 0, k = 0; k < count; trace++)
    if (source.ofTrace[trace] >= 0 && receiver.ofTrace[trace] >= 0) placed[k++] = trace;
  return { stations: places, placed, offset };
}

type Midpoints = Record<'along' | 'across', Float32Array>;

/** For each placed trace, the mean of its two stations' values. */
function betweenStations(
  { stations, placed, offset }: Spread,
  ofSource: Float64Array,
  ofReceiver: Float64Array,
): Float32Array {
  const sources = stations.source.ofTrace;
  const receivers = stations.receiver.ofTrace;
  const means = sharedArray(Float32Array, offset.length);
  for (let k = 0; k < placed.length; k++) {
    const trace = placed[k];
    means[trace] = (ofSource[sources[trace]] + ofReceiver[receivers[trace]]) / 2;
  }
  return means;
}

function midpointsOf(spread: Spread, { frame, located }: FittedFrame): Midpoints {
  const along = betweenStations(spread, located.source.along, located.receiver.along);
  const across = betweenStations(spread, located.source.across, located.receiver.across);
  if (frame.isStraight) return { along, across };
  // On a curve, that mean is only where the search for the midpoint starts.
  const { source, receiver } = spread.stations;
  const place = { along: 0, across: 0 };
  for (const trace of spread.placed) {
    const s = source.ofTrace[trace];
    const r = receiver.ofTrace[trace];
    place.along = along[trace];
    frame.locate((source.x[s] + receiver.x[r]) / 2, (source.y[s] + receiver.y[r]) / 2, place);
    along[trace] = place.along;
    across[trace] = place.across;
  }
  return { along, across };
}

interface BinAxis {
  readonly spacing: number;
  readonly count: number;
  /** The centre of the first bin, in the fitted frame. */
  readonly origin: number;
}

function axisOver([low, high]: [number, number], lattice: BinSpacing, coarsening: number): BinAxis {
  const { phase = low } = lattice;
  const spacing = lattice.spacing * coarsening;
  const origin = phase + Math.round((low - phase) / spacing) * spacing;
  return { spacing, origin, count: Math.round((high - origin) / spacing) + 1 };
}

function moveOrigin(places: Float32Array, traces: Int32Array, origin: number): void {
  for (let k = 0; k < traces.length; k++) places[traces[k]] -= origin;
}

/** Appends each trace's index along one axis to its bin number, as the last digit. */
function addBinIndex(bins: Int32Array, places: Float32Array, traces: Int32Array, { spacing, count }: BinAxis): void {
  for (let k = 0; k < traces.length; k++) {
    const index = (places[traces[k]] / spacing + 0.5) | 0;
    bins[traces[k]] = bins[traces[k]] * count + (index < 0 ? 0 : index < count ? index : count - 1);
  }
}

/** Moves the midpoints to the origin of the bins, and bins the live traces. */
function binsOf(
  midpoints: Midpoints,
  columns: BinAxis,
  rows: BinAxis,
  fitted: FittedFrame,
  placed: Int32Array,
  live: Int32Array,
): Bins {
  moveOrigin(midpoints.along, placed, columns.origin);
  moveOrigin(midpoints.across, placed, rows.origin);
  const ofTrace = sharedArray(Int32Array, midpoints.along.length).fill(-1);
  for (let k = 0; k < live.length; k++) ofTrace[live[k]] = 0;
  if (rows.count > 1) addBinIndex(ofTrace, midpoints.across, live, rows);
  addBinIndex(ofTrace, midpoints.along, live, columns);
  const [x, y] = [0, 1].map(() => sharedArray(Float64Array, columns.count * rows.count));
  for (let bin = 0; bin < x.length; bin++) {
    const row = Math.floor(bin / columns.count);
    const centre = fitted.frame.toMap(
      columns.origin + (bin % columns.count) * columns.spacing,
      rows.origin + row * rows.spacing,
    );
    x[bin] = centre[0];
    y[bin] = centre[1];
  }
  return {
    columns: columns.count,
    rows: rows.count,
    columnSpacing: columns.spacing,
    rowSpacing: rows.spacing,
    x,
    y,
    ofTrace,
  };
}

/** On a grid: each station's line, counted from 0, and whether the lines run along the inlines. */
export function stationLines(
  { along, across }: Pick<Stations, 'along' | 'across'>,
  spacing: number,
): { lines: Int32Array; followInlines: boolean } {
  const [inlines, crosslines] = [across, along].map((values) => linesOf(values, spacing / 2).ofStation);
  const lineCount = (lines: Int32Array): number => extent(lines)[1] + 1;
  // Stations are closest along their own lines, so the other way of cutting them finds more lines, or only one.
  const followInlines =
    lineCount(crosslines) === 1 || (lineCount(inlines) > 1 && lineCount(inlines) <= lineCount(crosslines));
  return { lines: followInlines ? inlines : crosslines, followInlines };
}

/** Along a line; on a grid, line by line. Levels of a vertical array run downwards. */
function stationOrder(places: UnbinnedStations, fitted: FittedFrame, side: Side): Int32Array {
  const { along, across } = fitted.located[side];
  const order = indexRange(0, along.length);
  const byPlace =
    (first: Float64Array, second: Float64Array) =>
    (a: number, b: number): number =>
      first[a] - first[b] || second[a] - second[b] || places.z[b] - places.z[a];
  if (fitted.kind === 'line') return order.sort(byPlace(along, across));
  const { lines, followInlines } = stationLines(fitted.located[side], fitted.stepping[side].spacing);
  const within = followInlines ? byPlace(along, across) : byPlace(across, along);
  return order.sort((a, b) => lines[a] - lines[b] || within(a, b));
}

function stationsOf(
  places: UnbinnedStations,
  fitted: FittedFrame,
  side: Side,
  order: Int32Array,
  origin: Record<'along' | 'across', number>,
): Stations {
  const ordered = (values: Float64Array, shift = 0): Float64Array => {
    const result = sharedArray(Float64Array, order.length);
    for (let k = 0; k < order.length; k++) result[k] = values[order[k]] - shift;
    return result;
  };
  const rank = new Int32Array(order.length);
  for (let k = 0; k < order.length; k++) rank[order[k]] = k;
  return {
    count: order.length,
    x: ordered(places.x),
    y: ordered(places.y),
    z: ordered(places.z),
    along: ordered(fitted.located[side].along, origin.along),
    across: ordered(fitted.located[side].across, origin.across),
    ofTrace: renumber(places.ofTrace, rank, places.ofTrace),
  };
}

/**
 * Fits a line or a grid to the places, and bins the `live` traces, which must have both. It takes over `live` and each
 * `ofTrace`, which it renumbers, so they should be in shared memory.
 */
export function binGeometry(places: BySide<UnbinnedStations>, live: Int32Array, options: ImportOptions = {}): Binning {
  const spread = spreadOf(places, live);
  const { placed, offset } = spread;
  const fitted = fitFrame(spread, options);
  const lattices = binSpacings(spread, fitted, options);
  const midpoints = midpointsOf(spread, fitted);
  const [alongRange, acrossRange] = [extentOver(midpoints.along, placed), extentOver(midpoints.across, placed)];
  const lineAcross = lattices.across.phase ?? 0;
  const axesAt = (coarsening: number): BinAxis[] => [
    axisOver(alongRange, lattices.along, coarsening),
    axisOver(fitted.kind === 'line' ? [lineAcross, lineAcross] : acrossRange, lattices.across, coarsening),
  ];
  const mostBins = MOST_BINS.always + MOST_BINS.perTrace * placed.length;
  let coarsening = 1;
  while (axesAt(coarsening).reduce((bins, { count }) => bins * count, 1) > mostBins) coarsening *= 2;
  const [columns, rows] = axesAt(coarsening);
  const order = bySide((side) => stationOrder(places[side], fitted, side));
  const origin = { along: columns.origin, across: rows.origin };
  const geometry = {
    traceCount: offset.length,
    stations: bySide((side) => stationsOf(places[side], fitted, side, order[side], origin)),
    bins: binsOf(midpoints, columns, rows, fitted, placed, live),
    live,
    offset,
    midpointAlong: midpoints.along,
    midpointAcross: midpoints.across,
  };
  return { geometry, order, coarsened: coarsening > 1 };
}
