import type { TimeAxis } from '../../core/signal/time-axis.ts';

/** Traces to draw. Panels cache by identity, so keep the same object for the same samples. */
export interface SeismicData {
  /** Rows of `time.samples` values, end to end. */
  readonly samples: Float32Array;
  /** In seconds, or in metres for a depth section. */
  readonly time: TimeAxis;
}

/** Traces are drawn evenly spaced, and labelled with one value each. */
export interface TraceAxis {
  readonly title: string;
  readonly values: ArrayLike<number>;
  /** The traces to label; by default as many as there is room for. */
  readonly ticks?: readonly number[];
}

export interface SampleAxis {
  readonly title: string;
  readonly unit: string;
  /** Displayed units per unit of the data's axis. */
  readonly scale: number;
}

export const TIME_IN_MS: SampleAxis = { title: 'Time', unit: 'ms', scale: 1000 };

/** A place on a panel. Whole values of `trace` are the centres of the traces, counted from 0. */
export interface PanelPoint {
  readonly trace: number;
  readonly time: number;
}

export function traceCountOf({ samples, time }: SeismicData): number {
  return time.samples ? samples.length / time.samples : 0;
}

export function traceOf({ samples, time }: SeismicData, trace: number): Float32Array {
  return samples.subarray(trace * time.samples, (trace + 1) * time.samples);
}

/** `a` less `b`, for data of one shape. */
export function difference(a: SeismicData, b: SeismicData): SeismicData {
  return { time: a.time, samples: a.samples.map((value, k) => value - b.samples[k]) };
}
