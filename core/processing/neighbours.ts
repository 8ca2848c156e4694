// The traces beside a trace in its shot gather, along its line of receivers.
import { groupBy, membersOf, sharedArray, type Groups } from '../base/arrays.ts';
import { median } from '../base/numbers.ts';
import type { TraceBlock } from '../kernels/block.ts';
import { tracePolarity, type Corrections } from '../survey/corrections.ts';
import { is3d, type Geometry, type Stations } from '../survey/survey.ts';

export interface Spread {
  readonly shots: Groups;
  /** Each receiver's neighbour on its line; -1 at an end or a gap. */
  readonly next: Int32Array;
  readonly previous: Int32Array;
  /** The usual distance between neighbours, in metres. */
  readonly spacing: number;
  /** For the polarity of the traces. */
  readonly corrections?: Corrections;
}

export interface Neighbourhood {
  /** The traces of a batch and their neighbours, as the steps before leave them. */
  readonly block: TraceBlock;
  readonly spacing: number;
  /** The row of `block` that lies `step` receivers from a row of the batch; -1 if there is none. */
  rowAt(row: number, step: number): number;
  /** 1, or -1 where that trace's polarity is to be flipped and this one's is not, or the reverse. */
  signAt(row: number, step: number): number;
}

/** A distance that is off the usual one by more than this share is a gap, or a change of spacing. */
const TOLERANCE = 0.35;

/** For each receiver, the nearest that lies ahead of it on an axis, within 45 degrees. */
function nearestAhead(receivers: Stations, axis: 'along' | 'across'): { next: Int32Array; distances: Float64Array } {
  const [ahead, aside] = [receivers[axis], receivers[axis === 'along' ? 'across' : 'along']];
  const order = Int32Array.from(ahead.keys()).sort((a, b) => ahead[a] - ahead[b]);
  const next = sharedArray(Int32Array, receivers.count).fill(-1);
  const distances = new Float64Array(receivers.count).fill(Number.MAX_VALUE);
  order.forEach((own, place) => {
    for (let k = place + 1; k < order.length && ahead[order[k]] - ahead[own] < distances[own]; k++) {
      const [forward, sideways] = [ahead[order[k]] - ahead[own], Math.abs(aside[order[k]] - aside[own])];
      const distance = forward > sideways ? Math.sqrt(forward ** 2 + sideways ** 2) : Infinity;
      if (distance < distances[own]) [next[own], distances[own]] = [order[k], distance];
    }
  });
  return { next, distances };
}

/** Lines of receivers run along the axis on which they lie closest. */
export function receiverLines(geometry: Geometry): Pick<Spread, 'next' | 'previous' | 'spacing'> {
  const { receiver } = geometry.stations;
  const [{ next, distances, spacing }] = (is3d(geometry) ? (['along', 'across'] as const) : (['along'] as const))
    .map((axis) => nearestAhead(receiver, axis))
    .map((links) => ({ ...links, spacing: median(links.distances) }))
    .sort((a, b) => a.spacing - b.spacing);
  const previous = sharedArray(Int32Array, receiver.count).fill(-1);
  next.forEach((other, own) => {
    if (other >= 0 && Math.abs(distances[own] / spacing - 1) <= TOLERANCE) previous[other] = own;
    else next[own] = -1;
  });
  return { next, previous, spacing };
}

export function spreadOf(geometry: Geometry, traces: Int32Array, corrections?: Corrections): Spread {
  const { ofTrace, count } = geometry.stations.source;
  return { ...receiverLines(geometry), shots: groupBy(traces, ofTrace, count), corrections };
}

/** The traces within `reach` receivers of each given one, which `read` turns into a block. */
export function neighbourhoodOf(
  geometry: Geometry,
  { shots, next, previous, spacing, corrections }: Spread,
  traces: Int32Array,
  reach: number,
  read: (traces: Int32Array) => TraceBlock,
): Neighbourhood {
  const [sourceOf, receiverOf] = [geometry.stations.source.ofTrace, geometry.stations.receiver.ofTrace];
  const width = 2 * reach + 1;
  const table = new Int32Array(traces.length * width).fill(-1);
  const placeOf = new Int32Array(next.length).fill(-1);
  traces.forEach((trace, row) => {
    const middle = row * width + reach;
    for (const [links, direction] of [
      [next, 1],
      [previous, -1],
    ] as const) {
      for (let step = 1, at = links[receiverOf[trace]]; step <= reach && at >= 0; step++, at = links[at])
        placeOf[at] = middle + direction * step;
    }
    const members = sourceOf[trace] < 0 ? [] : membersOf(shots, sourceOf[trace]);
    for (let k = 0; k < members.length; k++) {
      const place = placeOf[receiverOf[members[k]]];
      // A shot that was repeated has a trace of each record there, and the nearest in the file is of this one.
      const isNearer = table[place] < 0 || Math.abs(members[k] - trace) < Math.abs(table[place] - trace);
      if (place >= row * width && isNearer) table[place] = members[k];
    }
    table[middle] = trace;
  });
  const wanted = Int32Array.from(new Set(table.filter((trace) => trace >= 0))).sort();
  const rowOfTrace = new Map(Array.from(wanted, (trace, row) => [trace, row]));
  const traceAt = (row: number, step: number): number => table[row * width + reach + step];
  const signOf = (trace: number): number => (corrections && tracePolarity(geometry, corrections, trace)) || 1;
  return {
    block: read(wanted),
    spacing,
    rowAt: (row, step) => rowOfTrace.get(traceAt(row, step)) ?? -1,
    signAt: (row, step) => signOf(traceAt(row, step)) * signOf(traces[row]),
  };
}
