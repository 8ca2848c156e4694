import { Vector3, type Ray, type Vector2 } from 'three';
import { clamp } from '../../core/base/numbers.ts';
import type { VolumeLayout } from '../../core/views/volume-layout.ts';
import type { Slices } from './amplitude-objects.ts';
import { AXES, cellAt, type Axis } from './space.ts';
import type { Projection } from './stage.ts';
import type { StationMark } from './station-marks.ts';

export interface SliceHit {
  readonly axis: Axis;
  readonly point: Vector3;
}

/** The trace in the cell that holds a point; -1 where there is none. */
export function traceAt({ midpoints, offsets, traces }: VolumeLayout, { x, y }: Vector3): number {
  return traces[cellAt(midpoints, x) * offsets.count + cellAt(offsets, y)];
}

/** The slice that is seen along a ray or, where they are all empty, the first that it meets. */
export function sliceOn(ray: Ray, slices: Slices, layout: VolumeLayout): SliceHit | undefined {
  const hits = AXES.flatMap((axis) => {
    const distance = ((slices[axis] ?? NaN) - ray.origin.getComponent(axis)) / ray.direction.getComponent(axis);
    const point = ray.at(distance, new Vector3());
    return distance > 0 && point.toArray().every((share) => share >= 0 && share <= 1)
      ? [{ axis, point, distance }]
      : [];
  });
  hits.sort((a, b) => a.distance - b.distance);
  return hits.find(({ point }) => traceAt(layout, point) >= 0) ?? hits[0];
}

/** CSS pixels per side of the cube: an axis seen end on would otherwise make its slice leap. */
const SHORTEST_AXIS = 80;

/** Where a slice goes when the point that was grabbed follows the pointer as closely as its axis allows. */
export function draggedShare(projection: Projection, { axis, point }: SliceHit, pixel: Vector2): number {
  const start = projection.toScreen(point);
  const step = 0.01;
  const ahead = point.clone().setComponent(axis, point.getComponent(axis) + step);
  const along = projection.toScreen(ahead).sub(start).divideScalar(step);
  const moved = pixel.clone().sub(start).dot(along) / Math.max(SHORTEST_AXIS ** 2, along.lengthSq());
  return clamp(point.getComponent(axis) + moved, 0, 1);
}

const REACH = 8;

/** The station whose bar or dot lies nearest a pixel, if any is within reach. */
export function stationNear(
  projection: Projection,
  marks: readonly StationMark[],
  pixel: Vector2,
): StationMark | undefined {
  let nearest: StationMark | undefined;
  let least = REACH;
  for (const mark of marks) {
    const foot = projection.toScreen(mark.foot);
    const bar = projection.toScreen(mark.tip).sub(foot);
    const share = clamp(pixel.clone().sub(foot).dot(bar) / (bar.lengthSq() || 1), 0, 1);
    const distance = foot.addScaledVector(bar, share).distanceTo(pixel);
    if (distance < least) [nearest, least] = [mark, distance];
  }
  return nearest;
}
