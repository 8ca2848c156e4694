import { addTo, dot, sum } from '../../base/numbers.ts';
import type { Side } from '../../survey/survey.ts';
import { product, type Field, type Octaves, type Splitter } from './octaves.ts';

/** In seconds squared. It keeps perfect data from dividing by zero. */
export const LEAST_VARIANCE = 1e-12;

/** The statistics of one side's fields on the ground, with each station counted by its weight. */
export class OctaveStatistics {
  readonly octaves: Octaves;
  readonly side: Side;
  readonly splitter: Splitter;
  readonly #weights: Float64Array;
  readonly #total: number;

  constructor(octaves: Octaves, side: Side, weights: Float64Array) {
    this.octaves = octaves;
    this.side = side;
    this.splitter = octaves.splitter(side, weights);
    this.#weights = weights;
    this.#total = sum(weights) || 1;
  }

  /** A field at the side's own stations. */
  at(field: Field): Float64Array {
    const first = this.octaves.first[this.side];
    return field.subarray(first, first + this.#weights.length);
  }

  mean(values: Float64Array): number {
    return dot(values, this.#weights) / this.#total;
  }

  /** The mean of variances. One that is unknown counts as a second squared. */
  typical(variances: Float64Array): number {
    return LEAST_VARIANCE + this.mean(variances.map((value) => Math.min(value, 1)));
  }

  power(field: Field): number {
    return this.mean(product(this.at(field), this.at(field)));
  }

  /** Each octave of the statics, less their mean, which no reflection shows. */
  split(statics: Float64Array): Field[] {
    const level = this.mean(statics);
    return this.splitter.split(statics.map((value) => value - level));
  }

  /**
   * The variance of an octave of the error at each place: as the conflicts show it nearby, and more where fold is low.
   */
  noise(conflicts: readonly Field[], octave: number): Field {
    const support = this.splitter.support[octave];
    const squares = new Float64Array(support.length);
    for (const conflict of conflicts) addTo(squares, product(conflict, conflict));
    const scaled = product(support, squares);
    const usual = this.mean(this.at(scaled));
    // A few values cannot show their own variance, so the survey's counts for as much as the local one.
    return this.splitter
      .around(scaled, octave)
      .map((local, k) =>
        support[k] > 0 ? (local + usual) / 2 / conflicts.length / support[k] + LEAST_VARIANCE : Infinity,
      );
  }
}
