import { extent, median } from '../../base/numbers.ts';
import type { Points } from '../../inversion/grid.ts';
import { jointStationsOf } from '../../near-surface/fit/station-network.ts';
import { is3d, type BySide, type Geometry, type Side } from '../../survey/survey.ts';
import { gaussianSums, HALF_AMPLITUDE_WIDTH } from '../../inversion/smoothing.ts';

/** A value at every place where a station stands: the sources, and then the receivers. */
export type Field = Float64Array;

export function product(a: Field, b: Field): Field {
  const products = new Float64Array(a.length);
  for (let k = 0; k < a.length; k++) products[k] = a[k] * b[k];
  return products;
}

/** Splits one side's values into octaves of wavelength that add up to them again, shortest first. */
export interface Splitter {
  split(values: ArrayLike<number>): Field[];
  /** The weight that stands behind each octave at each place. It is 0 far from the side's stations. */
  readonly support: readonly Field[];
  /** The weighted mean of a field around each place, over a few wavelengths of an octave. */
  around(field: Field, octave: number): Field;
}

/** The share of a usual station's weight with which each smoothing draws on the next wider one, and so bridges gaps. */
const BRIDGE = 0.02;
/** Local means reach this many octaves further than what they are the mean of. */
const AROUND_OCTAVES = 3;

/** The usual distance from a station to the next of its side. Stations are ordered by place. */
function stationInterval({ along, across }: Points): number {
  const gaps = along.subarray(1).map((value, k) => Math.hypot(value - along[k], across[k + 1] - across[k]));
  return median(gaps.filter((gap) => gap > 0)) || Infinity;
}

/** The ground under a survey, on which statics are told apart by their wavelength. */
export class Octaves {
  /**
   * The middle of each octave, in metres. The first holds what stations do not share, and the last all that is longer.
   */
  readonly wavelengths: number[];
  /** Where each side's stations begin in a field. */
  readonly first: BySide<number>;
  /** The share of its variance that a field of independent values keeps from one octave to the next. */
  readonly chance: number;
  readonly #places: Points;
  readonly #interval: number;
  readonly #sums: ((values: ArrayLike<number>) => Float64Array)[];

  constructor(geometry: Geometry) {
    const { source, receiver } = geometry.stations;
    const { along, across } = (this.#places = jointStationsOf(geometry));
    const length = Math.max(...[along, across].map(extent).map(([low, high]) => high - low)) || 1;
    this.#interval = Math.min(stationInterval(source), stationInterval(receiver), length / 16);
    this.first = { source: 0, receiver: source.count };
    this.chance = is3d(geometry) ? 1 / 4 : 1 / 2;
    const count = Math.floor(Math.log2((HALF_AMPLITUDE_WIDTH * length) / this.#interval)) + 1;
    const widths = Array.from({ length: count }, (_, k) => this.#interval * 2 ** k);
    this.#sums = widths.map((width) => gaussianSums(this.#places, width));
    this.wavelengths = Array.from(
      { length: count + 1 },
      (_, k) => (this.#interval * 2 ** (k - 0.5)) / HALF_AMPLITUDE_WIDTH,
    );
  }

  /** For each place, the station of one side that stands there, or -1. */
  #standing(side: Side, count: number): Int32Array {
    const { along, across } = this.#places;
    const peg = (k: number): number =>
      Math.round(along[k] / this.#interval) * 2 ** 26 + Math.round(across[k] / this.#interval);
    const first = this.first[side];
    const onPeg = new Map(Array.from({ length: count }, (_, station) => [peg(first + station), station]));
    return Int32Array.from(along, (_, k) => (k >= first && k < first + count ? k - first : (onPeg.get(peg(k)) ?? -1)));
  }

  splitter(side: Side, weights: Float64Array): Splitter {
    const standing = this.#standing(side, weights.length);
    const own = new Float64Array(standing.length);
    own.set(weights, this.first[side]);
    const bridge = BRIDGE * (median(weights.filter((weight) => weight > 0)) || 1);
    const smoothed = this.#sums.map((sums) => sums(own));
    const smoothings = (field: Field, from: number): Field[] => {
      const weighted = product(own, field);
      const levels: Field[] = [new Float64Array(own.length)];
      for (let level = this.#sums.length - 1; level >= from; level--) {
        const [wider, sums] = [levels[0], this.#sums[level](weighted)];
        const borrowed = levels.length > 1 ? bridge : Number.MIN_VALUE;
        const norms = smoothed[level];
        for (let k = 0; k < sums.length; k++) sums[k] = (sums[k] + borrowed * wider[k]) / (norms[k] + borrowed);
        levels.unshift(sums);
      }
      return levels;
    };
    const atPlaces = (values: ArrayLike<number>): Field => {
      const field = new Float64Array(standing.length);
      for (let k = 0; k < field.length; k++) if (standing[k] >= 0) field[k] = values[standing[k]];
      return field;
    };
    return {
      support: [atPlaces(weights), ...smoothed],
      split: (values) => {
        const field = atPlaces(values);
        const levels = smoothings(field, 0);
        levels.unshift(field.map((value, k) => (standing[k] < 0 ? levels[0][k] : value)));
        return levels.slice(0, -1).map((level, octave) => {
          const wider = levels[octave + 1];
          for (let k = 0; k < level.length; k++) level[k] -= wider[k];
          return level;
        });
      },
      around: (field, octave) => smoothings(field, Math.min(this.#sums.length - 1, octave + AROUND_OCTAVES))[0],
    };
  }
}
