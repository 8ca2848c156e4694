// No pick is better than a wrong one. A weak pick stands only if its neighbours and its reciprocal bear it out.
import { groupBy, membersOf, sharedFilter } from '../../base/arrays.ts';
import { limitGarbage } from '../../base/garbage.ts';
import { interpolate, median } from '../../base/numbers.ts';
import { Grid } from '../../inversion/grid.ts';
import { robustSize } from '../../inversion/robust.ts';
import type { Geometry } from '../../survey/survey.ts';
import { jointStationsOf } from '../fit/station-network.ts';
import { meanCurve } from '../refraction/branches.ts';
import type { Picked } from './onsets.ts';

/** Departures from the guide are kept in a byte a trace, in steps of a period over this. */
export const DEPARTURE_STEPS = 48;
/** A quality that picks of noise hardly reach. */
export const SURE_PICK = 0.85;
/**
 * So many traces on each side are asked, and this share must depart from the guide alike, to within this many periods.
 */
const NEIGHBOURS = { each: 3, share: 0.5, periods: 1 / 5 };
/** Reciprocal picks that differ by more periods than this are not on one lobe. */
const RECIPROCAL_PERIODS = 0.35;
const MOST_JUDGED = 200_000;

/** For each source, the receiver that stands within a little over half a station of it, or -1. */
function receiversAtSources(geometry: Geometry): Int32Array {
  const places = jointStationsOf(geometry);
  const { x, y, along, across, sources, count, spacing } = places;
  const grid = new Grid(places, spacing);
  const near = new Map<number, number[]>();
  for (let place = sources; place < count; place++)
    grid.spread(along[place], across[place], 0, 1, (node) => near.set(node, [...(near.get(node) ?? []), place]));
  return Int32Array.from({ length: sources }, (_, source) => {
    let [best, least] = [-1, 0.55 * spacing];
    grid.spread(along[source], across[source], 0, 1, (node) => {
      for (const place of near.get(node) ?? []) {
        const distance = Math.hypot(x[place] - x[source], y[place] - y[source]);
        if (distance < least) [best, least] = [place - sources, distance];
      }
    });
    return best;
  });
}

/** Hands over each pair of the traces whose source and receiver have changed places. */
function eachReciprocal(geometry: Geometry, traces: Int32Array, take: (one: number, other: number) => void): void {
  const { source, receiver } = geometry.stations;
  const beside = receiversAtSources(geometry);
  const sourceAt = new Int32Array(receiver.count).fill(-1);
  beside.forEach((station, shot) => station >= 0 && (sourceAt[station] = shot));
  limitGarbage(8 * traces.length);
  const candidates = sharedFilter(traces, (k) => beside[source.ofTrace[k]] >= 0 && sourceAt[receiver.ofTrace[k]] >= 0);
  const shots = groupBy(candidates, source.ofTrace, source.count);
  const order = (a: number, b: number): number => receiver.ofTrace[a] - receiver.ofTrace[b];
  for (let shot = 0; shot < source.count; shot++) membersOf(shots, shot).sort(order);
  for (const one of shots.members) {
    const [shot, otherShot] = [source.ofTrace[one], sourceAt[receiver.ofTrace[one]]];
    if (otherShot <= shot) continue;
    const gather = membersOf(shots, otherShot);
    let [low, high] = [0, gather.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (receiver.ofTrace[gather[middle]] < beside[shot]) low = middle + 1;
      else high = middle;
    }
    if (receiver.ofTrace[gather[low]] === beside[shot]) take(one, gather[low]);
  }
}

/** Picks, and how far each lies from the guide. */
export interface Departing extends Picked {
  readonly departures: Int8Array;
}

/**
 * Hands over each trace with the departures, in periods, of the picks beside it in its shot, and how many were asked.
 */
