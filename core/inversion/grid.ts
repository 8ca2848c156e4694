// A regular grid over points of a line or a map, and the bilinear weights that join the two.
import { clamp, extent } from '../base/numbers.ts';
import type { Take } from './rows.ts';

/** Positions in metres. On a line, `across` is the same for all. */
export interface Points {
  readonly along: Float64Array;
  readonly across: Float64Array;
}

/** Two neighbours. */
export interface Link {
  readonly one: number;
  readonly other: number;
  /** Metres, and never quite zero. */
  readonly length: number;
}

/** Moves values between the nodes of a grid and a fixed set of points. Each is the other's transpose. */
export interface Interpolator {
  /** Shares each point's value among the corners of its cell, adding to `nodes`. */
  readonly scatter: (values: ArrayLike<number>, nodes: Float64Array) => Float64Array;
  readonly gather: (nodes: Float64Array) => Float64Array;
}

/** Node `row * columns + column` lies at `corner` plus so many cells. A line has one row. */
export class Grid {
  readonly cell: number;
  readonly corner: readonly [along: number, across: number];
  readonly columns: number;
  readonly rows: number;
  readonly count: number;

  constructor({ along, across }: Points, cell: number) {
    const [[left, right], [bottom, top]] = [extent(along), extent(across)];
    this.cell = cell;
    this.corner = [left, bottom];
    this.columns = Math.floor((right - left) / cell) + 2;
    this.rows = top > bottom ? Math.floor((top - bottom) / cell) + 2 : 1;
    this.count = this.columns * this.rows;
  }

  get links(): Link[] {
    const links: Link[] = [];
    for (let one = 0; one < this.count; one++) {
      if (one % this.columns > 0) links.push({ one, other: one - 1, length: this.cell });
      if (one >= this.columns) links.push({ one, other: one - this.columns, length: this.cell });
    }
    return links;
  }

  /** Where the nodes lie. */
  get nodes(): Points {
    const { count, columns, corner, cell } = this;
    return {
      along: Float64Array.from({ length: count }, (_, node) => corner[0] + cell * (node % columns)),
      across: Float64Array.from({ length: count }, (_, node) => corner[1] + cell * Math.floor(node / columns)),
    };
  }

  holds(along: number, across: number): boolean {
    const [u, v] = [(along - this.corner[0]) / this.cell, (across - this.corner[1]) / this.cell];
    return u >= 0 && u <= this.columns - 1 && v >= 0 && v <= this.rows - 1;
  }

  /** Shares `amount` among the nodes around a point, which are numbered from `first`. */
  spread(along: number, across: number, first: number, amount: number, take: Take): void {
    const u = clamp((along - this.corner[0]) / this.cell, 0, this.columns - 1.000001);
    const v = this.rows > 1 ? clamp((across - this.corner[1]) / this.cell, 0, this.rows - 1.000001) : 0;
    const du = u - Math.floor(u);
    const dv = v - Math.floor(v);
    const node = first + Math.floor(v) * this.columns + Math.floor(u);
    take(node, amount * (1 - du) * (1 - dv));
    take(node + 1, amount * du * (1 - dv));
    if (dv === 0) return;
    take(node + this.columns, amount * (1 - du) * dv);
    take(node + this.columns + 1, amount * du * dv);
  }

  /** Works out the points' weights once, for repeated use. */
  interpolator({ along, across }: Points): Interpolator {
    const [corners, weights] = [new Int32Array(4 * along.length), new Float64Array(4 * along.length)];
    let at = 0;
    const keep: Take = (node, weight) => {
      corners[at] = node;
      weights[at++] = weight;
    };
    for (let point = 0; point < along.length; at = 4 * ++point) this.spread(along[point], across[point], 0, 1, keep);
    return {
      scatter(values, nodes) {
        for (let k = 0; k < corners.length; k++) nodes[corners[k]] += weights[k] * values[k >> 2];
        return nodes;
      },
      gather(nodes) {
        const values = new Float64Array(along.length);
        for (let k = 0; k < corners.length; k++) values[k >> 2] += weights[k] * nodes[corners[k]];
        return values;
      },
    };
  }
}
