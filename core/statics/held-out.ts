import { sharedArray, sharedCopy } from '../base/arrays.ts';
import { mean, median } from '../base/numbers.ts';
import { bySide, SIDES, type Geometry } from '../survey/survey.ts';
import type { Correlations } from './correlations.ts';

/** Traces that take no part in any reference or fit, so that they can judge the result. */
export interface HeldOut {
  readonly traces: Int32Array;
  /** Each trace's role. */
  readonly mask: Uint8Array;
  readonly fitted: Int32Array;
}

/** The same traces held out, with all the others fitted, or only as many as early passes need. */
export type Sharing = Readonly<Record<'whole' | 'thinned', HeldOut>>;

export const ROLES = { fitted: 0, held: 1, skipped: 2 } as const;

/** A station's lag is as good as settled by this many traces. */
const AMPLE_FOLD = 128;
const HELD_SHARE = 0.1;
const MOST_HELD = 20_000;
/** A station with fewer traces has none to spare, unless most stations are as poor. */
const LEAST_FOLD = 8;

/** A number from 0 to 1 for each pair of stations, with no pattern along a gather, whatever the order of the file. */
function lotOf(source: number, receiver: number): number {
  let bits = Math.imul(source + 1, 0x9e3779b1) ^ Math.imul(receiver + 1, 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 15), 0x2c1b3c6d);
  bits = Math.imul(bits ^ (bits >>> 13), 0x297a2d39);
  return (bits >>> 0) / 2 ** 32;
}

export function holdOut({ stations, traceCount }: Geometry, traces: Int32Array): Sharing {
  const folds = bySide((side) => new Int32Array(stations[side].count));
  for (const side of SIDES) for (const trace of traces) folds[side][stations[side].ofTrace[trace]]++;
  const share = Math.min(HELD_SHARE, MOST_HELD / traces.length);
  const least = Math.min(LEAST_FOLD, ...SIDES.map((side) => Math.max(3, median(folds[side]))));
  const [whole, thinned] = [0, 1].map(() => sharedArray(Uint8Array, traceCount));
  for (const trace of traces) {
    const [source, receiver] = [stations.source.ofTrace[trace], stations.receiver.ofTrace[trace]];
    const [fold, lot] = [Math.min(folds.source[source], folds.receiver[receiver]), lotOf(source, receiver)];
    if (lot < share && fold >= least) whole[trace] = thinned[trace] = ROLES.held;
    else if ((1 - lot) * fold > AMPLE_FOLD) thinned[trace] = ROLES.skipped;
  }
  const those = (mask: Uint8Array, role: number): Int32Array =>
    sharedCopy(
      Int32Array,
      traces.filter((trace) => mask[trace] === role),
    );
  const held = those(whole, ROLES.held);
  const by = (mask: Uint8Array): HeldOut => ({ mask, traces: held, fitted: those(mask, ROLES.fitted) });
  return { whole: by(whole), thinned: by(thinned) };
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
