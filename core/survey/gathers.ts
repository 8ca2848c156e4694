import { groupBy, indexRange, membersOf, type Groups } from '../base/arrays.ts';
import { is3d, type Geometry } from './survey.ts';

/** An inline is a row of bins, and a crossline a column. */
export const GATHER_KINDS = ['source', 'receiver', 'cmp', 'offset', 'inline', 'crossline'] as const;
export type GatherKind = (typeof GATHER_KINDS)[number];

/** The live traces of a survey, sorted into gathers of one kind. Keep it to step from gather to gather. */
export interface GatherIndex {
  readonly kind: GatherKind;
  /** Gathers are numbered as the stations, bins, offset classes, rows or columns are. Some may be empty. */
  readonly count: number;
  readonly groups: Groups;
}

/** On a line, negative where the receiver lies behind the source; on a grid, never negative. */
export function signedOffset(geometry: Geometry, trace: number): number {
  const { source, receiver } = geometry.stations;
  const isBehind = !is3d(geometry) && receiver.along[receiver.ofTrace[trace]] < source.along[source.ofTrace[trace]];
  return isBehind ? -geometry.offset[trace] : geometry.offset[trace];
}

/** Offset class k holds the offsets nearest to k times this: the receiver interval of a regular line. */
export function offsetClassWidth({ bins }: Geometry): number {
  return 2 * bins.columnSpacing;
}

function keysOf(geometry: Geometry, kind: GatherKind): { keyOf: Int32Array; count: number } {
  const { stations, bins, offset, live } = geometry;
  if (kind === 'source' || kind === 'receiver') return { keyOf: stations[kind].ofTrace, count: stations[kind].count };
  if (kind === 'cmp') return { keyOf: bins.ofTrace, count: bins.columns * bins.rows };
  const width = offsetClassWidth(geometry);
  const keyOf = new Int32Array(offset.length);
  let count = { inline: bins.rows, crossline: bins.columns, offset: 0 }[kind];
  for (let k = 0; k < live.length; k++) {
    const trace = live[k];
    // Shots between receivers put offsets on the edges of the classes, where rounding must not scatter them.
    if (kind === 'offset') keyOf[trace] = Math.round(offset[trace] / width - 0.01);
    else
      keyOf[trace] =
        kind === 'inline' ? Math.floor(bins.ofTrace[trace] / bins.columns) : bins.ofTrace[trace] % bins.columns;
    count = Math.max(count, keyOf[trace] + 1);
  }
  return { keyOf, count };
}

export function gatherIndex(geometry: Geometry, kind: GatherKind): GatherIndex {
  const { keyOf, count } = keysOf(geometry, kind);
  return { kind, count, groups: groupBy(geometry.live, keyOf, count) };
}

/** The traces of one gather in the order of display: by the other station, by offset, or by bin and then offset. */
export function gatherTraces(geometry: Geometry, { kind, groups }: GatherIndex, gather: number): Int32Array {
  const { stations, bins, offset } = geometry;
  const members = membersOf(groups, gather);
  const first =
    kind === 'source' ? stations.receiver.ofTrace : kind === 'receiver' ? stations.source.ofTrace : bins.ofTrace;
  return members
    .slice()
    .sort(
      (a, b) => first[a] - first[b] || offset[a] - offset[b] || stations.source.ofTrace[a] - stations.source.ofTrace[b],
    );
}

/** The numbers of the gathers that hold any trace. */
export function filledGathers({ count, groups }: GatherIndex): Int32Array {
  return indexRange(0, count).filter((gather) => groups.starts[gather + 1] > groups.starts[gather]);
}
