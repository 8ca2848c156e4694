import { clamp, dot, mean, rms } from '../../base/numbers.ts';
import { gaussianSums, type Places } from '../decomposition/smoothing.ts';

/** One kind of smooth error that statics may carry: a Gaussian process. */
export interface SmoothError {
  /** Its standard deviation at each station. */
  readonly sizes: Float64Array;
  /** The distance over which it is correlated, in metres. */
  readonly reach: number;
}

const SHAPES = { least: 1.5, most: 16 };
const NEWTON_STEPS = 10;
const GRADIENT_STEPS = 20;

/**
 * The exponent p for which exp(-|x|^p) has the values' kurtosis: 2 for a bell, less for a few large statics among small
 * ones, more for statics spread evenly between bounds. It stays 2 unless there are enough values to tell.
 */
export function shapeOf(values: ArrayLike<number>): number {
  const squares = Float64Array.from(values, (value) => value * value);
  const kurtosis = dot(squares, squares) / squares.length / mean(squares) ** 2;
  if (!(Math.abs(kurtosis - 3) > 2.5 * Math.sqrt(24 / squares.length))) return 2;
  // Within a few percent of the exact relation, a ratio of gamma functions, for p from 1 to 20.
  return clamp(2 * (1.2 / Math.max(1e-6, kurtosis - 1.8)) ** 0.62, SHAPES.least, SHAPES.most);
}

function conjugateGradients(apply: (x: Float64Array) => Float64Array, target: Float64Array): Float64Array {
  let solution = new Float64Array(target.length);
  let residual = target;
  let direction = target;
  for (let step = 0; step < GRADIENT_STEPS && dot(residual, residual) > 1e-8 * dot(target, target); step++) {
    const image = apply(direction);
    const before = dot(residual, residual);
    const length = before / dot(direction, image);
    solution = solution.map((value, k) => value + length * direction[k]);
    residual = residual.map((value, k) => value - length * image[k]);
    const turn = dot(residual, residual) / before;
    direction = residual.map((value, k) => value + turn * direction[k]);
  }
  return solution;
}

/**
 * The most probable smooth error in statics whose true values are independent from station to station, with a
 * distribution of the given shape. Stations that are not `usable` get an error but have no say in it.
 */
export function smoothError(
  places: Places,
  statics: Float64Array,
  usable: ArrayLike<number>,
  errors: readonly SmoothError[],
  shape: number,
): Float64Array {
  const parts = errors.map(({ sizes, reach }) => ({ sizes, sums: gaussianSums(places, reach) }));
  const covariance = (values: Float64Array): Float64Array => {
    const total = new Float64Array(values.length);
    for (const { sizes, sums } of parts) {
      sums(values.map((value, k) => value * sizes[k])).forEach((value, k) => (total[k] += value * sizes[k]));
    }
    return total;
  };
  let error = new Float64Array(statics.length);
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const rest = statics.map((value, k) => (usable[k] ? value - error[k] : 0));
    const used = rest.filter((_, k) => usable[k]);
    const unit = rms(used);
    if (!(unit > 0)) break;
    const width = unit * (shape * mean(used.map((value) => Math.abs(value / unit) ** shape))) ** (1 / shape);
    // Newton's step where the penalty is steeper than a parabola, and reweighted least squares where it is not.
    const bend = Math.max(1, shape - 1);
    const roots = rest.map((value, k) =>
      usable[k] ? Math.sqrt(shape * bend * Math.max(0.1, Math.abs(value) / width) ** (shape - 2)) / width : 0,
    );
    const weighted = (values: Float64Array): Float64Array => values.map((value, k) => value * roots[k]);
    const solved = conjugateGradients(
      (values) => weighted(covariance(weighted(values))).map((value, k) => value + values[k]),
      weighted(error.map((value, k) => value + rest[k] / bend)),
    );
    error = covariance(weighted(solved)).map((value, k) => error[k] + 0.8 * (value - error[k]));
  }
  return error;
}
