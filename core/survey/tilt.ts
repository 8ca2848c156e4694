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

function meanOverTraces(stations: BySide<Placed>, value: (source: number, receiver: number) => number): number {
  const [sourceOf, receiverOf] = [stations.source.ofTrace, stations.receiver.ofTrace];
  let [total, count] = [0, 0];
  for (let trace = 0; trace < sourceOf.length; trace++) {
    if (sourceOf[trace] < 0 || receiverOf[trace] < 0) continue;
    total += value(sourceOf[trace], receiverOf[trace]);
    count++;
  }
  return total / count;
}

/** The mean over the traces of the product of two sets of statics. */
export function meanProduct(stations: BySide<Placed>, a: Columns, b: Columns): number {
  return meanOverTraces(stations, (s, r) => (a.source[s] + a.receiver[r]) * (b.source[s] + b.receiver[r]));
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
  const centred = (columns: Columns): Columns =>
    bySide((side) => {
      const level = meanOverTraces(stations, (s, r) => columns[side][side === 'source' ? s : r]);
      return columns[side].map((value) => value - level);
    });
  const [x, y] = [centred(bySide((side) => stations[side].x)), centred(bySide((side) => stations[side].y))];
  const angle = Math.atan2(2 * product(x, y), product(x, x) - product(y, y)) / 2;
  const ramps = [blend(x, Math.cos(angle), y, Math.sin(angle)), blend(x, -Math.sin(angle), y, Math.cos(angle))];
  const spreads = ramps.map((ramp) => product(ramp, ramp));
  return ramps.reduce(
    (rest, ramp, k) =>
      spreads[k] > LEAST_SPREAD ** 2 * spreads[0] ? blend(rest, 1, ramp, -product(rest, ramp) / spreads[k]) : rest,
    centred(statics),
  );
}
