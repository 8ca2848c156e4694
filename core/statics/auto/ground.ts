import { dot, sum } from '../../base/numbers.ts';
import { bySide, SIDES, type BySide, type Side } from '../../survey/survey.ts';
import type { Statics } from '../decomposition/problem.ts';
import type { Field, Octaves, Splitter } from './octaves.ts';

/** In seconds squared. It keeps perfect data from dividing by zero. */
export const LEAST_VARIANCE = 1e-12;

/** The statistics of fields on the ground, with each station counted by its weight. */
export class Ground {
  readonly octaves: Octaves;
  readonly splitters: BySide<Splitter>;
  readonly #weights: BySide<Float64Array>;

  constructor(octaves: Octaves, weights: BySide<Float64Array>) {
    this.octaves = octaves;
    this.splitters = octaves.splitters(weights);
    this.#weights = weights;
  }

  at(side: Side, field: Field): Float64Array {
    const first = this.octaves.first[side];
    return field.subarray(first, first + this.#weights[side].length);
  }

  mean(side: Side, values: Float64Array): number {
    return dot(values, this.#weights[side]) / (sum(this.#weights[side]) || 1);
  }

  /** The mean of variances. One that is unknown counts as a second squared. */
  typical(side: Side, variances: Float64Array): number {
    return (
      LEAST_VARIANCE +
      this.mean(
        side,
        variances.map((value) => Math.min(value, 1)),
      )
    );
  }

  power(side: Side, field: Field): number {
    return this.mean(
      side,
      this.at(side, field).map((value) => value * value),
    );
  }

  /** Each octave of both sides, less their means, which no reflection shows. */
  split(statics: Statics): BySide<Field>[] {
    const sides = bySide((side) => {
      const level = this.mean(side, statics[side]);
      return this.splitters[side].split(statics[side].map((value) => value - level));
    });
    return this.octaves.wavelengths.map((_, octave) => bySide((side) => sides[side][octave]));
  }

  /** How alike the two sides' fields are where both have stations, from -1 to 1. */
  likeness(fields: readonly BySide<Field>[], octave: number): number {
    const [a, b] = SIDES.map((side) => this.splitters[side].support[octave]);
    const shared = a.map((weight, k) => (weight * b[k]) / (weight + b[k] || 1));
    const product = (one: Side, other: Side): number =>
      sum(
        fields.map((field) =>
          dot(
            shared,
            field[one].map((value, k) => value * field[other][k]),
          ),
        ),
      );
    return (
      product('source', 'receiver') / (Math.sqrt(product('source', 'source') * product('receiver', 'receiver')) || 1)
    );
  }

  /** The variance of an octave of the error at each place: as the conflicts show it nearby, and more where fold is low. */
  noise(side: Side, conflicts: readonly BySide<Field>[], octave: number): Field {
    const splitter = this.splitters[side];
    const support = splitter.support[octave];
    const scaled = support.map(
      (weight, k) => (weight * conflicts.reduce((total, one) => total + one[side][k] ** 2, 0)) / conflicts.length,
    );
    const usual = this.mean(side, this.at(side, scaled));
    // A few values cannot show their own variance, so the survey's counts for as much as the local one.
    return splitter
      .around(scaled, octave)
      .map((local, k) => (support[k] > 0 ? (local + usual) / 2 / support[k] + LEAST_VARIANCE : Infinity));
  }
}
