// Slowness on levels that follow the surface. Each level is a grid of its own, and deeper ones are coarser, as rays
// resolve less there. Slowness is bilinear on a level, and linear between levels.
import { Grid, type Points } from '../../inversion/grid.ts';
import type { Take } from '../../inversion/rows.ts';

/** A level's cells are at least this share of its depth wide. */
const CELL_PER_DEPTH = 0.5;

/** Plain data, from which a task makes the mesh again. */
export interface MeshPlan {
  /** Two opposite corners of the area. */
  readonly corners: Points;
  /** Metres: the width of the top cells, and each level's depth. */
  readonly cell: number;
  readonly depths: Float64Array;
  /** Its elevation at each node of the top level. */
  readonly surface: Float64Array;
}

export class Mesh {
  readonly plan: MeshPlan;
  readonly depths: Float64Array;
  readonly levels: readonly Grid[];
  /** The number of each level's first node, and then of the end. They start from 1, after the picks' lag. */
  readonly first: readonly number[];
  #sum = 0;
  #values: Float64Array;
  readonly #add: Take = (node, weight) => void (this.#sum += weight * this.#values[node]);

  constructor(plan: MeshPlan) {
    this.plan = plan;
    this.depths = plan.depths;
    this.levels = Array.from(
      plan.depths,
      (depth) => new Grid(plan.corners, Math.max(plan.cell, CELL_PER_DEPTH * depth)),
    );
    this.first = this.levels.reduce((first, { count }) => [...first, first.at(-1)! + count], [1]);
    this.#values = plan.surface;
  }

  surfaceAt(along: number, across: number): number {
    return this.#interpolate(this.plan.surface, this.levels[0], 0, along, across);
  }

  valueAt(values: Float64Array, along: number, across: number, level: number): number {
    return this.#interpolate(values, this.levels[level], this.first[level], along, across);
  }

  #interpolate(values: Float64Array, grid: Grid, first: number, along: number, across: number): number {
    this.#values = values;
    this.#sum = 0;
    grid.spread(along, across, first, 1, this.#add);
    return this.#sum;
  }

  /** The level above a depth. Under the mesh it is the last but one. */
  levelAbove(depth: number): number {
    let level = 0;
    while (level < this.depths.length - 2 && this.depths[level + 1] <= depth) level++;
    return level;
  }

  /** Shares an `amount` among the nodes around a point, which lies under `level`. */
  spread(along: number, across: number, depth: number, level: number, amount: number, take: Take): void {
    const { depths, levels, first } = this;
    const share = Math.min(1, (depth - depths[level]) / (depths[level + 1] - depths[level]));
    if (share < 1) levels[level].spread(along, across, first[level], amount * (1 - share), take);
    if (share > 0) levels[level + 1].spread(along, across, first[level + 1], amount * share, take);
  }

  /** Shares the length of a vertical ray between two depths among the nodes. */
  spreadDown(along: number, across: number, top: number, bottom: number, take: Take): void {
    for (let level = this.levelAbove(top); top < bottom; level++) {
      const end = level < this.depths.length - 2 ? Math.min(bottom, this.depths[level + 1]) : bottom;
      this.spread(along, across, (top + end) / 2, level, end - top, take);
      top = end;
    }
  }
}
