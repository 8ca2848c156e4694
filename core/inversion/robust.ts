import quickselect from 'quickselect';
import { spans } from '../base/job.ts';
import { extent, sum } from '../base/numbers.ts';

/** The median size of values about zero, scaled to be the standard deviation of Gaussian ones. */
export function robustSize(values: ArrayLike<number>): number {
  if (values.length === 0) return 0;
  const sizes = new Float64Array(values);
  for (let k = 0; k < sizes.length; k++) sizes[k] = Number.isNaN(sizes[k]) ? Infinity : Math.abs(sizes[k]);
  const middle = sizes.length >> 1;
  quickselect(sizes as unknown as number[], middle);
  return 1.4826 * (sizes.length % 2 ? sizes[middle] : (sizes[middle] + extent(sizes.subarray(0, middle))[1]) / 2);
}

/** Cauchy's weight, from 1 down, for a misfit of so many standard deviations. */
export function robustWeight(deviations: number): number {
  return 1 / (1 + (deviations / 2.4) ** 2);
}

const TRIED_VALUES = 48;

/**
 * Finds the modes of weighted values: where they gather, within `width` of one another. Unlike a median, it holds when
 * most of them are wrong.
 */
export class ModeFinder {
  readonly #values: readonly number[];
  readonly #weights: readonly number[];
  readonly #width: number;

  constructor(values: readonly number[], weights: readonly number[], width: number) {
    this.#values = values;
    this.#weights = weights;
    this.#width = width;
  }

  largest(): number {
    const { centres, sizes, most } = this.#tried();
    return centres[sizes.indexOf(most)];
  }

  /** The lowest mode that is at least half as large as the largest. */
  earliest(): number | undefined {
    const { centres, sizes, most } = this.#tried();
    return centres[sizes.findIndex((size, k) => size >= most / 2 && !(sizes[k + 1] > size))];
  }

  /** The largest mode, if it is a good part of the whole and far larger than that around zero. Else zero. */
  awayFromZero(): number {
    const total = sum(this.#weights);
    const least = Math.max(2 * this.#sizeAround(0), total / 4);
    if (least >= total) return 0;
    const { centres, sizes, most } = this.#tried();
    return most > least ? centres[sizes.indexOf(most)] : 0;
  }

  #sizeAround(centre: number): number {
    let total = 0;
    for (let k = 0; k < this.#values.length; k++)
      total += this.#weights[k] * Math.max(0, 1 - ((this.#values[k] - centre) / this.#width) ** 2);
    return total;
  }

  /** Some of the values, rising, and the weight around each. */
  #tried(): { centres: number[]; sizes: number[]; most: number } {
    const sorted = new Float64Array(this.#values).sort();
    const centres = spans(sorted.length, sorted.length / TRIED_VALUES).map(({ first }) => sorted[first]);
    const sizes = centres.map((centre) => this.#sizeAround(centre));
    return { centres, sizes, most: Math.max(...sizes) };
  }
}

const DIRECTION_ROUNDS = 12;

/**
 * The time and the two azimuthal terms that best explain one station's misfits, as `misfit = time + azimuthal .
 * direction`, or nothing if they bring no more of them within `width`. It minimises absolute misfits, so it cannot
 * settle on one side's picks.
 */
export function fitAzimuthalTerm(
  misfits: readonly number[],
  directionOf: (index: number) => readonly [number, number],
  width: number,
): number[] | undefined {
  const within = (values: readonly number[]): number => values.filter((value) => Math.abs(value) < width).length;
  if (within(misfits) > 0.8 * misfits.length) return undefined;
  const directions = misfits.map((_, k) => directionOf(k));
  const [left, found] = [[...misfits], [0, 0, 0]];
  const factor = (term: number, k: number): number => (term === 0 ? 1 : directions[k][term - 1]);
  for (let round = 0; round < 3 * DIRECTION_ROUNDS; round++) {
    const term = round % 3;
    let [pull, curvature] = [0, 0];
    left.forEach((misfit, k) => {
      const weight = round < 3 ? 1 : 1 / Math.max(width / 4, Math.abs(misfit));
      pull += weight * factor(term, k) * misfit;
      curvature += weight * factor(term, k) ** 2;
    });
    const step = pull / curvature || 0;
    found[term] += step;
    left.forEach((misfit, k) => (left[k] = misfit - step * factor(term, k)));
  }
  return within(left) > Math.max(0.6 * left.length, 1.25 * within(misfits) + 3) ? found : undefined;
}
