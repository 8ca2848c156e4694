import { groupBy, type Groups } from '../../../base/arrays.ts';
import { clamp } from '../../../base/numbers.ts';
import { groupByBin, signedOffset } from '../../../survey/gathers.ts';
import { is3d, type Geometry } from '../../../survey/survey.ts';

export interface CellOptions {
  /** The side of a cell, in midpoint bins. */
  readonly bins: number;
  /** How many ranges of offset are kept apart; 1 stacks them all. */
  readonly offsetClasses: number;
  /** Vp / Vs for converted waves, and 1 otherwise. */
  readonly gamma: number;
}

/** The least and the greatest of a quantity, over the traces. */
type Range = readonly [number, number];

/** What a trace's cell is worked out from. Ranges of place are in whole cells, and that of offset in metres. */
interface Layout extends CellOptions {
  readonly along: Range;
  readonly across: Range;
  readonly offsets: Range;
}

/**
 * The grid that traces are stacked into, of `lines` by `sections * width` cells. On a line it runs along midpoint and
 * across offset. On a 3D survey it is the map, with a section for each class of offset.
 */
export interface Cells {
  readonly lines: number;
  readonly sections: number;
  readonly width: number;
  readonly layout: Layout;
  /** The traces nearest to each line. */
  readonly byLine: Groups;
}

type OfTrace = (trace: number) => number;

/** A trace's reflection point along one axis, in cells. */
function positionOf(
  { stations, bins }: Geometry,
  { gamma, bins: side }: CellOptions,
  axis: 'along' | 'across',
): OfTrace {
  const [sources, receivers] = [stations.source[axis], stations.receiver[axis]];
  const [sourceOf, receiverOf] = [stations.source.ofTrace, stations.receiver.ofTrace];
  const spacing = axis === 'along' ? bins.columnSpacing : bins.rowSpacing;
  return (trace) => {
    const point = (sources[sourceOf[trace]] + gamma * receivers[receiverOf[trace]]) / (1 + gamma);
    // Whole bins fall into one cell, not on the edge between two.
    return Math.fround((point / spacing - (side - 1) / 2) / side);
  };
}

/** By reciprocity both sides of a P-P spread see the same times, so only P-S offsets have a sign. */
function offsetOf(geometry: Geometry, { gamma }: CellOptions): OfTrace {
  return gamma === 1 ? (trace) => geometry.offset[trace] : (trace) => signedOffset(geometry, trace);
}

/** Gives each trace's place, in cells: along the lines, and across the width with its section's start added. */
export function placesIn(geometry: Geometry, layout: Layout): { line: OfTrace; across: OfTrace } {
  const [along, across] = (['along', 'across'] as const).map((axis): OfTrace => {
    const [[first, last], position] = [layout[axis], positionOf(geometry, layout, axis)];
    return (trace) => Math.fround(clamp(position(trace) - first, 0, last - first));
  });
  const [{ offsetClasses }, [low, high], offset] = [layout, layout.offsets, offsetOf(geometry, layout)];
  const classOf: OfTrace = (trace) =>
    Math.min(offsetClasses - 1, Math.floor((offsetClasses * (offset(trace) - low)) / (high - low || 1)));
  if (!is3d(geometry)) return { line: along, across: classOf };
  const width = layout.along[1] - layout.along[0] + 1;
  return { line: across, across: (trace) => classOf(trace) * width + along(trace) };
}

export function planCells(geometry: Geometry, traces: Int32Array, options: CellOptions): Cells {
  const rangeOf = (valueOf: OfTrace): Range => {
    let [low, high] = [Infinity, -Infinity];
    for (let k = 0; k < traces.length; k++) {
      const value = valueOf(traces[k]);
      if (value < low) low = value;
      if (value > high) high = value;
    }
    return [low, high];
  };
  const [along, across] = (['along', 'across'] as const).map((axis): Range => {
    const [low, high] = rangeOf(positionOf(geometry, options, axis));
    return [Math.round(low), Math.round(high)];
  });
  const layout = { ...options, along, across, offsets: rangeOf(offsetOf(geometry, options)) };
  const [columns, rows] = [along, across].map(([first, last]) => last - first + 1);
  const shape = is3d(geometry)
    ? { lines: rows, sections: options.offsetClasses, width: columns }
    : { lines: columns, sections: 1, width: options.offsetClasses };
  const { line } = placesIn(geometry, layout);
  // In the order of their bins, which is that of the store.
  const { members } = groupByBin(geometry.bins, traces);
  return { ...shape, layout, byLine: groupBy(members, (trace) => Math.round(line(trace)), shape.lines) };
}
