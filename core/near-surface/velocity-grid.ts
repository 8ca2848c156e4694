// Reading a grid of velocities. The window does so too.
import { clamp, interpolate } from '../base/numbers.ts';
import type { VelocityGrid } from './model.ts';

/** The values under a node, from the surface down. */
export function columnOf({ depths }: Pick<VelocityGrid, 'depths'>, values: Float32Array, node: number): Float32Array {
  return values.subarray(node * depths.length, (node + 1) * depths.length);
}

/** The velocity under a node at any depth, in m/s. It is level above the surface and under the grid. */
export function velocityUnder(
  grid: Pick<VelocityGrid, 'depths' | 'velocity'>,
  node: number,
): (depth: number) => number {
  const slowness = columnOf(grid, grid.velocity, node).map((velocity) => 1 / velocity);
  return (depth) => 1 / interpolate(grid.depths, slowness, depth);
}

/** About how many rays pass under a node at any depth. */
export function coverageUnder(grid: VelocityGrid, node: number): (depth: number) => number {
  const counts = columnOf(grid, grid.coverage, node);
  return (depth) => (depth > grid.depths.at(-1)! ? 0 : interpolate(grid.depths, counts, depth));
}

/** The node of a line that is nearest a distance along it, in metres. */
export function nodeAt({ along }: VelocityGrid, metres: number): number {
  return clamp(Math.round((metres - along[0]) / (along[1] - along[0])), 0, along.length - 1);
}
