import { extent } from '../../base/numbers.ts';

function blurLines(grid: Float64Array, length: number, stride: number, sigma: number): void {
  const half = Math.min(length - 1, Math.ceil(3 * sigma));
  if (half < 1) return;
  const weights = Float64Array.from({ length: half + 1 }, (_, distance) => Math.exp(-0.5 * (distance / sigma) ** 2));
  const line = new Float64Array(length);
  for (let index = 0; index < grid.length / length; index++) {
    const start = stride === 1 ? index * length : index;
    for (let k = 0; k < length; k++) line[k] = grid[start + k * stride];
    for (let k = 0; k < length; k++) {
      let total = 0;
      const last = Math.min(length - 1, k + half);
      for (let j = Math.max(0, k - half); j <= last; j++) total += weights[Math.abs(j - k)] * line[j];
      grid[start + k * stride] = total;
    }
  }
}

/** Gaussian sums of a row-major grid, in place, with widths in cells. A cell's own weight is 1. */
export function blurGrid(grid: Float64Array, columns: number, columnSigma: number, rowSigma: number): void {
  blurLines(grid, columns, 1, columnSigma);
  blurLines(grid, grid.length / columns, columns, rowSigma);
}

export interface Places {
  readonly along: Float64Array;
  readonly across: Float64Array;
}

/** A Gaussian of this width, in wavelengths, halves a wave's amplitude. */
export const HALF_AMPLITUDE_WIDTH = Math.sqrt(Math.LN2 / 2) / Math.PI;
const CELLS_PER_WIDTH = 2;
const MOST_CELLS = 2 ** 18;

/**
 * An operator that gives each place the sum of all places' values, weighted by a Gaussian of their distance whose
 * standard deviation is `width` metres. It is symmetric, and works on a grid so that its cost is linear in the places.
 */
export function gaussianSums(places: Places, width: number): (values: ArrayLike<number>) => Float64Array {
  const [[left, right], [bottom, top]] = [extent(places.along), extent(places.across)];
  const [length, breadth] = [right - left, top - bottom];
  const cell = Math.max(
    width / CELLS_PER_WIDTH,
    Math.sqrt((length * breadth) / MOST_CELLS),
    (length + breadth) / MOST_CELLS,
  );
  const columns = Math.floor(length / cell) + 2;
  const grid = new Float64Array(columns * (Math.floor(breadth / cell) + 2));
  const { along, across } = places;
  /** Each place is shared among the four corners of its cell. */
  const visit = (take: (point: number, corner: number, du: number, dv: number) => void): void => {
    for (let point = 0; point < along.length; point++) {
      const u = (along[point] - left) / cell;
      const v = (across[point] - bottom) / cell;
      take(point, Math.floor(v) * columns + Math.floor(u), u - Math.floor(u), v - Math.floor(v));
    }
  };
  return (values) => {
    grid.fill(0);
    visit((point, corner, du, dv) => {
      grid[corner] += (1 - du) * (1 - dv) * values[point];
      grid[corner + 1] += du * (1 - dv) * values[point];
      grid[corner + columns] += (1 - du) * dv * values[point];
      grid[corner + columns + 1] += du * dv * values[point];
    });
    blurGrid(grid, columns, width / cell, width / cell);
    const sums = new Float64Array(values.length);
    visit((point, corner, du, dv) => {
      const lower = (1 - du) * grid[corner] + du * grid[corner + 1];
      const upper = (1 - du) * grid[corner + columns] + du * grid[corner + columns + 1];
      sums[point] = (1 - dv) * lower + dv * upper;
    });
    return sums;
  };
}

/** The part of the weighted values whose wavelength, in metres, is longer than the one given. */
export function longWavelengths(
  places: Places,
  values: Float64Array,
  weights: ArrayLike<number>,
  wavelength: number,
): Float64Array {
  const sums = gaussianSums(places, HALF_AMPLITUDE_WIDTH * wavelength);
  const norms = sums(weights);
  return sums(values.map((value, k) => value * weights[k])).map((total, k) => (norms[k] > 0 ? total / norms[k] : 0));
}
