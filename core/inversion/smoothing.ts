import { extent, mean } from '../base/numbers.ts';
import { Grid, type Points } from './grid.ts';
import { solveRowsHere } from './least-squares.ts';
import { RowWriter } from './rows.ts';

function blurLines(grid: Float64Array, length: number, stride: number, sigma: number): void {
  const half = Math.min(length - 1, Math.ceil(3 * sigma));
  if (half < 1) return;
  const weights = new Float64Array(2 * half + 1).map((_, k) => Math.exp(-0.5 * ((k - half) / sigma) ** 2));
  const line = new Float64Array(length);
  for (let index = 0; index < grid.length / length; index++) {
    const start = stride === 1 ? index * length : index;
    line.fill(0);
    // Each cell gives to its neighbours, since stations leave most cells empty.
    for (let j = 0; j < length; j++) {
      const value = grid[start + j * stride];
      if (value === 0) continue;
      const last = Math.min(length - 1, j + half);
      for (let k = Math.max(0, j - half); k <= last; k++) line[k] += weights[k - j + half] * value;
    }
    for (let k = 0; k < length; k++) grid[start + k * stride] = line[k];
  }
}

/** Gaussian sums of a row-major grid, in place, with widths in cells. A cell's own weight is 1. */
export function blurGrid(grid: Float64Array, columns: number, columnSigma: number, rowSigma: number): void {
  blurLines(grid, columns, 1, columnSigma);
  blurLines(grid, grid.length / columns, columns, rowSigma);
}

/** A Gaussian of this width, in wavelengths, halves a wave's amplitude. */
export const HALF_AMPLITUDE_WIDTH = Math.sqrt(Math.LN2 / 2) / Math.PI;
const CELLS_PER_WIDTH = 2;
/** Of the step between neighbouring nodes. */
const CLOSE_BY = 0.1;
const MOST_CELLS = 2 ** 18;

/**
 * An operator that gives each place the sum of all places' values, weighted by a Gaussian of their distance whose
 * standard deviation is `width` metres. It is symmetric, and works on a grid so that its cost is linear in the places.
 */
export function gaussianSums(places: Points, width: number): (values: ArrayLike<number>) => Float64Array {
  const [[left, right], [bottom, top]] = [extent(places.along), extent(places.across)];
  const [length, breadth] = [right - left, top - bottom];
  const cell = Math.max(
    width / CELLS_PER_WIDTH,
    Math.sqrt((length * breadth) / MOST_CELLS),
    (length + breadth) / MOST_CELLS,
  );
  const grid = new Grid(places, cell);
  const [interpolator, nodes] = [grid.interpolator(places), new Float64Array(grid.count)];
  return (values) => {
    blurGrid(interpolator.scatter(values, nodes.fill(0)), grid.columns, width / cell, width / cell);
    return interpolator.gather(nodes);
  };
}

/** The part of the weighted values whose wavelength, in metres, is longer than the one given. */
export function longWavelengths(
  places: Points,
  values: Float64Array,
  weights: ArrayLike<number>,
  wavelength: number,
): Float64Array {
  const sums = gaussianSums(places, HALF_AMPLITUDE_WIDTH * wavelength);
  const norms = sums(weights);
  return sums(values.map((value, k) => value * weights[k])).map((total, k) => (norms[k] > 0 ? total / norms[k] : 0));
}

/** The smoothest values at the nodes of a grid that pass close by those at some points. */
export function gridded(grid: Grid, { along, across }: Points, values: Float64Array): Float64Array {
  const equations = new RowWriter(grid.count);
  values.forEach((value, point) => {
    grid.spread(along[point], across[point], 0, 1, equations.term);
    equations.equals(value, CLOSE_BY);
  });
  for (const { one, other } of grid.links) equations.tie(one, other, 1);
  const nodes = new Float64Array(grid.count).fill(mean(values));
  solveRowsHere([equations.finish()], nodes, 1e-9 * grid.count);
  return nodes;
}
