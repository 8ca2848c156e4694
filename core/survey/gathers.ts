import { groupBy, indexRange, type Groups } from '../base/arrays.ts';
import { is3d, type Bins, type Geometry } from './survey.ts';

export const GATHER_KINDS = ['source', 'receiver', 'cmp'] as const;
export type GatherKind = (typeof GATHER_KINDS)[number];

/** The live traces of a survey, sorted into gathers of one kind. Keep it to step from gather to gather. */
export interface GatherIndex {
  readonly kind: GatherKind;
  /** Gathers are numbered as the stations or the bins are. Some may be empty. */
  readonly count: number;
  readonly groups: Groups;
}

/** On a line, negative where the receiver lies behind the source; on a grid, never negative. */
export function signedOffset(geometry: Geometry, trace: number): number {
  const { source, receiver } = geometry.stations;
  const isBehind = !is3d(geometry) && receiver.along[receiver.ofTrace[trace]] < source.along[source.ofTrace[trace]];
  return isBehind ? -geometry.offset[trace] : geometry.offset[trace];
}

const binned = new WeakMap<Int32Array, { ofTrace: Int32Array; groups: Groups }>();

/** The traces of each bin. Every pass of a solve asks for them, so they are kept for as long as `traces` is. */
export function groupByBin({ columns, rows, ofTrace }: Bins, traces: Int32Array): Groups {
  if (binned.get(traces)?.ofTrace !== ofTrace)
    binned.set(traces, { ofTrace, groups: groupBy(traces, ofTrace, columns * rows) });
  return binned.get(traces)!.groups;
}

/** How many of the traces each bin holds, for the bins that hold any. */
export function foldsOf(bins: Bins, traces: Int32Array): Int32Array {
  const { starts } = groupByBin(bins, traces);
  return starts
    .subarray(1)
    .map((end, bin) => end - starts[bin])
    .filter(Boolean);
}

export function gatherIndex({ stations, bins, live }: Geometry, kind: GatherKind): GatherIndex {
  if (kind === 'cmp') return { kind, count: bins.columns * bins.rows, groups: groupByBin(bins, live) };
  const { ofTrace, count } = stations[kind];
  return { kind, count, groups: groupBy(live, ofTrace, count) };
}

/** The numbers of the gathers that hold any trace. */
export function filledGathers({ count, groups }: GatherIndex): Int32Array {
  return indexRange(0, count).filter((gather) => groups.starts[gather + 1] > groups.starts[gather]);
}
