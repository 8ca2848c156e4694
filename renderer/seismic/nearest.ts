import type { MapPoints } from '../plots/map-frame.ts';

export interface Point {
  readonly x: number;
  readonly y: number;
}

export function pointOf({ x, y }: MapPoints, place: number): Point {
  return { x: x[place], y: y[place] };
}

/** The place that is nearest to a point on the map: of all, or of those `among`. */
export function nearestTo({ x, y }: MapPoints, point: Point, among?: ArrayLike<number>): number {
  let [nearest, least] = [0, Infinity];
  for (let k = 0; k < (among ?? x).length; k++) {
    const place = among ? among[k] : k;
    const distance = (x[place] - point.x) ** 2 + (y[place] - point.y) ** 2;
    if (distance < least) [nearest, least] = [place, distance];
  }
  return nearest;
}

/** The bin itself if it has traces, and otherwise the nearest that has. */
export function nearestOccupied(grid: MapPoints & { readonly occupied: Int32Array }, bin: number): number {
  return grid.occupied.includes(bin) ? bin : nearestTo(grid, pointOf(grid, bin), grid.occupied);
}
