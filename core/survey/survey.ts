import type { TraceFile } from '../formats/trace-file.ts';
import type { TimeAxis } from '../signal/time-axis.ts';

export const SIDES = ['source', 'receiver'] as const;
export type Side = (typeof SIDES)[number];
export type BySide<Value> = Readonly<Record<Side, Value>>;

export function bySide<Value>(make: (side: Side) => Value): BySide<Value> {
  return { source: make('source'), receiver: make('receiver') };
}

/** The distinct places of one side, in metres, ordered by place and never by the order of the traces. */
export interface Stations {
  readonly count: number;
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** Elevation of the source or receiver itself, up positive. */
  readonly z: Float64Array;
  /** Position in the frame of the bins: along the fitted line or the grid's columns, and across. */
  readonly along: Float64Array;
  readonly across: Float64Array;
  /** Each trace's station; -1 for a trace that has none, which is then not live. */
  readonly ofTrace: Int32Array;
}

/**
 * Midpoint bins. A 2D line, straight or crooked, is one row that follows a fitted curve. Bin `row * columns + column`
 * is centred at along = column * columnSpacing, across = row * rowSpacing.
 */
export interface Bins {
  readonly columns: number;
  readonly rows: number;
  /** Metres. On a 2D line the two are equal. */
  readonly columnSpacing: number;
  readonly rowSpacing: number;
  /** Map position of each bin's centre. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** Each bin's numbers, where the trace headers give it any. Read them with `binNumber`. */
  readonly numbers?: Readonly<Partial<Record<'cdp' | 'inline' | 'crossline', Int32Array>>>;
  /** Each trace's bin; -1 for a trace that is not live. */
  readonly ofTrace: Int32Array;
}

/** Where every trace was recorded. Its arrays are in shared memory, so passing it to a task costs nothing. */
export interface Geometry {
  readonly traceCount: number;
  readonly stations: BySide<Stations>;
  readonly bins: Bins;
  /** The traces that processing uses, in rising order: not dead, not auxiliary, and with both stations. */
  readonly live: Int32Array;
  /** Each trace's horizontal distance from source to receiver, in metres. */
  readonly offset: Float32Array;
  /** Each trace's midpoint in the frame of the bins, in metres. */
  readonly midpointAlong: Float32Array;
  readonly midpointAcross: Float32Array;
  /** For traces that were exported with datum statics applied: the elevation that each station is on already. */
  readonly appliedDatum?: BySide<Float64Array>;
}

/** A geometry and the files that hold its traces, numbered through the files in order. Plain data, fit for tasks. */
export interface Survey extends Geometry {
  readonly files: readonly TraceFile[];
  /** The axis that all traces are read on. It spans the earliest and the latest. */
  readonly time: TimeAxis;
  /** Only where recording delays differ: the time of each trace's first sample in its file, in seconds. */
  readonly delays?: Float64Array;
}

export function is3d(geometry: Geometry): boolean {
  return geometry.bins.rows > 1;
}
