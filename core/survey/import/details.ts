import { indexRange } from '../../base/arrays.ts';
import { extent } from '../../base/numbers.ts';
import { groupMeans } from '../binning/plan.ts';
import type { CdpPositions, StationDetails } from '../opened-survey.ts';
import type { Geometry } from '../survey.ts';
import type { Points } from './placement.ts';
import { RowSet } from './row-set.ts';
import type { GatheredStations } from './stations.ts';

function leastOf(values: ArrayLike<number>, groupOf: Int32Array, count: number): Float64Array {
  const least = new Float64Array(count).fill(Infinity);
  for (let k = 0; k < groupOf.length; k++)
    if (groupOf[k] >= 0 && values[k] < least[groupOf[k]]) least[groupOf[k]] = values[k];
  return least;
}

const areNames = (numbers: Float64Array): boolean => !numbers.includes(0) && new Set(numbers).size === numbers.length;

/** A table may give one name to two places, as when a station was moved. */
function madeUnique(ids: readonly string[]): string[] {
  const uses = new Map<string, number>();
  return ids.map((id) => {
    const use = (uses.get(id) ?? 0) + 1;
    uses.set(id, use);
    return use === 1 ? id : `${id}#${use}`;
  });
}

/**
 * Names and field data for the stations, in the given order, which `ofTrace` has by now. Without a table, a station is numbered by its point
 * number, or else by its first record, if those tell the stations apart; otherwise by its place in the order.
 */
export function detailsOf(
  points: Points,
  stations: GatheredStations,
  order: Int32Array,
  records?: Int32Array,
): StationDetails {
  const count = order.length;
  const ordered = (values: Float64Array): Float64Array => Float64Array.from(order, (station) => values[station]);
  const meanOf = (values: Float64Array): Float64Array => ordered(groupMeans(values, stations.ofPoint, count));
  const firstRecords = records && leastOf(records, stations.ofTrace, count);
  const measured = {
    ...(firstRecords && { records: Int32Array.from(firstRecords) }),
    depth: meanOf(points.depth),
    uphole: meanOf(points.uphole),
    fieldStatic: meanOf(points.fieldStatic),
  };
  const { ids, lines } = points;
  if (ids) {
    const firstPoint = new Int32Array(count);
    for (let k = ids.length - 1; k >= 0; k--) if (stations.ofPoint[k] >= 0) firstPoint[stations.ofPoint[k]] = k;
    const named = Array.from(order, (station) => firstPoint[station]);
    return {
      ...measured,
      ids: madeUnique(named.map((k) => ids[k])),
      lines: named.map((k) => lines?.[k] ?? ''),
      points: Float64Array.from(named, (k) => points.number[k]),
    };
  }
  const own = [ordered(leastOf(points.number, stations.ofPoint, count)), firstRecords].find(
    (numbers) => numbers && areNames(numbers),
  );
  const numbers = own ?? Float64Array.from(indexRange(1, count));
  const names = { ids: Array.from(numbers, String), lines: Array.from(numbers, () => ''), points: numbers };
  return { ...measured, ...names, ...((!own || own === firstRecords) && { numberedBy: own ? 'record' : 'count' }) };
}

export function cdpPositionsOf(
  { stations, live, midpointAlong, midpointAcross }: Geometry,
  cdp: Int32Array,
): CdpPositions {
  const { source, receiver } = stations;
  const distinct = new RowSet(1);
  const numbered = extent(cdp).some(Boolean) ? live : live.subarray(0, 0);
  const groupOf = (trace: number): number => {
    distinct.row[0] = cdp[trace];
    return distinct.add();
  };
  for (let k = 0; k < numbered.length; k++) groupOf(numbered[k]);
  const numbers = Int32Array.from(distinct.values);
  const order = indexRange(0, numbers.length).sort((a, b) => numbers[a] - numbers[b]);
  const [fold, x, y, along, across] = Array.from({ length: 5 }, () => new Float64Array(numbers.length));
  for (let k = 0; k < numbered.length; k++) {
    const trace = numbered[k];
    const group = groupOf(trace);
    fold[group]++;
    x[group] += (source.x[source.ofTrace[trace]] + receiver.x[receiver.ofTrace[trace]]) / 2;
    y[group] += (source.y[source.ofTrace[trace]] + receiver.y[receiver.ofTrace[trace]]) / 2;
    along[group] += midpointAlong[trace];
    across[group] += midpointAcross[trace];
  }
  const means = (sums: Float64Array): Float64Array => Float64Array.from(order, (group) => sums[group] / fold[group]);
  return {
    numbers: order.map((group) => numbers[group]),
    x: means(x),
    y: means(y),
    along: means(along),
    across: means(across),
  };
}
