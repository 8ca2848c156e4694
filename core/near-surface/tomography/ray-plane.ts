// The quickest paths from a source, within one vertical plane through it. They are found column by column, away from
// the source, as shortest paths between the mesh's levels. Turning rays and head waves are both such paths.
import type { Mesh } from './mesh.ts';

/** Columns in a top cell, and in a plane at most. */
const COLUMNS = { perCell: 2, most: 120 };
/**
 * A step goes to any level of the next column, or by one level in up to this many columns, for rays that are nearly
 * flat.
 */
const LONGEST_STEP = 4;

export interface Station {
  readonly along: number;
  readonly across: number;
  /** Metres below the surface. */
  readonly depth: number;
}

/** Takes a point of a path: its distance from the source as a share of the receiver's, and its depth. */
export type TakePoint = (share: number, depth: number) => void;

export class RayPlane {
  readonly #mesh: Mesh;
  readonly #slowness: Float64Array;
  readonly #levels: number;
  readonly #surface = new Float64Array(COLUMNS.most + 1);
  /** At `column * levels + level`: the slowness, the time straight down from the surface, and from the source. */
  readonly #local: Float64Array;
  readonly #down: Float64Array;
  readonly #times: Float64Array;
  /** The node before each on its path, or -1 for the source. */
  readonly #before: Int32Array;
  #step = 0;
  #columns = 0;
  #sourceDepth = 0;

  constructor(mesh: Mesh, slowness: Float64Array) {
    this.#mesh = mesh;
    this.#slowness = slowness;
    this.#levels = mesh.depths.length;
    const nodes = this.#surface.length * this.#levels;
    [this.#local, this.#down, this.#times] = [0, 1, 2].map(() => new Float64Array(nodes));
    this.#before = new Int32Array(nodes);
  }

  /** Finds the paths out to `reach` metres. The `azimuth` is in radians from the direction of `along`. */
  aim(source: Station, azimuth: number, reach: number): void {
    const [mesh, levels] = [this.#mesh, this.#levels];
    this.#step = Math.max(mesh.plan.cell / COLUMNS.perCell, reach / COLUMNS.most);
    this.#columns = Math.floor(reach / this.#step) + 1;
    this.#sourceDepth = source.depth;
    for (let column = 0; column < this.#columns; column++) {
      const along = source.along + column * this.#step * Math.cos(azimuth);
      const across = source.across + column * this.#step * Math.sin(azimuth);
      this.#surface[column] = mesh.surfaceAt(along, across);
      for (let level = 0, node = column * levels; level < levels; level++, node++) {
        this.#local[node] = mesh.valueAt(this.#slowness, along, across, level);
        const crossing =
          level && (mesh.depths[level] - mesh.depths[level - 1]) * (this.#local[node - 1] + this.#local[node]);
        this.#down[node] = level && this.#down[node - 1] + crossing / 2;
      }
      this.#reach(column);
    }
  }

  /** The mean slowness of a column between one of its levels and any depth. */
  #meanSlowness(column: number, level: number, depth: number): number {
    const [{ depths }, first] = [this.#mesh, column * this.#levels];
    if (Math.abs(depth - depths[level]) < 1e-6) return this.#local[first + level];
    const above = this.#mesh.levelAbove(depth);
    const under = depth - depths[above];
    const gain = (this.#local[first + above + 1] - this.#local[first + above]) / (depths[above + 1] - depths[above]);
    const down = this.#down[first + above] + under * (this.#local[first + above] + (gain * under) / 2);
    return (down - this.#down[first + level]) / (depth - depths[level]);
  }

  /** Seconds along a straight line from a node to a point at a distance from the source, near the `other` column. */
  #straight(column: number, level: number, other: number, distance: number, depth: number): number {
    const rise = this.#surface[other] - depth - this.#surface[column] + this.#mesh.depths[level];
    const run = distance - column * this.#step;
    const slowness = this.#meanSlowness(column, level, depth) + this.#meanSlowness(other, level, depth);
    return (Math.sqrt(run * run + rise * rise) * slowness) / 2;
  }

  #reach(column: number): void {
    const [levels, { depths }, step] = [this.#levels, this.#mesh, this.#step];
    const [local, down, times, before, surface] = [this.#local, this.#down, this.#times, this.#before, this.#surface];
    const first = column * levels;
    for (let level = 0; level < levels; level++) {
      let best = column <= LONGEST_STEP ? this.#straight(column, level, 0, 0, this.#sourceDepth) : Infinity;
      let from = -1;
      for (let back = 1; back <= Math.min(column, LONGEST_STEP); back++) {
        const behind = first - back * levels;
        const last = back === 1 ? levels - 1 : Math.min(levels - 1, level + 1);
        for (let other = back === 1 ? 0 : Math.max(0, level - 1); other <= last; other++) {
          if (times[behind + other] >= best) continue;
          const drop = depths[level] - depths[other];
          const twice = drop
            ? (down[first + level] - down[first + other] + down[behind + level] - down[behind + other]) / drop
            : local[first + level] + local[behind + level];
          const rise = surface[column] - surface[column - back] - drop;
          const time = times[behind + other] + (Math.sqrt(back * back * step * step + rise * rise) * twice) / 2;
          if (time >= best) continue;
          best = time;
          from = behind + other;
        }
      }
      times[first + level] = best;
      before[first + level] = from;
    }
    for (let k = 1 - levels; k < levels - 1; k++) {
      // Straight up, and then straight down.
      const [from, to] = k < 0 ? [first - k, first - k - 1] : [first + k, first + k + 1];
      const time = times[from] + Math.abs(down[to] - down[from]);
      if (time >= times[to]) continue;
      times[to] = time;
      before[to] = from;
    }
  }

  /** Hands over the path to a receiver, from there back to the source. */
  trace(distance: number, depth: number, take: TakePoint): void {
    const [levels, { depths }] = [this.#levels, this.#mesh];
    const last = Math.min(this.#columns - 1, Math.floor(distance / this.#step));
    let [node, best] = [-1, Infinity];
    for (let column = Math.max(0, last - 2); column <= last; column++) {
      for (let level = 0; level < levels; level++) {
        const start = this.#times[column * levels + level];
        const time = start < best ? start + this.#straight(column, level, last, distance, depth) : Infinity;
        if (time >= best) continue;
        best = time;
        node = column * levels + level;
      }
    }
    take(1, depth);
    for (; node >= 0; node = this.#before[node])
      take((Math.floor(node / levels) * this.#step) / (distance || 1), depths[node % levels]);
    take(0, this.#sourceDepth);
  }
}
