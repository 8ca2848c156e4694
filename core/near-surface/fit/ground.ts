// Sources and receivers stand on one ground. Here they are numbered together as places, the sources first.
import Delaunator from 'delaunator';
import { indexRange } from '../../base/arrays.ts';
import { clamp, extent } from '../../base/numbers.ts';
import { createRandom } from '../../base/random.ts';
import { is3d, type BySide, type Geometry } from '../../survey/survey.ts';

export interface Link {
  readonly one: number;
  readonly other: number;
  /** Metres, and never quite zero. */
  readonly length: number;
}

export interface Places {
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

export interface Ground extends Places {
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

export function splitSides({ sources }: Ground, values: Float64Array): BySide<Float64Array> {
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

export function placesOf(geometry: Geometry): Places {
  const { source, receiver } = geometry.stations;
  const [x, y, along, across] = (['x', 'y', 'along', 'across'] as const).map((axis) =>
    joinSides({ source: source[axis], receiver: receiver[axis] }),
  );
  if (!is3d(geometry)) across.fill(0);
  const spacing = 2 * Math.min(geometry.bins.columnSpacing, geometry.bins.rowSpacing);
  return { count: x.length, sources: source.count, x, y, along, across, spacing };
}

export function groundOf(geometry: Geometry): Ground {
  const places = placesOf(geometry);
  const { x, y, along, across, spacing } = places;
  const pairs = is3d(geometry) ? triangleSides(along, across, 1e-3 * spacing) : chain(along);
  const links = pairs.map(([one, other]) => {
    const length = Math.max(LEAST_LINK * spacing, Math.hypot(x[one] - x[other], y[one] - y[other]));
    return { one, other, length };
  });
  return { ...places, links };
}

/** Links between receivers that are neighbours, or have only a source between them. */
export function receiverSteps({ links, sources }: Ground): Link[] {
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

/** A coarse lattice over the ground, for what varies slowly. It is one row on a 2D line. */
export class Lattice {
  readonly count: number;
  readonly links: Link[] = [];
  readonly cell: number;
  readonly #corner: [number, number];
  readonly #columns: number;
  readonly #rows: number;

  constructor({ along, across }: Places, cell: number) {
    const [[left, right], [bottom, top]] = [extent(along), extent(across)];
    this.cell = cell;
    this.#corner = [left, bottom];
    this.#columns = Math.floor((right - left) / cell) + 2;
    this.#rows = top > bottom ? Math.floor((top - bottom) / cell) + 2 : 1;
    this.count = this.#columns * this.#rows;
    for (let one = 0; one < this.count; one++) {
      if (one % this.#columns > 0) this.links.push({ one, other: one - 1, length: cell });
      if (one >= this.#columns) this.links.push({ one, other: one - this.#columns, length: cell });
    }
  }

  /** Shares `amount` among the nodes around a point, which are numbered from `first`. */
  spread(along: number, across: number, first: number, amount: number, take: Take): void {
    const u = clamp((along - this.#corner[0]) / this.cell, 0, this.#columns - 1.000001);
    const v = this.#rows > 1 ? clamp((across - this.#corner[1]) / this.cell, 0, this.#rows - 1.000001) : 0;
    const du = u - Math.floor(u);
    const dv = v - Math.floor(v);
    const node = first + Math.floor(v) * this.#columns + Math.floor(u);
    take(node, amount * (1 - du) * (1 - dv));
    take(node + 1, amount * du * (1 - dv));
    if (dv === 0) return;
    take(node + this.#columns, amount * (1 - du) * dv);
    take(node + this.#columns + 1, amount * du * dv);
  }
}

/** Receives the terms of a linear sum: to write an equation, or to work out its value. */
export type Take = (unknown: number, factor: number) => void;
