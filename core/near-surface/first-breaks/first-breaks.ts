import { crc32 } from 'node:zlib';
import { spans } from '../../base/job.ts';

/** A survey's first arrivals, with an entry per trace. */
export interface FirstBreaks {
  /** The onset as recorded, before any static, in seconds; for a zero-phase source, the peak. NaN for no pick. */
  readonly times: Float32Array;
  /** From 0 to 1: the share of the energy around the pick that the mean first arrival explains. 1 for a user's. */
  readonly quality: Float32Array;
  /** 1 where the user made, moved or deleted the pick. Picking again leaves these alone. */
  readonly edited: Uint8Array;
  /** Of the first arrivals, in seconds. It sets the scale of every tolerance. */
  readonly period: number;
  readonly zeroPhase: boolean;
  /** Where the user asked for picks to lie instead. */
  readonly snap?: 'peak' | 'trough';
}

export function checksumOf({ times }: FirstBreaks): number {
  // NaN has many bit patterns.
  return spans(times.length, 2 ** 20).reduce(
    (sum, { first, count }) =>
      crc32(
        times.subarray(first, first + count).map((time) => time || 0),
        sum,
      ),
    0,
  );
}

/** Changes `picks` in place to those that the user made in `earlier`. */
export function withEdits(picks: FirstBreaks, earlier?: FirstBreaks): FirstBreaks {
  earlier?.edited.forEach((isEdited, trace) => isEdited && setPick(picks, trace, earlier.times[trace]));
  return picks;
}

/** Makes a pick the user's own, in place. NaN deletes it. */
export function setPick({ times, quality, edited }: FirstBreaks, trace: number, time: number): void {
  times[trace] = time;
  quality[trace] = Number.isNaN(time) ? 0 : 1;
  edited[trace] = 1;
}

/** One pick of a file. */
export interface PickRow {
  /** Counted from 1. */
  readonly line: number;
  /** Counted from 0; -1 if the survey has none for it. */
  readonly trace: number;
  readonly time: number;
  readonly quality: number;
  readonly edited: boolean;
}
