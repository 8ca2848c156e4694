import { mean } from '../base/numbers.ts';
import { bySide, type BySide } from '../survey/survey.ts';
import type { LayoutStations } from './layout.ts';

/** In ms. */
export interface StaticErrors extends BySide<number> {
  /** Rms over the traces. `source` and `receiver` are mean absolute errors over the stations. */
  readonly trace: number;
}

/** A direction in which the midpoints spread less than this share of the widest is not one that a ramp can take. */
const LEAST_SPREAD = 0.1;

type Columns = BySide<Float64Array>;

/**
 * How far statics are from the truth, both in seconds. What no reflection method can see is removed first: a constant
 * on each side, and one ramp that is common to both, which only tilts the section.
 */
export function staticErrors(
  { stations }: { readonly stations: BySide<LayoutStations> },
  found: BySide<ArrayLike<number>>,
  truth: BySide<ArrayLike<number>>,
): StaticErrors {
  const { source, receiver } = bySide((side) => stations[side].ofTrace);
  const traces = Int32Array.from(source.keys()).filter((trace) => source[trace] >= 0 && receiver[trace] >= 0);
  const overTraces = (value: (trace: number) => number): number =>
    traces.reduce((total, trace) => total + value(trace), 0) / traces.length;
  const product = (a: Columns, b: Columns): number =>
    overTraces(
      (t) => (a.source[source[t]] + a.receiver[receiver[t]]) * (b.source[source[t]] + b.receiver[receiver[t]]),
    );
  const centred = (columns: Columns): Columns =>
    bySide((side) => {
      const level = overTraces((trace) => columns[side][stations[side].ofTrace[trace]]);
      return columns[side].map((value) => value - level);
    });
  const blend = (a: Columns, aShare: number, b: Columns, bShare: number): Columns =>
    bySide((side) => a[side].map((value, station) => aShare * value + bShare * b[side][station]));

  const [x, y] = [centred(bySide((side) => stations[side].x)), centred(bySide((side) => stations[side].y))];
  const angle = Math.atan2(2 * product(x, y), product(x, x) - product(y, y)) / 2;
  const along = blend(x, Math.cos(angle), y, Math.sin(angle));
  const across = blend(x, -Math.sin(angle), y, Math.cos(angle));
  let errors = centred(bySide((side) => Float64Array.from(found[side], (value, k) => 1000 * (value - truth[side][k]))));
  for (const ramp of [along, across]) {
    if (product(ramp, ramp) <= LEAST_SPREAD ** 2 * product(along, along)) continue;
    errors = blend(errors, 1, ramp, -product(errors, ramp) / product(ramp, ramp));
  }
  return { ...bySide((side) => mean(errors[side].map(Math.abs))), trace: Math.sqrt(product(errors, errors)) };
}
