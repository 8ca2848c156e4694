import type { BySide, Side } from '../survey/survey.ts';

export interface Layer {
  /** In m/s, under each station. */
  readonly velocity: BySide<Float64Array>;
  /** The elevation of its base in metres. The deepest layer has none. */
  readonly base?: BySide<Float64Array>;
}

export type WeatheringEvidence = 'given' | 'upholes' | 'direct arrivals' | 'reflections' | 'assumed';

export interface Weathering {
  /** In m/s. */
  readonly velocity: number;
  readonly from: WeatheringEvidence;
}

/** Velocities under the nodes of a map grid, which has one row on a line. Node `row * columns + column` is a place. */
export interface VelocityGrid {
  readonly columns: number;
  /** For each node, in metres: where it lies in the frame of the bins, and the elevation of the surface. */
  readonly along: Float64Array;
  readonly across: Float64Array;
  readonly surface: Float64Array;
  /** Of the levels, in metres below the surface. Slowness is linear between them. */
  readonly depths: Float64Array;
  /** At `node * depths.length + level`: m/s, and about how many rays pass there. */
  readonly velocity: Float32Array;
  readonly coverage: Float32Array;
  /** Statics replace what lies above the base, which is this many metres under the smoothed surface. */
  readonly baseDepth: number;
}

export const NEAR_SURFACE_METHODS = ['layers', 'tomography'] as const;
export type MethodName = (typeof NEAR_SURFACE_METHODS)[number];

export interface MistimedShot {
  readonly station: number;
  /** How late its arrivals are, in seconds. */
  readonly late: number;
}

export interface MisplacedStation {
  readonly side: Side;
  readonly station: number;
  /** The map position that would fit its first breaks, in metres. */
  readonly x: number;
  readonly y: number;
}

/** The ground that the first breaks show. */
export interface NearSurface {
  /** Elevations in metres. */
  readonly surface: BySide<Float64Array>;
  /** From the weathering down. Under a `grid` they are two that sum it up: all above its base, and the rock there. */
  readonly layers: readonly Layer[];
  readonly grid?: VelocityGrid;
  /** Why the method was chosen, where that was left to the picks. */
  readonly choice?: string;
  readonly weatheringFrom: WeatheringEvidence;
  /** The velocity that takes the place of the layers, in m/s. */
  readonly replacementVelocity: number;
  /** Seconds to add at each station to make that replacement, and one standard deviation of them. */
  readonly statics: BySide<Float64Array>;
  readonly uncertainty: BySide<Float64Array>;
  /** Each trace's first arrival as recorded, in seconds; NaN for one that is not live. */
  readonly modelled: Float32Array;
  /** The typical size of picks less modelled times, in seconds: of all, and at each station; NaN where it has none. */
  readonly misfit: number;
  readonly stationMisfit: BySide<Float64Array>;
  /** Of all picks, the wrong ones too. */
  readonly rmsMisfit?: number;
  /** How late each shot is, in seconds, where that is too little to call it mistimed. `statics` leave this out. */
  readonly shotTimes?: Float64Array;
  /** Of the picks that were fitted, to tell when they have changed. */
  readonly picksChecksum: number;
  readonly mistimed: readonly MistimedShot[];
  readonly misplaced: readonly MisplacedStation[];
}

/** One step of a whole solve, before its residual statics: what it found, or why it was skipped. */
export interface Step {
  readonly name: 'first breaks' | 'refraction' | 'datum' | 'timing';
  readonly done: boolean;
  readonly note: string;
}
