import type { BySide } from '../survey.ts';

/** One end of a trace as the headers or a table give it, in metres and seconds. Many may become one station. */
export interface Points {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** Of the surface; the source or receiver lies `depth` below it. */
  readonly elevation: Float64Array;
  readonly depth: Float64Array;
  readonly uphole: Float64Array;
  readonly fieldStatic: Float64Array;
  /** The station number; 0 where there is none. */
  readonly number: Float64Array;
  readonly ids?: readonly string[];
  readonly lines?: readonly string[];
  /** Each trace's point, or -1. */
  readonly ofTrace: Int32Array;
}

/** Where every trace was recorded, before positions are gathered into stations. */
export interface Placement {
  readonly points: BySide<Points>;
  readonly unit: 'm' | 'ft';
  readonly projection?: string;
  /** The unit of the offset words, if many of them agree with the positions. */
  readonly offsetUnit?: 'm' | 'ft';
}
