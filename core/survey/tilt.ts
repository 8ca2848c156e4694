import { dot, sum } from '../base/numbers.ts';
import { bySide, type BySide } from './survey.ts';

/** As much of a side's stations as a tilt needs. */
interface Placed {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly ofTrace: Int32Array;
}

type Columns = BySide<Float64Array>;

/** A direction in which the midpoints spread less than this share of the widest is not one that a ramp can take. */
const LEAST_SPREAD = 0.1;

/** The mean over the traces of the product of two sets of statics. */
export function meanProduct(stations: BySide<Placed>, a: Columns, b: Columns): number {
  const [sourceOf, receiverOf] = [stations.source.ofTrace, stations.receiver.ofTrace];
  const [aSource, aReceiver, bSource, bReceiver] = [a.source, a.receiver, b.source, b.receiver];
  let total = 0;
  let count = 0;
  for (let trace = 0; trace < sourceOf.length; trace++) {
    const s = sourceOf[trace];
    const r = receiverOf[trace];
    if (s < 0 || r < 0) continue;
    total += (aSource[s] + aReceiver[r]) * (bSource[s] + bReceiver[r]);
    count++;
  }
  return total / count;
}

/** How many of the traces that have both stations each one has. */
function foldsOf({ source, receiver }: BySide<Placed>): Columns {
  const folds = { source: new Float64Array(source.x.length), receiver: new Float64Array(receiver.x.length) };
  for (let trace = 0; trace < source.ofTrace.length; trace++) {
    if (source.ofTrace[trace] < 0 || receiver.ofTrace[trace] < 0) continue;
    folds.source[source.ofTrace[trace]]++;
    folds.receiver[receiver.ofTrace[trace]]++;
  }
  return folds;
}

function blend(a: Columns, aShare: number, b: Columns, bShare: number): Columns {
  return bySide((side) => a[side].map((value, station) => aShare * value + bShare * b[side][station]));
}

/**
 * Statics without what no reflection method can see: a constant on each side, and one ramp that is common to both,
 * which only tilts the section.
 */
export function withoutTilt(stations: BySide<Placed>, statics: Columns): Columns {
  const product = (a: Columns, b: Columns): number => meanProduct(stations, a, b);
  const folds = foldsOf(stations);
  const centred = (columns: Columns): Columns =>
    bySide((side) => {
      const level = dot(columns[side], folds[side]) / sum(folds[side]);
      return columns[side].map((value) => value - level);
    });
  const [x, y] = [centred(bySide((side) => stations[side].x)), centred(bySide((side) => stations[side].y))];
  const [xx, xy, yy] = [product(x, x), product(x, y), product(y, y)];
  const angle = Math.atan2(2 * xy, xx - yy) / 2;
  const ramps = [blend(x, Math.cos(angle), y, Math.sin(angle)), blend(x, -Math.sin(angle), y, Math.cos(angle))];
  const spreads = [1, -1].map((sign) => (xx + yy + sign * Math.hypot(2 * xy, xx - yy)) / 2);
  return ramps.reduce(
    (rest, ramp, k) =>
      spreads[k] > LEAST_SPREAD ** 2 * spreads[0] ? blend(rest, 1, ramp, -product(rest, ramp) / spreads[k]) : rest,
    centred(statics),
  );
}
