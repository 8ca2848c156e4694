import { extent } from '../../base/numbers.ts';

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

export interface Places {
  readonly along: Float64Array;
  readonly across: Float64Array;
}

/** A Gaussian of this width, in wavelengths, halves a wave's amplitude. */
export const HALF_AMPLITUDE_WIDTH = Math.sqrt(Math.LN2 / 2) / Math.PI;
const CELLS_PER_WIDTH = 2;
const MOST_CELLS = 2 ** 18;

/** Each place's cell on a grid, by its first corner, and how far into the cell it lies each way. */
interface Located {
  readonly columns: number;
  readonly corners: Int32Array;
  readonly du: Float64Array;
  readonly dv: Float64Array;
}

function locate({ along, across }: Places, left: number, bottom: number, cell: number, columns: number): Located {
  const [corners, du, dv] = [new Int32Array(along.length), along.slice(), across.slice()];
  for (let point = 0; point < along.length; point++) {
    const u = (along[point] - left) / cell;
    const v = (across[point] - bottom) / cell;
    corners[point] = Math.floor(v) * columns + Math.floor(u);
    du[point] = u - Math.floor(u);
    dv[point] = v - Math.floor(v);
  }
  return { columns, corners, du, dv };
}

/** Shares each value among the four corners of its cell. */
function scatter(grid: Float64Array, { columns, corners, du, dv }: Located, values: ArrayLike<number>): void {
  for (let k = 0; k < corners.length; k++) {
    grid[corners[k]] += (1 - du[k]) * (1 - dv[k]) * values[k];
    grid[corners[k] + 1] += du[k] * (1 - dv[k]) * values[k];
    grid[corners[k] + columns] += (1 - du[k]) * dv[k] * values[k];
    grid[corners[k] + columns + 1] += du[k] * dv[k] * values[k];
  }
}

function gather(grid: Float64Array, { columns, corners, du, dv }: Located): Float64Array {
  const values = new Float64Array(corners.length);
  for (let k = 0; k < corners.length; k++) {
    const lower = (1 - du[k]) * grid[corners[k]] + du[k] * grid[corners[k] + 1];
    const upper = (1 - du[k]) * grid[corners[k] + columns] + du[k] * grid[corners[k] + columns + 1];
    values[k] = (1 - dv[k]) * lower + dv[k] * upper;
  }
  return values;
}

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
  const located = locate(places, left, bottom, cell, columns);
  return (values) => {
    scatter(grid.fill(0), located, values);
    blurGrid(grid, columns, width / cell, width / cell);
    return gather(grid, located);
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
