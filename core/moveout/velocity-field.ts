import { interpolate } from '../base/numbers.ts';
import type { TimeAxis } from '../signal/time-axis.ts';

/** Rms velocity against zero-offset time at one map position. */
export interface VelocityFunction {
  readonly x: number;
  readonly y: number;
  /** Two-way seconds, rising. */
  readonly times: readonly number[];
  /** Metres per second. */
  readonly velocities: readonly number[];
  /** Vp/Vs at each time, for P-S waves. The velocities are then P velocities against P-P time, unless `converted`. */
  readonly gammas?: readonly number[];
  /** Set by `convertedVelocity`. */
  readonly converted?: true;
}

/** At least one function. Plain data: it is stored as JSON, and passed to tasks. */
export type VelocityField = readonly VelocityFunction[];

export function constantVelocity(metresPerSecond: number): VelocityField {
  return [{ x: 0, y: 0, times: [0], velocities: [metresPerSecond] }];
}

/** One function at each sample of the axis: linear between its picks, and level beyond them. */
export function sampleFunction(
  { times, velocities }: Pick<VelocityFunction, 'times' | 'velocities'>,
  axis: TimeAxis,
): Float32Array {
  const sampled = new Float32Array(axis.samples);
  for (let k = 0; k < axis.samples; k++) sampled[k] = interpolate(times, velocities, axis.start + k * axis.interval);
  return sampled;
}

interface Neighbour {
  readonly index: number;
  /** From the place asked for to the function. */
  readonly east: number;
  readonly north: number;
  readonly distance: number;
}

const NEIGHBOURS = 16;
/** Metres within which two places are the same. */
const SAME_PLACE = 1e-6;

function nearestFunctions(field: VelocityField, x: number, y: number, count: number): Neighbour[] {
  const nearest: Neighbour[] = [];
  for (let index = 0; index < field.length; index++) {
    const east = field[index].x - x;
    const north = field[index].y - y;
    const distance = Math.sqrt(east * east + north * north);
    if (nearest.length === count && distance >= nearest[count - 1].distance) continue;
    nearest.splice(nearest.findLastIndex((other) => other.distance <= distance) + 1, 0, {
      index,
      east,
      north,
      distance,
    });
    if (nearest.length > count) nearest.pop();
  }
  return nearest;
}

/** 0 when `screen` stands straight between the place and `target`, rising to 1 as it stands aside. */
function visibility(target: Neighbour, screen: Neighbour): number {
  const east = screen.east - target.east;
  const north = screen.north - target.north;
  const gap = Math.sqrt(east * east + north * north);
  if (gap < SAME_PLACE) return 1;
  return Math.max(0, Math.min(1, 1 + (east * screen.east + north * screen.north) / (gap * screen.distance)));
}

/**
 * Inverse distance weights, in which a function hides those behind it. They are continuous and positive anywhere on the
 * map, and along a line they give plain linear interpolation.
 */
export function weightsAt(field: VelocityField, x: number, y: number): { index: number; weight: number }[] {
  const nearest = nearestFunctions(field, x, y, NEIGHBOURS + 1);
  if (nearest[0].distance < SAME_PLACE) return [{ index: nearest[0].index, weight: 1 }];
  // A function fades before it drops out of the nearest, so that nothing jumps.
  const horizon = nearest.length > NEIGHBOURS ? nearest[NEIGHBOURS].distance + SAME_PLACE : Infinity;
  const presence = nearest.map(({ distance }) => Math.min(1, (4 * (horizon - distance)) / (distance + SAME_PLACE)));
  const weights = nearest.map((target, k) => ({
    index: target.index,
    weight: nearest.reduce((seen, screen) => seen * visibility(target, screen), presence[k] / target.distance),
  }));
  const total = weights.reduce((all, { weight }) => all + weight, 0);
  return weights
    .map(({ index, weight }) => ({ index, weight: weight / total }))
    .filter(({ weight }) => weight > Number.EPSILON ** 0.5);
}

/** `velocityAt` for many places: each function is sampled only once. */
export function velocitySampler(field: VelocityField, axis: TimeAxis): (x: number, y: number) => Float32Array {
  const sampled: Float32Array[] = [];
  return (x, y) => {
    const velocities = new Float32Array(axis.samples);
    for (const { index, weight } of weightsAt(field, x, y)) {
      const values = (sampled[index] ??= sampleFunction(field[index], axis));
      for (let k = 0; k < velocities.length; k++) velocities[k] += weight * values[k];
    }
    return velocities;
  };
}

/** Rms velocity, in m/s, at each sample of the axis under a map position. */
export function velocityAt(field: VelocityField, x: number, y: number, axis: TimeAxis): Float32Array {
  return velocitySampler(field, axis)(x, y);
}
