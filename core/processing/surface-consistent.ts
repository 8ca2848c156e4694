import { sharedArray } from '../base/arrays.ts';
import { extent } from '../base/numbers.ts';
import { bySide, type BySide, type Geometry } from '../survey/survey.ts';

/** Each holds rows of `width` values: one row for the survey, and one for each station. */
export interface SurfaceTerms extends BySide<Float32Array> {
  readonly width: number;
  readonly common: Float32Array;
}

/** A row of `width` values for each of some traces, end to end. One that starts with NaN takes no part. */
export interface Rows {
  readonly width: number;
  readonly values: Float32Array;
}

interface Term {
  /** Of each row; -1 for one that takes no part. */
  readonly keys: Int32Array;
  readonly values: Float32Array;
}

const OFFSET_CLASSES = 8;
const SWEEPS = 4;

/** Moves into a term the mean of what is `left` of its rows. */
function update({ keys, values }: Term, left: Rows, damping: number): void {
  const { width, values: rows } = left;
  const changes = new Float64Array(values).map((value) => -damping * value);
  const counts = new Float64Array(values.length / width).fill(damping);
  for (let row = 0; row < keys.length; row++) {
    if (keys[row] < 0) continue;
    counts[keys[row]]++;
    for (let at = keys[row] * width, k = row * width, end = k + width; k < end;) changes[at++] += rows[k++];
  }
  for (let at = 0; at < changes.length; at++) {
    changes[at] /= counts[Math.floor(at / width)] || 1;
    values[at] += changes[at];
  }
  for (let row = 0; row < keys.length; row++) {
    if (keys[row] < 0) continue;
    for (let at = keys[row] * width, k = row * width, end = k + width; k < end;) rows[k++] -= changes[at++];
  }
}

/**
 * Fits  value(trace) = common + source + receiver + offset class  to each column of the rows, by Gauss-Seidel sweeps. The
 * offset term only keeps what changes with offset out of the stations. Each term is pulled towards zero as firmly as
 * `damping` traces would pull it.
 */
export function fitSurfaceTerms(
  { stations, offset }: Geometry,
  traces: Int32Array,
  parts: readonly Rows[],
  damping: number,
): SurfaceTerms {
  const width = parts[0]?.width ?? 1;
  const left = { width, values: new Float32Array(traces.length * width) };
  parts.reduce((filled, { values }) => (left.values.set(values, filled), filled + values.length), 0);
  const termOf = (count: number, keyOf: (trace: number) => number): Term => ({
    keys: traces.map((trace, row) => (Number.isNaN(left.values[row * width]) ? -1 : keyOf(trace))),
    values: sharedArray(Float32Array, count * width),
  });
  const farthest = extent(Float32Array.from(traces, (trace) => offset[trace]))[1] || 1;
  const common = termOf(1, () => 0);
  const byOffset = termOf(OFFSET_CLASSES + 1, (trace) =>
    Math.floor(OFFSET_CLASSES * Math.sqrt(offset[trace] / farthest)),
  );
  const sides = bySide((side) => termOf(stations[side].count, (trace) => stations[side].ofTrace[trace]));
  update(common, left, 0);
  for (let sweep = 0; sweep < SWEEPS; sweep++)
    for (const term of [byOffset, sides.source, sides.receiver]) update(term, left, damping);
  return { width, common: common.values, ...bySide((side) => sides[side].values) };
}
