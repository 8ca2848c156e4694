import { sharedArray, sharedFilter } from '../../base/arrays.ts';
import { mean, median } from '../../base/numbers.ts';
import { rankByFold } from '../../survey/traces/sample.ts';
import { SIDES, type Geometry } from '../../survey/survey.ts';
import { visitRows, type CorrelationTable } from '../correlation/correlations.ts';

/**
 * The traces that a solve uses, and those among them that take no part in any reference or fit, but judge the result.
 */
export interface Sharing {
  readonly traces: Int32Array;
  /** 1 for each trace that is held out. */
  readonly unseen: Uint8Array;
  /** Where the survey was thinned: fewer traces still, for passes that need only come near. */
  readonly rough?: Int32Array;
}

/**
 * Thinning is not worth what it loses in a smaller survey than this, or if it keeps more than this share of the traces.
 */
const FEW_TRACES = 150_000;
const MOST_KEPT = 0.6;
const ROUGH_SHARE = 0.3;
const HELD_SHARE = 0.1;
const MOST_HELD = 20_000;
/** A station with fewer traces has none to spare, unless most stations are as poor. */
const LEAST_FOLD = 8;

/** Keeps about `fold` traces of each trace's poorer station. */
export function shareOut(geometry: Geometry, all: Int32Array, fold: number): Sharing {
  const { folds, foldOf, rankOf } = rankByFold(geometry, all);
  const thinned = all.length < FEW_TRACES ? all : sharedFilter(all, (trace) => rankOf(trace, fold) < 1);
  const [traces, kept] = thinned.length > MOST_KEPT * all.length ? [all, Infinity] : [thinned, fold];
  const share = Math.min(HELD_SHARE, MOST_HELD / traces.length);
  const least = Math.min(LEAST_FOLD, ...SIDES.map((side) => Math.max(3, median(folds[side]))));
  const unseen = sharedArray(Uint8Array, geometry.traceCount);
  for (let k = 0; k < traces.length; k++)
    if (rankOf(traces[k], kept) < share && foldOf(traces[k]) >= least) unseen[traces[k]] = 1;
  if (traces === all) return { traces, unseen };
  return {
    traces,
    unseen,
    rough: sharedFilter(traces, (trace) => !unseen[trace] && rankOf(trace, ROUGH_SHARE * fold) < 1),
  };
}

/** Barycentric weights for nine points. */
const NINE_WEIGHTS = Float64Array.of(1, -8, 28, -56, 70, -56, 28, -8, 1);

/**
 * By a polynomial through the nine nearest of `count` values from `from`. A cubic loses more of a peak than a small
 * change gains.
 */
function valueAt(values: Float32Array, from: number, count: number, place: number): number {
  let total = 0;
  let weights = 0;
  for (let k = 0, at = Math.round(place) - 4; k < 9; k++, at++) {
    const value = at >= 0 && at < count ? values[from + at] : 0;
    if (at === place) return value;
    total += (NINE_WEIGHTS[k] / (place - at)) * value;
    weights += NINE_WEIGHTS[k] / (place - at);
  }
  return total / weights;
}

/** Each row's correlation with its reference, once its trace is moved by some lags. */
export function matchesOf(table: CorrelationTable, lagsMoved?: (trace: number) => number): Float32Array {
  const { reach, rows } = table;
  const matches = new Float32Array(rows);
  let row = 0;
  visitRows(table, { first: 0, count: rows }, (trace, values, from) => {
    matches[row++] = valueAt(values, from, 2 * reach + 1, reach + (lagsMoved?.(trace) ?? 0));
  });
  return matches;
}

/** The mean rise from one set of matches to another of the same traces, and its standard error. */
export function riseOf(before: Float32Array, after: Float32Array): { rise: number; error: number } {
  const rises = after.map((value, k) => value - before[k]);
  const rise = mean(rises);
  return { rise, error: Math.sqrt(mean(rises.map((value) => (value - rise) ** 2)) / Math.max(1, rises.length - 1)) };
}
