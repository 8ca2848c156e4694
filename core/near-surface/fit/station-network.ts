// Sources and receivers stand on one ground. Here they are numbered together as places, the sources first.
import Delaunator from 'delaunator';
import { indexRange } from '../../base/arrays.ts';
import { clamp } from '../../base/numbers.ts';
import { createRandom } from '../../base/random.ts';
import type { Link } from '../../inversion/grid.ts';
import { is3d, type BySide, type Geometry } from '../../survey/survey.ts';

export interface JointStations {
  readonly count: number;
  readonly sources: number;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly along: Float64Array;
  /** Zero on a 2D line. */
  readonly across: Float64Array;
  /** The usual distance between neighbouring receivers, in metres. */
  readonly spacing: number;
}

export interface StationNetwork extends JointStations {
  /** Pairs of neighbours: a chain along a line, and a triangulation on a map. */
  readonly links: readonly Link[];
}

/** Stations at one place are still this many spacings apart: they are never planted alike. */
const LEAST_LINK = 0.1;

export function joinSides({ source, receiver }: BySide<ArrayLike<number>>): Float64Array {
  const joined = new Float64Array(source.length + receiver.length);
  joined.set(source);
  joined.set(receiver, source.length);
  return joined;
}

export function splitSides({ sources }: JointStations, values: Float64Array): BySide<Float64Array> {
  return { source: values.slice(0, sources), receiver: values.slice(sources) };
}

function triangleSides(along: Float64Array, across: Float64Array, jitter: number): [number, number][] {
  // The triangulation would drop all but one of the stations at a place.
  const random = createRandom(1);
  const points = Array.from(along, (u, place) => [u, across[place]].map((value) => value + jitter * random.uniform()));
  const { triangles, halfedges } = new Delaunator(Float64Array.from(points.flat()));
  return Array.from(triangles.keys())
    .filter((edge) => edge > halfedges[edge])
    .map((edge) => [triangles[edge], triangles[edge % 3 === 2 ? edge - 2 : edge + 1]]);
}

function chain(along: Float64Array): [number, number][] {
  const order = indexRange(0, along.length).sort((a, b) => along[a] - along[b] || a - b);
  return Array.from(order.subarray(1), (place, before) => [order[before], place]);
}

export function jointStationsOf(geometry: Geometry): JointStations {
  const { source, receiver } = geometry.stations;
  const [x, y, along, across] = (['x', 'y', 'along', 'across'] as const).map((axis) =>
    joinSides({ source: source[axis], receiver: receiver[axis] }),
  );
  if (!is3d(geometry)) across.fill(0);
  const spacing = 2 * Math.min(geometry.bins.columnSpacing, geometry.bins.rowSpacing);
  return { count: x.length, sources: source.count, x, y, along, across, spacing };
}

export function networkOf(geometry: Geometry): StationNetwork {
  const places = jointStationsOf(geometry);
  const { x, y, along, across, spacing } = places;
  const pairs = is3d(geometry) ? triangleSides(along, across, 1e-3 * spacing) : chain(along);
  const links = pairs.map(([one, other]) => {
    const length = Math.max(LEAST_LINK * spacing, Math.hypot(x[one] - x[other], y[one] - y[other]));
    return { one, other, length };
  });
  return { ...places, links };
}

/** Links between receivers that are neighbours, or have only a source between them. */
export function receiverSteps({ links, sources }: StationNetwork): Link[] {
  const beside = new Map<number, Link>();
  return links.flatMap(({ one, other, length }) => {
    const [low, high] = one < other ? [one, other] : [other, one];
    if (low >= sources) return [{ one, other, length }];
    if (high < sources) return [];
    const before = beside.get(low);
    beside.set(low, { one: low, other: high, length });
    return before ? [{ one: before.other, other: high, length: before.length + length }] : [];
  });
}

/** Where a place in the frame of the bins lies on the map. Past the last bins the frame runs straight on. */
export function mapPosition(geometry: Geometry, along: number, across: number): { x: number; y: number } {
  const { bins } = geometry;
  const bin = clamp(Math.floor(along / bins.columnSpacing), 0, Math.max(0, bins.columns - 2));
  const [x, y] = [bins.x, bins.y].map((centres) => {
    const onLine =
      centres[bin] + (along / bins.columnSpacing - bin) * ((centres[bin + 1] ?? centres[bin]) - centres[bin]);
    return is3d(geometry) ? onLine + (across / bins.rowSpacing) * (centres[bins.columns] - centres[0]) : onLine;
  });
  return { x, y };
}
