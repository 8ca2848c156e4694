import type { Side } from '../survey/survey.ts';
import type { Place } from './places.ts';

/**
 * Scatterpoints at a few levels below a CSP. In the gather, that of level k lies on the hyperbola
 * T^2 = times[k]^2 + (2 he / velocities[k])^2.
 */
export interface Hyperbolas {
  /** Two-way seconds, rising. */
  readonly times: Float32Array;
  readonly velocities: Float32Array;
}

/** A relation that sends a whole trace to one equivalent offset. */
export interface FixedColumn {
  readonly kind: 'fixed';
  /** Only the scalings that depend on time use them. */
  readonly hyperbolas?: Hyperbolas;
  /** The squared equivalent offset, from the squared map distances of source and receiver to the CSP. */
  squaredOffset(source: number, receiver: number): number;
}

/** A relation that sends each sample to the offset at which its scatterpoint's hyperbola has the same time. */
export interface TraveltimeColumn {
  readonly kind: 'traveltime';
  /** Their number is a multiple of 4. */
  readonly hyperbolas: Hyperbolas;
  /**
   * Writes the one-way time from each station to each level into `table`, which is in kernel memory, a row per station.
   * `delays` takes each station's vertical time up to the datum. All are in seconds.
   */
  legs(side: Side, stations: Int32Array, table: Float32Array, delays: Float32Array): void;
}

export type Column = FixedColumn | TraveltimeColumn;

/**
 * An equivalent offset relation: for any CSP, the rule that says where in its gather a sample goes. Call it inside
 * `withHeap`, and use the column within that scope.
 */
export type Relation = (place: Place) => Column;
