import { clamp, interpolate } from '../base/numbers.ts';

/** A top mute after NMO, as picked: straight from the origin through each point, and on beyond the last. */
export interface StackMute {
  /** Metres, rising. There is at least one. */
  readonly offsets: readonly number[];
  /** Seconds of zero-offset time, above which a trace is muted. */
  readonly times: readonly number[];
}

/** Samples over which a mute fades out. */
const TAPER = 6;

export function muteTime(mute: StackMute, offset: number): number {
  const [offsets, times] =
    mute.offsets[0] > 0
      ? [
          [0, ...mute.offsets],
          [0, ...mute.times],
        ]
      : [mute.offsets, mute.times];
  const last = offsets.length - 1;
  const slope = last > 0 ? (times[last] - times[last - 1]) / (offsets[last] - offsets[last - 1]) : 0;
  return interpolate(offsets, times, offset) + Math.max(0, slope) * Math.max(0, offset - offsets[last]);
}

/** Zeroes the values up to a place that is counted in samples, and fades them in after it. */
export function muteAbove(values: Float32Array, place: number): void {
  for (let k = 0; k < values.length && k < place + TAPER; k++) values[k] *= clamp((k - place) / TAPER, 0, 1);
}
