// The hills and the slow layers that lie between the stations and the earth. Metres and seconds.
import { sharedArray } from '../base/arrays.ts';
import type { LayoutStations, Point } from './layout.ts';

/** One term of something that varies over the map: amplitude cos(kx x + ky y + phase). */
export interface Ripple {
  readonly amplitude: number;
  /** Radians per metre. */
  readonly kx: number;
  readonly ky: number;
  readonly phase: number;
}

export interface Medium {
  readonly velocity: number;
  /** Shares by which its slowness varies sideways. */
  readonly slownessRipples?: readonly Ripple[];
}

export interface SlowLayer extends Medium {
  readonly thickness: number;
  /** Of the logarithm of the thickness, which so stays positive. */
  readonly thicknessRipples?: readonly Ripple[];
}

export interface SyntheticNearSurface {
  /** Of the ground, before the hills are added. */
  readonly elevation: number;
  readonly hills?: readonly Ripple[];
  /** The weathering, and any layers under it. Each is slower than the next. */
  readonly layers: readonly SlowLayer[];
  /** The deepest refractor. */
  readonly bedrock: Medium;
  /** The elevation of the earth's z = 0, and so of the flat datum of the true statics. */
  readonly datum: number;
  /** At which reflections cross between the top of the bedrock and the datum. */
  readonly replacementVelocity: number;
}

/** The near surface under each station of one side. */
export interface Columns {
  /** Of the ground. */
  readonly elevation: Float64Array;
  /** For each slow layer. */
  readonly thickness: readonly Float64Array[];
  /** For each slow layer, and then the bedrock. */
  readonly velocity: readonly Float64Array[];
}

type Place = Pick<Point, 'x' | 'y'>;

/** The mean of the ripples along a straight path, or their sum at one place. */
function meanOf(ripples: readonly Ripple[] | undefined, from: Place, to: Place = from): number {
  let total = 0;
  for (const { amplitude, kx, ky, phase } of ripples ?? []) {
    const half = (kx * (to.x - from.x) + ky * (to.y - from.y)) / 2;
    total += amplitude * Math.cos(kx * from.x + ky * from.y + phase + half) * (half ? Math.sin(half) / half : 1);
  }
  return total;
}

export function elevationAt({ elevation, hills }: SyntheticNearSurface, place: Place): number {
  return elevation + meanOf(hills, place);
}

export function meanSlowness({ velocity, slownessRipples }: Medium, from: Place, to?: Place): number {
  return (1 + meanOf(slownessRipples, from, to)) / velocity;
}

export function columnsUnder(nearSurface: SyntheticNearSurface, { count, x, y }: LayoutStations): Columns {
  const { layers, bedrock } = nearSurface;
  const each = (value: (place: Place) => number): Float64Array => {
    const values = sharedArray(Float64Array, count);
    for (let station = 0; station < count; station++) values[station] = value({ x: x[station], y: y[station] });
    return values;
  };
  return {
    elevation: each((place) => elevationAt(nearSurface, place)),
    thickness: layers.map((layer) =>
      each((place) => layer.thickness * Math.exp(meanOf(layer.thicknessRipples, place))),
    ),
    velocity: [...layers, bedrock].map((medium) => each((place) => 1 / meanSlowness(medium, place))),
  };
}

/** Seconds straight down from the ground to a depth. */
export function verticalTime({ thickness, velocity }: Columns, station: number, depth: number): number {
  let time = 0;
  for (let layer = 0; depth > 0; layer++) {
    const crossed = Math.min(depth, thickness[layer]?.[station] ?? Infinity);
    time += crossed / velocity[layer][station];
    depth -= crossed;
  }
  return time;
}

/** The static that takes a station at a depth straight down to the bedrock, and from there to the datum. */
export function staticToDatum(
  nearSurface: SyntheticNearSurface,
  columns: Columns,
  station: number,
  depth: number,
): number {
  const slow = columns.thickness.reduce((total, layer) => total + layer[station], 0);
  const inBedrock = Math.max(depth, slow);
  const down = verticalTime(columns, station, inBedrock) - verticalTime(columns, station, depth);
  return (nearSurface.datum - (columns.elevation[station] - inBedrock)) / nearSurface.replacementVelocity - down;
}
