import { baseDepth, reflectionTime, type Layer } from './layered-rays.ts';
import type { Point } from './layout.ts';

/** A point that scatters, reached by straight rays at its own rms velocity. */
export interface Scatterer extends Point {
  /** Metres per second, of the P wave. */
  readonly velocity: number;
  readonly amplitude: number;
}

/** A plane reflector through a point, reached by straight rays at its own rms velocity. */
export interface Plane extends Scatterer {
  /** Metres of depth gained per metre of x, and of y. */
  readonly slopeX: number;
  readonly slopeY: number;
}

/** What the waves meet. Parts combine by spreading: `{ ...foldedEarth(...), scatterers }`. `{}` is silent. */
export interface Earth {
  readonly planes?: readonly Plane[];
  readonly scatterers?: readonly Scatterer[];
  /** From the top down, for P waves on a straight line. Rays bend at each boundary. */
  readonly layers?: readonly Layer[];
  /** Vp/Vs. When given, planes and scatterers send the wave back up as S. */
  readonly gamma?: number;
}

function distance(a: Point, b: Point): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2 + (a.z - b.z) ** 2);
}

/** The P wave's path length that takes as long as the converted ray, from two heights `apart` along a reflector. */
function convertedPath(down: number, up: number, apart: number, gamma: number): number {
  let [near, far] = [0, apart];
  for (let halving = 0; halving < 24; halving++) {
    const at = (near + far) / 2;
    const sineDown = at / Math.sqrt(at * at + down * down);
    const sineUp = (apart - at) / Math.sqrt((apart - at) ** 2 + up * up);
    if (sineDown < gamma * sineUp) near = at;
    else far = at;
  }
  return Math.hypot(near, down) + gamma * Math.hypot(apart - near, up);
}

/** Seconds, or NaN where a station lies under the plane. */
export function planeTime(plane: Plane, source: Point, receiver: Point, gamma = 1): number {
  const { x, y, z, slopeX, slopeY } = plane;
  const norm = Math.sqrt(1 + slopeX * slopeX + slopeY * slopeY);
  const down = (source.z - z + slopeX * (source.x - x) + slopeY * (source.y - y)) / norm;
  const up = (receiver.z - z + slopeX * (receiver.x - x) + slopeY * (receiver.y - y)) / norm;
  if (down <= 0 || up <= 0) return NaN;
  const apartSquared = Math.max(0, distance(source, receiver) ** 2 - (down - up) ** 2);
  const path =
    gamma === 1 ? Math.sqrt(apartSquared + (down + up) ** 2) : convertedPath(down, up, Math.sqrt(apartSquared), gamma);
  return path / plane.velocity;
}

/** Hands `take` the time, in seconds, and the amplitude of everything that a receiver hears from a source. */
export function forEachArrival(
  { planes = [], scatterers = [], layers = [], gamma = 1 }: Earth,
  source: Point,
  receiver: Point,
  take: (time: number, amplitude: number) => void,
): void {
  for (const plane of planes) {
    const time = planeTime(plane, source, receiver, gamma);
    if (!Number.isNaN(time)) take(time, plane.amplitude);
  }
  for (const point of scatterers) {
    const [down, up] = [distance(source, point), distance(point, receiver)];
    const obliquity = (Math.abs(source.z - point.z) / down + Math.abs(receiver.z - point.z) / up) / 2;
    take((down + gamma * up) / point.velocity, point.amplitude * obliquity);
  }
  for (const [index, layer] of layers.entries()) take(reflectionTime(layers, index, source, receiver), layer.amplitude);
}

/** The rms P velocity of each event under a place, against vertical two-way P time from z = 0, in rising time. */
export function rmsVelocities(earth: Earth, x: number, y = 0): { times: number[]; velocities: number[] } {
  const picks = new Map<number, number>();
  let [top, time, squares] = [0, 0, 0];
  for (const layer of earth.layers ?? []) {
    const base = baseDepth(layer, x);
    time += (2 * (base - top)) / layer.velocity;
    squares += 2 * (base - top) * layer.velocity;
    picks.set(time, Math.sqrt(squares / time));
    top = base;
  }
  for (const { velocity, slopeX, slopeY, ...at } of earth.planes ?? []) {
    picks.set((2 * (slopeX * (x - at.x) + slopeY * (y - at.y) - at.z)) / velocity, velocity);
  }
  if (picks.size === 0) for (const { z, velocity } of earth.scatterers ?? []) picks.set((-2 * z) / velocity, velocity);
  const times = [...picks.keys()].sort((a, b) => a - b);
  return { times, velocities: times.map((pick) => picks.get(pick)!) };
}
