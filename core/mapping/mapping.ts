import type { TimeAxis } from '../signal/time-axis.ts';

/**
 * The approximations to the obliquity factor in Li (1999), 3.2.4.1, in its order: 1 - x / he, 1 - (x / he)^2,
 * T0 / Tn (Tn being the zero-offset time) and T0 / T.
 */
export const SCALINGS = ['none', 'linear', 'quadratic', 'zero-offset', 'traveltime'] as const;
export type Scaling = (typeof SCALINGS)[number];

/** Everything about the operator but its relation. Plain data, fit for tasks. */
export interface Mapping {
  /** Greatest distance from a trace's centre to a CSP that it goes to, in metres. */
  readonly aperture: number;
  /** The outer share of the aperture, over which weights fall to zero. */
  readonly taper: number;
  /** Bin k of a gather holds the equivalent (half) offsets nearest to k * binSize metres. */
  readonly binSize: number;
  readonly bins: number;
  readonly scaling: Scaling;
  /** Vp / Vs for a converted wave, and otherwise 1. The exact relation follows its velocity field's own, if it has any. */
  readonly gamma: number;
  /** Degrees from the vertical. Samples whose equivalent ray is well beyond it are not mapped. */
  readonly dipLimit: number;
  /** The gathers' axis. It has the start and the interval of the traces', and may be longer. */
  readonly time: TimeAxis;
}

export function scalesWithTime(scaling: Scaling): boolean {
  return scaling === 'zero-offset' || scaling === 'traveltime';
}

/** The equivalent offset of a trace at its own centre, per metre of its offset: 1/2 for P-P. */
export function halfOffsetShare(gamma: number): number {
  return Math.sqrt(gamma) / (1 + gamma);
}
