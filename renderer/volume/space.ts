// Everything in the scene is placed in the unit cube: x is midpoint, y is offset, and z is time, running down.
import { Matrix4 } from 'three';
import type { Cells, VolumeLayout } from '../../core/views/volume-layout.ts';

export const AXES = [0, 1, 2] as const;
export type Axis = (typeof AXES)[number];
export type Triple<Value> = readonly [Value, Value, Value];

export function eachAxis<Value>(valueOf: (axis: Axis) => Value): Triple<Value> {
  return [valueOf(0), valueOf(1), valueOf(2)];
}

/** The cells of midpoint (m), offset (m) and time (s). */
export type Space = Triple<Cells>;

const [LENGTH, DEPTH, HEIGHT] = [2.1, 1.15, 1.15];
export const CUBE_TO_WORLD = new Matrix4().set(
  LENGTH,
  0,
  0,
  -LENGTH / 2,
  0,
  0,
  -HEIGHT,
  HEIGHT / 2,
  0,
  DEPTH,
  0,
  -DEPTH / 2,
  0,
  0,
  0,
  1,
);
export const WORLD_TO_CUBE = CUBE_TO_WORLD.clone().invert();

export function spaceOf({ midpoints, offsets, time }: VolumeLayout): Space {
  return [midpoints, offsets, { count: time.samples, first: time.start, step: time.interval }];
}

export function valueAt({ count, first, step }: Cells, share: number): number {
  return first + (share * count - 0.5) * step;
}

export function shareAt({ count, first, step }: Cells, value: number): number {
  return ((value - first) / step + 0.5) / count;
}

export function cellAt({ count }: Cells, share: number): number {
  return Math.max(0, Math.min(count - 1, Math.floor(share * count)));
}

/** Where the offset slice starts: at the shortest offset that most midpoints have. */
export function wellCoveredOffset({ offsets, traces }: VolumeLayout): number {
  const counts = new Int32Array(offsets.count);
  traces.forEach((trace, cell) => (counts[cell % offsets.count] += Number(trace >= 0)));
  const enough = 0.85 * Math.max(...counts);
  const shares = Array.from(counts.keys())
    .filter((row) => counts[row] >= enough)
    .map((row) => (row + 0.5) / offsets.count);
  return shares.sort((a, b) => Math.abs(valueAt(offsets, a)) - Math.abs(valueAt(offsets, b)))[0];
}

/** The centre of the cell that holds a share, where a slice shows traces unblended. */
export function snapped(cells: Cells, share: number): number {
  return (cellAt(cells, share) + 0.5) / cells.count;
}