function eachNeighbourhood(
  { stations: { source, receiver } }: Geometry,
  traces: Int32Array,
  { quality, departures }: Departing,
  take: (trace: number, beside: readonly number[], asked: number) => void,
): void {
  limitGarbage(4 * traces.length);
  const shots = groupBy(traces, source.ofTrace, source.count);
  for (let shot = 0; shot < source.count; shot++) {
    // Stations are numbered by place.
    const gather = membersOf(shots, shot).sort((a, b) => receiver.ofTrace[a] - receiver.ofTrace[b]);
    for (let k = 0; k < gather.length; k++) {
      const [from, to] = [Math.max(0, k - NEIGHBOURS.each), Math.min(gather.length - 1, k + NEIGHBOURS.each)];
      const beside: number[] = [];
      for (let other = from; other <= to; other++)
        if (other !== k && quality[gather[other]] > 0) beside.push(departures[gather[other]] / DEPARTURE_STEPS);
      take(gather[k], beside, to - from);
    }
  }
}

export const isAlike = (one: number, other: number): boolean => Math.abs(one - other) < NEIGHBOURS.periods;

const isBorneOut = (departure: number, beside: readonly number[], asked: number): boolean =>
  beside.filter((other) => isAlike(departure, other)).length >= NEIGHBOURS.share * asked;

/** The traces whose neighbours agree on a pick that they lack, in rising order, and its departure in periods. */
export function secondTries(geometry: Geometry, traces: Int32Array, picks: Departing): [number, number][] {
  const tries: [trace: number, departure: number][] = [];
  eachNeighbourhood(geometry, traces, picks, (trace, beside, asked) => {
    if (picks.quality[trace] > 0 && isBorneOut(picks.departures[trace] / DEPARTURE_STEPS, beside, asked)) return;
    if (beside.length > 0 && isBorneOut(median(beside), beside, asked)) tries.push([trace, median(beside)]);
  });
  return tries.sort((a, b) => a[0] - b[0]);
}

/** Deletes, in place, the weak picks of `traces` that their neighbours or their reciprocals speak against. */
export function dropUnsupported(geometry: Geometry, traces: Int32Array, picks: Departing): void {
  const { times, quality, departures } = picks;
  // Beside the shot a poor match comes from waves that overlap, not from noise.
  const near = NEIGHBOURS.each * jointStationsOf(geometry).spacing;
  const isWeak = (trace: number): boolean =>
    quality[trace] > 0 && quality[trace] < SURE_PICK && geometry.offset[trace] > near;
  // The qualities stay until all are judged, since they say which traces had picks.
  eachNeighbourhood(geometry, traces, picks, (trace, beside, asked) => {
    if (isWeak(trace) && !isBorneOut(departures[trace] / DEPARTURE_STEPS, beside, asked)) times[trace] = NaN;
  });
  eachReciprocal(geometry, traces, (one, other) => {
    const weaker = quality[one] < quality[other] ? one : other;
    const isFar = Math.abs(departures[one] - departures[other]) > RECIPROCAL_PERIODS * DEPARTURE_STEPS;
    if (isWeak(weaker) && isFar && Number.isFinite(times[one] + times[other])) times[weaker] = NaN;
  });
  for (const trace of traces) if (Number.isNaN(times[trace])) quality[trace] = 0;
}

/**
 * How many pairs of picks are reciprocal, and their typical difference in seconds. Of a large survey a part is judged.
 */
export function reciprocalMisfit(
  geometry: Geometry,
  times: Float32Array,
  upholes?: Float64Array,
): { pairs: number; misfit: number } {
  const { live, offset, stations } = geometry;
  const shots = (stations.source.count * MOST_JUDGED) / live.length;
  const picked = sharedFilter(live, (trace) => stations.source.ofTrace[trace] < shots && Number.isFinite(times[trace]));
  const [offsets, own] = [offset, times].map((values) => Float32Array.from(picked, (trace) => values[trace]));
  // A shot between two receivers gives the two offsets that differ a little, and a buried one skips its uphole time.
  const curve = meanCurve(offsets, own);
  const [knots, usual] = [curve.map((point) => point.offset), curve.map((point) => point.time)];
  const reduced = (trace: number): number =>
    times[trace] + (upholes?.[stations.source.ofTrace[trace]] || 0) - (interpolate(knots, usual, offset[trace]) || 0);
  const differences: number[] = [];
  eachReciprocal(geometry, picked, (one, other) => differences.push(reduced(one) - reduced(other)));
  return { pairs: differences.length, misfit: robustSize(differences) };
}
