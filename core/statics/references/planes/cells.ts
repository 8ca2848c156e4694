import { groupBy, sharedArray, type Groups } from '../../../base/arrays.ts';
import { clamp, extent } from '../../../base/numbers.ts';
import { is3d, type Geometry } from '../../../survey/survey.ts';
import type { GridShape } from './filter.ts';

export interface CellOptions {
  /** The side of a cell, in midpoint bins. */
  readonly bins: number;
  /** How many ranges of offset are kept apart; 1 stacks them all. */
  readonly offsetClasses: number;
  /** Vp / Vs for converted waves, and 1 otherwise. */
  readonly gamma: number;
}

/**
 * The grid that traces are stacked into. On a line it runs along midpoint and across offset. On a 3D survey it is the
 * map, with a section for each class of offset.
 */
export interface Cells extends GridShape {
  /** Each trace's place, in cells: along the lines, and across the width with its section's start added. */
  readonly line: Float32Array;
  readonly across: Float32Array;
  /** The traces nearest to each line. */
  readonly byLine: Groups;
}

export function planCells(geometry: Geometry, traces: Int32Array, options: CellOptions): Cells {
  const { bins, offset, traceCount } = geometry;
  const { source, receiver } = geometry.stations;
  const { offsetClasses, gamma } = options;
  const areal = is3d(geometry);
  const positions = (axis: 'along' | 'across', spacing: number): { places: Float32Array; count: number } => {
    const places = Float32Array.from(traces, (trace) => {
      const point =
        (source[axis][source.ofTrace[trace]] + gamma * receiver[axis][receiver.ofTrace[trace]]) / (1 + gamma);
      // Whole bins fall into one cell, not on the edge between two.
      return (point / spacing - (options.bins - 1) / 2) / options.bins;
    });
    const [first, last] = extent(places).map(Math.round);
    return { places: places.map((place) => clamp(place - first, 0, last - first)), count: last - first + 1 };
  };
  // By reciprocity both sides of a P-P spread see the same times.
  const keys = Float32Array.from(traces, (trace) => {
    const backwards = receiver.along[receiver.ofTrace[trace]] < source.along[source.ofTrace[trace]];
    return (gamma !== 1 && !areal && backwards ? -1 : 1) * offset[trace];
  });
  const [low, high] = extent(keys);
  const classOf = (k: number): number =>
    Math.min(offsetClasses - 1, Math.floor((offsetClasses * (keys[k] - low)) / (high - low || 1)));
  const along = positions('along', bins.columnSpacing);
  const lines = areal ? positions('across', bins.rowSpacing) : along;
  const cells = {
    lines: lines.count,
    sections: areal ? offsetClasses : 1,
    width: areal ? along.count : offsetClasses,
    line: sharedArray(Float32Array, traceCount),
    across: sharedArray(Float32Array, traceCount),
  };
  const nearestLine = new Int32Array(traceCount);
  traces.forEach((trace, k) => {
    cells.line[trace] = lines.places[k];
    cells.across[trace] = areal ? classOf(k) * along.count + along.places[k] : classOf(k);
    nearestLine[trace] = Math.round(lines.places[k]);
  });
  // In the order of their bins, which is that of the store.
  const sorted = groupBy(traces, bins.ofTrace, bins.rows * bins.columns).members;
  return { ...cells, byLine: groupBy(sorted, nearestLine, lines.count) };
}
