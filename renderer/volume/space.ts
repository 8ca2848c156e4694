// Everything in the scene is placed in the unit cube: x is midpoint, y is offset, and z is time, running down. In a
// stacked cube, x and y count the columns and the rows of bins.
import { Matrix4 } from 'three';
import type { Cells, VolumeLayout } from '../../core/views/volume-layout.ts';
import { formatValue } from '../seismic/axes.ts';

export const AXES = [0, 1, 2] as const;
export type Axis = (typeof AXES)[number];
export type Triple<Value> = readonly [Value, Value, Value];

export function eachAxis<Value>(valueOf: (axis: Axis) => Value): Triple<Value> {
  return [valueOf(0), valueOf(1), valueOf(2)];
}

/** The cells of midpoint (m), offset (m) and time (s). */
export type Space = Triple<Cells>;

/** The lengths of the cube's x and y sides in the scene. A negative depth runs away from the eye. */
export type Shape = readonly [number, number];

export const PRESTACK_SHAPE: Shape = [2.1, 1.15];
const HEIGHT = 1.15;

export function cubeToWorld([length, depth]: Shape): Matrix4 {
  // prettier-ignore
  return new Matrix4().set(
    length, 0, 0, -length / 2,
    0, 0, -HEIGHT, HEIGHT / 2,
    0, depth, 0, -depth / 2,
    0, 0, 0, 1,
  );
}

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

export interface AxisLabel {
  readonly name: string;
  readonly unit: string;
  /** A value is displayed as `origin` plus `scale` times itself. */
  readonly scale: number;
  readonly origin?: number;
}

export function displayedAt(cells: Cells, { scale, origin = 0 }: AxisLabel, share: number): number {
  return origin + scale * valueAt(cells, share);
}

/** Such as "120 ms". The numbers of lines, which have no unit, are whole. */
export function placeText(cells: Cells, label: AxisLabel, share: number): string {
  const value = displayedAt(cells, label, share);
  return label.unit ? `${formatValue(value)} ${label.unit}` : String(Math.round(value));
}
