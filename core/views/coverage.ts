// What the traces cover: stations against each other, offsets and azimuths.
import { extent } from '../base/numbers.ts';
import { signedOffset } from '../survey/gathers.ts';
import { is3d, type Geometry } from '../survey/survey.ts';
import { thinnedCells, type Cells } from './volume-layout.ts';

/** A value for each cell, row by row; NaN where no trace falls. */
export interface CellGrid {
  readonly x: Cells;
  readonly y: Cells;
  readonly values: Float32Array;
}

export interface Tally {
  readonly cells: Cells;
  readonly counts: Float32Array;
}

export interface Coverage {
  /** The mean offset in metres, by receiver (x) and source (y), each counted from 1 in order of place. */
  readonly stackingChart: CellGrid;
  /** Traces by midpoint (x) and signed offset on a line; in 3D, by metres east and north of their source. */
  readonly spread: CellGrid;
  /** Traces by metres of offset, and by degrees clockwise from north, from source to receiver. */
  readonly offsets: Tally;
  readonly azimuths: Tally;
  /** Each bin's least and greatest offset, in metres; NaN for an empty one. */
  readonly nearest: Float32Array;
  readonly farthest: Float32Array;
}

/** About what a plot has pixels for. */
const MOST_CELLS = 600;
const OFFSET_CLASSES = 48;
const AZIMUTHS: Cells = { count: 36, first: 0, step: 10 };

/** Cells that are a whole number of `unit` wide, so that regular offsets fill them evenly. */
function cellsOver(low: number, high: number, unit: number, most: number): Cells {
  const units = Math.max(2, Math.round((high - low) / unit) + 1);
  return thinnedCells(units, low, unit, Math.ceil(units / most));
}

function cellOf({ count, first, step }: Cells, value: number): number {
  return Math.max(0, Math.min(count - 1, Math.round((value - first) / step)));
}

type OfTrace = (trace: number) => number;

/** The number of traces in each cell, or with `valueOf` their mean. */
function gridOf(traces: Int32Array, x: Cells, y: Cells, xOf: OfTrace, yOf: OfTrace, valueOf?: OfTrace): CellGrid {
  const [counts, sums] = [0, 1].map(() => new Float32Array(x.count * y.count));
  for (const trace of traces) {
    const cell = cellOf(y, yOf(trace)) * x.count + cellOf(x, xOf(trace));
    counts[cell]++;
    if (valueOf) sums[cell] += valueOf(trace);
  }
  return { x, y, values: counts.map((count, cell) => (valueOf ? sums[cell] / count : count || NaN)) };
}

function tallyOf(traces: Int32Array, cells: Cells, valueOf: OfTrace): Tally {
  const counts = new Float32Array(cells.count);
  for (const trace of traces) counts[cellOf(cells, valueOf(trace))]++;
  return { cells, counts };
}

export function coverageOf(geometry: Geometry, traces: Int32Array): Coverage {
  const {
    bins,
    offset,
    stations: { source, receiver },
  } = geometry;
  const toward =
    (axis: 'x' | 'y'): OfTrace =>
    (trace) =>
      receiver[axis][receiver.ofTrace[trace]] - source[axis][source.ofTrace[trace]];
  const [east, north] = [toward('x'), toward('y')];
  const offsetOf: OfTrace = (trace) => offset[trace];
  const signed: OfTrace = (trace) => signedOffset(geometry, trace);
  const classesOf = (valueOf: OfTrace, most: number): Cells =>
    cellsOver(...extent(traces.length ? Float32Array.from(traces, valueOf) : [0]), 2 * bins.columnSpacing, most);
  const [receivers, sources] = [receiver, source].map(({ count }) => cellsOver(1, count, 1, MOST_CELLS));
  const [nearest, farthest] = [0, 1].map(() => new Float32Array(bins.x.length).fill(NaN));
  for (const trace of traces) {
    const bin = bins.ofTrace[trace];
    if (!(nearest[bin] <= offset[trace])) nearest[bin] = offset[trace];
    if (!(farthest[bin] >= offset[trace])) farthest[bin] = offset[trace];
  }
  // The first class is centred on north, so it starts below zero.
  const azimuthOf: OfTrace = (trace) => (((Math.atan2(east(trace), north(trace)) * 180) / Math.PI + 365) % 360) - 5;
  return {
    stackingChart: gridOf(
      traces,
      receivers,
      sources,
      (trace) => receiver.ofTrace[trace] + 1,
      (trace) => source.ofTrace[trace] + 1,
      offsetOf,
    ),
    spread: is3d(geometry)
      ? gridOf(traces, classesOf(east, OFFSET_CLASSES), classesOf(north, OFFSET_CLASSES), east, north)
      : gridOf(
          traces,
          cellsOver(0, (bins.columns - 1) * bins.columnSpacing, bins.columnSpacing, MOST_CELLS),
          classesOf(signed, MOST_CELLS),
          (trace) => bins.ofTrace[trace] * bins.columnSpacing,
          signed,
        ),
    offsets: tallyOf(traces, classesOf(offsetOf, OFFSET_CLASSES), offsetOf),
    azimuths: tallyOf(
      traces.filter((trace) => offset[trace] > 0),
      AZIMUTHS,
      azimuthOf,
    ),
    nearest,
    farthest,
  };
}
