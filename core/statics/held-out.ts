import { sharedArray, sharedCopy } from '../base/arrays.ts';
import { mean } from '../base/numbers.ts';
import { bySide, SIDES, type Geometry } from '../survey/survey.ts';
import type { Correlations } from './correlations.ts';

/** Traces that take no part in any reference or fit, so that they can judge the result. */
export interface HeldOut {
  readonly traces: Int32Array;
  /** 1 for each of those traces. */
  readonly mask: Uint8Array;
  /** All the others. */
  readonly fitted: Int32Array;
}

const HELD_SHARE = 0.1;
const MOST_HELD = 20_000;
/** A station with fewer traces has none to spare. */
const LEAST_FOLD = 8;

/** A number from 0 to 1 for each pair of stations, with no pattern along a gather, whatever the order of the file. */
function lotOf(source: number, receiver: number): number {
  let bits = Math.imul(source + 1, 0x9e3779b1) ^ Math.imul(receiver + 1, 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 15), 0x2c1b3c6d);
  bits = Math.imul(bits ^ (bits >>> 13), 0x297a2d39);
  return (bits >>> 0) / 2 ** 32;
}

export function holdOut({ stations, traceCount }: Geometry, traces: Int32Array): HeldOut {
  const folds = bySide((side) => new Int32Array(stations[side].count));
  for (const side of SIDES) for (const trace of traces) folds[side][stations[side].ofTrace[trace]]++;
  const share = Math.min(HELD_SHARE, MOST_HELD / traces.length);
  const mask = sharedArray(Uint8Array, traceCount);
  for (const trace of traces) {
    const [source, receiver] = [stations.source.ofTrace[trace], stations.receiver.ofTrace[trace]];
    const spare = Math.min(folds.source[source], folds.receiver[receiver]) >= LEAST_FOLD;
    mask[trace] = Number(spare && lotOf(source, receiver) < share);
  }
  const those = (held: number): Int32Array =>
    sharedCopy(
      Int32Array,
      traces.filter((trace) => mask[trace] === held),
    );
  return { mask, traces: those(1), fitted: those(0) };
}

/** By a polynomial through the nine nearest values. A cubic loses more of a peak than a small change gains. */
function valueAt(values: Float32Array, place: number): number {
  const [first, last] = [Math.round(place) - 4, Math.round(place) + 4];
  let total = 0;
  for (let k = first; k <= last; k++) {
    let weight = 1;
    for (let other = first; other <= last; other++) if (other !== k) weight *= (place - other) / (k - other);
    total += weight * (values[k] ?? 0);
  }
  return total;
}

/** Each trace's correlation with its reference, after a shift in seconds if one is given. */
export function matchesOf(
  { reach, lagInterval, values }: Correlations,
  traces: Int32Array,
  shifts?: Float64Array,
): Float32Array {
  const lags = 2 * reach + 1;
  return Float32Array.from(traces, (trace, k) =>
    valueAt(values.subarray(trace * lags, (trace + 1) * lags), reach + (shifts?.[k] ?? 0) / lagInterval),
  );
}

/** The mean rise from one set of matches to another of the same traces, and its standard error. */
export function riseOf(before: Float32Array, after: Float32Array): { rise: number; error: number } {
  const rises = after.map((value, k) => value - before[k]);
  const rise = mean(rises);
  return { rise, error: Math.sqrt(mean(rises.map((value) => (value - rise) ** 2)) / Math.max(1, rises.length - 1)) };
}
