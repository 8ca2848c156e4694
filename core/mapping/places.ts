import { InputError } from '../base/errors.ts';
import { spans } from '../base/job.ts';
import { clamp, extent } from '../base/numbers.ts';
import { is3d, type Bins, type Geometry } from '../survey/survey.ts';

/** A position in the frame of the bins, in metres. On a 2D line, `across` is 0. */
interface FramePoint {
  readonly along: number;
  readonly across: number;
}

/** Where a CSP gather is formed: on the map, and in the frame of the bins. */
export interface Place extends FramePoint {
  readonly x: number;
  readonly y: number;
}

/** A rectangle in the frame of the bins: the least and the greatest value on each axis. */
export interface Area {
  readonly along: readonly [number, number];
  readonly across: readonly [number, number];
}

/** A point for each of some traces, in the frame of the bins. */
export type Centres = Record<keyof Area, Float32Array>;

/** CSPs row by row, at whole multiples of the spacings in the frame of the bins. A 2D line has one row. */
export interface CspGrid {
  readonly columns: number;
  readonly rows: number;
  readonly firstColumn: number;
  readonly firstRow: number;
  readonly columnSpacing: number;
  readonly rowSpacing: number;
  /** True for some chosen lines of a survey. */
  readonly isPart?: boolean;
}

function mapCoordinate(bins: Bins, values: Float64Array, along: number, across: number): number {
  const column = clamp(Math.floor(along / bins.columnSpacing), 0, Math.max(0, bins.columns - 2));
  const row = clamp(Math.floor(across / bins.rowSpacing), 0, Math.max(0, bins.rows - 2));
  const bin = row * bins.columns + column;
  const perColumn = bins.columns > 1 ? values[bin + 1] - values[bin] : 0;
  const perRow = bins.rows > 1 ? values[bin + bins.columns] - values[bin] : 0;
  return values[bin] + (along / bins.columnSpacing - column) * perColumn + (across / bins.rowSpacing - row) * perRow;
}

/** Follows a crooked line between its bins, and goes straight on beyond its ends. */
export function placeAt({ bins }: Geometry, along: number, across = 0): Place {
  return {
    along,
    across,
    x: mapCoordinate(bins, bins.x, along, across),
    y: mapCoordinate(bins, bins.y, along, across),
  };
}

export function placeOfBin(geometry: Geometry, bin: number): Place {
  const { columns, columnSpacing, rowSpacing } = geometry.bins;
  return placeAt(geometry, (bin % columns) * columnSpacing, Math.floor(bin / columns) * rowSpacing);
}

/**
 * The points from which apertures are measured: the traces' midpoints, or for a converted wave with Vp / Vs = `gamma`
 * their asymptotic conversion points.
 */
export function centresOf(geometry: Geometry, traces: Int32Array, gamma: number): Centres {
  const { source, receiver } = geometry.stations;
  const towardsReceiver = (gamma - 1) / (2 * (gamma + 1));
  const centres = (axis: keyof Area, midpoints: Float32Array): Float32Array => {
    const values = new Float32Array(traces.length);
    if (axis === 'across' && !is3d(geometry)) return values;
    const [from, to] = [source[axis], receiver[axis]];
    for (let row = 0; row < traces.length; row++) {
      const trace = traces[row];
      values[row] = midpoints[trace] + towardsReceiver * (to[receiver.ofTrace[trace]] - from[source.ofTrace[trace]]);
    }
    return values;
  };
  return { along: centres('along', geometry.midpointAlong), across: centres('across', geometry.midpointAcross) };
}

/** The area that holds the traces' centres. */
export function areaOfTraces(geometry: Geometry, traces: Int32Array, gamma: number): Area {
  const { along, across } = centresOf(geometry, traces, gamma);
  return { along: extent(along), across: extent(across) };
}

/** Those of the rows whose centres are within `reach` metres of the rectangle around the places, in the same order. */
export function rowsNear(
  { along, across }: Centres,
  rows: Int32Array,
  places: readonly Place[],
  reach: number,
): Int32Array {
  const [left, right] = extent(places.map((place) => place.along));
  const [bottom, top] = extent(places.map((place) => place.across));
  const near = new Int32Array(rows.length);
  let count = 0;
  for (let k = 0; k < rows.length; k++) {
    const row = rows[k];
    const beside = along[row] < left ? left - along[row] : along[row] > right ? along[row] - right : 0;
    const beyond = across[row] < bottom ? bottom - across[row] : across[row] > top ? across[row] - top : 0;
    if (beside * beside + beyond * beyond <= reach * reach) near[count++] = row;
  }
  return near.subarray(0, count);
}

const MOST_PLACES = 2e7;

/** The CSPs nearest to every point of the area. Rows are spaced in the bins' own proportion to columns. */
export function gridOver(geometry: Geometry, area: Area, spacing: number): CspGrid {
  const rowSpacing = (spacing * geometry.bins.rowSpacing) / geometry.bins.columnSpacing;
  const [firstColumn, lastColumn] = area.along.map((along) => Math.round(along / spacing));
  const [firstRow, lastRow] = area.across.map((across) => (is3d(geometry) ? Math.round(across / rowSpacing) : 0));
  const [columns, rows] = [lastColumn - firstColumn + 1, lastRow - firstRow + 1];
  if (columns * rows > MOST_PLACES) {
    throw new InputError(`A spacing of ${spacing} m gives ${columns * rows} CSPs. Choose a wider one.`);
  }
  return { columns, rows, firstColumn, firstRow, columnSpacing: spacing, rowSpacing };
}

export function placeInGrid(geometry: Geometry, grid: CspGrid, index: number): Place {
  const along = (grid.firstColumn + (index % grid.columns)) * grid.columnSpacing;
  return placeAt(geometry, along, (grid.firstRow + Math.floor(index / grid.columns)) * grid.rowSpacing);
}

/** The indices of the grid's CSPs that lie in an area. */
export function indicesWithin(grid: CspGrid, { along, across }: Area): number[] {
  const between = ([low, high]: Area['along'], spacing: number, first: number, count: number): number[] => {
    const [from, to] = [Math.ceil(low / spacing), Math.floor(high / spacing) + 1].map((k) =>
      clamp(k - first, 0, count),
    );
    return Array.from({ length: to - from }, (_, k) => from + k);
  };
  const columns = between(along, grid.columnSpacing, grid.firstColumn, grid.columns);
  const rows = between(across, grid.rowSpacing, grid.firstRow, grid.rows);
  return rows.flatMap((row) => columns.map((column) => row * grid.columns + column));
}

export function placesOf(geometry: Geometry, grid: CspGrid, indices: ArrayLike<number>): Place[] {
  return Array.from(indices, (index) => placeInGrid(geometry, grid, index));
}

/**
 * Cuts a grid into near-square patches of at most `size` CSPs, and `width` columns. Each is a list of indices into the
 * grid.
 */
export function patchesOf(
  { columns, rows }: Pick<CspGrid, 'columns' | 'rows'>,
  size: number,
  width = size,
): Int32Array[] {
  return spans(rows, Math.sqrt(size)).flatMap((band) =>
    spans(columns, Math.min(width, size / band.count)).map((run) =>
      Int32Array.from(
        { length: band.count * run.count },
        (_, k) => (band.first + Math.floor(k / run.count)) * columns + run.first + (k % run.count),
      ),
    ),
  );
}

export function widen({ along, across }: Area, margin: number): Area {
  return { along: [along[0] - margin, along[1] + margin], across: [across[0] - margin, across[1] + margin] };
}
