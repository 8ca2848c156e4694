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
const HALF_AMPLITUDE_SIGMA = Math.sqrt(Math.LN2 / 2) / Math.PI;
const MOST_CELLS = 1024;

/** The part of the weighted values whose wavelength, in metres, is longer than the one given. */
export function longWavelengths(
  places: Places,
  values: ArrayLike<number>,
  weights: ArrayLike<number>,
  wavelength: number,
): Float64Array {
  const sigma = HALF_AMPLITUDE_SIGMA * wavelength;
  const [[left, right], [bottom, top]] = [extent(places.along), extent(places.across)];
  const cell = Math.max(sigma / 3, (right - left) / MOST_CELLS, (top - bottom) / MOST_CELLS);
  const columns = Math.floor((right - left) / cell) + 2;
  const [sums, norms] = [0, 0].map(() => new Float64Array(columns * (Math.floor((top - bottom) / cell) + 2)));
  const eachCorner = (point: number, visit: (index: number, share: number) => void): void => {
    const [u, v] = [(places.along[point] - left) / cell, (places.across[point] - bottom) / cell];
    const corner = Math.floor(v) * columns + Math.floor(u);
    const [du, dv] = [u % 1, v % 1];
    visit(corner, (1 - du) * (1 - dv));
    visit(corner + 1, du * (1 - dv));
    visit(corner + columns, (1 - du) * dv);
    visit(corner + columns + 1, du * dv);
  };
  for (let point = 0; point < values.length; point++) {
    eachCorner(point, (index, share) => {
      sums[index] += share * weights[point] * values[point];
      norms[index] += share * weights[point];
    });
  }
  for (const grid of [sums, norms]) blurGrid(grid, columns, sigma / cell, sigma / cell);
  return places.along.map((_, point) => {
    let [total, norm] = [0, 0];
    eachCorner(point, (index, share) => {
      total += share * sums[index];
      norm += share * norms[index];
    });
    return norm > 0 ? total / norm : 0;
  });
}
