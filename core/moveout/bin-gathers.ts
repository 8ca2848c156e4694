import { groupBy, membersOf, type Groups } from '../base/arrays.ts';
import { groupByBin } from '../survey/gathers.ts';
import type { Bins, Geometry } from '../survey/survey.ts';

/** A rectangle of bins. */
export interface BinPatch {
  readonly column: number;
  readonly row: number;
  readonly columns: number;
  readonly rows: number;
}

export function wholeGrid({ columns, rows }: Bins): BinPatch {
  return { column: 0, row: 0, columns, rows };
}

/** The patch with `margin` more bins on every side, as far as the grid goes. */
export function widen(patch: BinPatch, margin: number, bins: Bins): BinPatch {
  const column = Math.max(0, patch.column - margin);
  const row = Math.max(0, patch.row - margin);
  return {
    column,
    row,
    columns: Math.min(bins.columns, patch.column + patch.columns + margin) - column,
    rows: Math.min(bins.rows, patch.row + patch.rows + margin) - row,
  };
}

/** The patch's bins, row by row. */
export function binsOf({ column, row, columns, rows }: BinPatch, bins: Bins): number[] {
  return Array.from(
    { length: columns * rows },
    (_, k) => (row + Math.floor(k / columns)) * bins.columns + column + (k % columns),
  );
}

/** Each trace's bin by its asymptotic conversion point; -1 where that lies outside the grid. */
function conversionBins({ bins, stations, live, traceCount }: Geometry, gamma: number): Int32Array {
  const { source, receiver } = stations;
  const ofTrace = new Int32Array(traceCount).fill(-1);
  for (const trace of live) {
    const place = (axis: 'along' | 'across'): number =>
      (source[axis][source.ofTrace[trace]] + gamma * receiver[axis][receiver.ofTrace[trace]]) / (1 + gamma);
    const column = Math.round(place('along') / bins.columnSpacing);
    const row = bins.rows > 1 ? Math.round(place('across') / bins.rowSpacing) : 0;
    const inside = column >= 0 && column < bins.columns && row >= 0 && row < bins.rows;
    if (inside) ofTrace[trace] = row * bins.columns + column;
  }
  return ofTrace;
}

/** The traces of each bin: by midpoint, or for P-S with `gamma` = Vp / Vs by conversion point. */
export function binGathers(geometry: Geometry, traces: Int32Array, gamma = 1): Groups {
  const { bins } = geometry;
  return gamma === 1
    ? groupByBin(bins, traces)
    : groupBy(traces, conversionBins(geometry, gamma), bins.columns * bins.rows);
}

function rowsOfTraces(gathers: Groups, patch: BinPatch, bins: Bins): Int32Array[] {
  return Array.from({ length: patch.rows }, (_, k) => {
    const first = (patch.row + k) * bins.columns + patch.column;
    return membersOf(gathers, first, first + patch.columns - 1);
  });
}

export function countTraces(gathers: Groups, patch: BinPatch, bins: Bins): number {
  return rowsOfTraces(gathers, patch, bins).reduce((total, traces) => total + traces.length, 0);
}

/** The traces of a patch, bin after bin in the order of `binsOf`. */
export function tracesOf(gathers: Groups, patch: BinPatch, bins: Bins): Int32Array {
  const traces = new Int32Array(countTraces(gathers, patch, bins));
  let filled = 0;
  for (const part of rowsOfTraces(gathers, patch, bins)) {
    traces.set(part, filled);
    filled += part.length;
  }
  return traces;
}

/** A bin and those within `margin` bins of it. */
export function patchAround(bin: number, margin: number, bins: Bins): BinPatch {
  return widen({ column: bin % bins.columns, row: Math.floor(bin / bins.columns), columns: 1, rows: 1 }, margin, bins);
}

export function supergather(gathers: Groups, bin: number, margin: number, bins: Bins): Int32Array {
  return tracesOf(gathers, patchAround(bin, margin, bins), bins);
}

/** Halves a patch, across its longer side, until each part has at most `mostTraces` traces and bins, or is one bin. */
export function splitPatch(gathers: Groups, patch: BinPatch, bins: Bins, mostTraces: number): BinPatch[] {
  const traces = countTraces(gathers, patch, bins);
  const area = patch.columns * patch.rows;
  if (traces === 0) return [];
  if (Math.max(traces, area) <= mostTraces || area === 1) return [patch];
  const [start, size] = patch.columns >= patch.rows ? (['column', 'columns'] as const) : (['row', 'rows'] as const);
  const half = patch[size] >> 1;
  return [
    { ...patch, [size]: half },
    { ...patch, [start]: patch[start] + half, [size]: patch[size] - half },
  ].flatMap((part) => splitPatch(gathers, part, bins, mostTraces));
}
