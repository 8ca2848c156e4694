import type { BySide, Side } from '../survey/survey.ts';

export interface Layer {
  /** In m/s, under each station. */
  readonly velocity: BySide<Float64Array>;
  /** The elevation of its base in metres. The deepest layer has none. */
  readonly base?: BySide<Float64Array>;
}

export type WeatheringEvidence = 'given' | 'upholes' | 'direct arrivals' | 'reflections' | 'assumed';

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
  /** From the weathering down. */
  readonly layers: readonly Layer[];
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
