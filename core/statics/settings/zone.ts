import { sharedFilter } from '../../base/arrays.ts';
import { endTime, type TimeAxis } from '../../signal/time-axis.ts';
import type { TraceSource } from '../../survey/traces/trace-source.ts';

/** The part of the gathers that a solve looks at, in the units of its parameters. What is absent sets no limit. */
export interface Zone {
  readonly windowStart?: number;
  readonly windowEnd?: number;
  readonly muteTime?: number;
  readonly muteVelocity?: number;
  readonly minOffset?: number;
  readonly maxOffset?: number;
}

export const ZONE_KEYS = ['windowStart', 'windowEnd', 'muteTime', 'muteVelocity', 'minOffset', 'maxOffset'] as const;

/** In seconds. */
export function muteEdge({ muteTime, muteVelocity }: Zone, offset: number): number {
  if (muteTime === undefined && muteVelocity === undefined) return -Infinity;
  return (muteTime ?? 0) / 1000 + offset / (muteVelocity ?? Infinity);
}

/** The traces within a zone's offsets. */
export function withinOffsets(source: TraceSource, { minOffset = 0, maxOffset = Infinity }: Zone): TraceSource {
  const { offset } = source.survey;
  if (minOffset === 0 && maxOffset === Infinity) return source;
  return {
    ...source,
    traces: sharedFilter(source.traces, (trace) => offset[trace] >= minOffset && offset[trace] <= maxOffset),
  };
}

/** An axis over a zone's window and `margin` seconds more each way, as far as `time` goes. */
export function windowAxis(time: TimeAxis, zone: Zone, margin = 0, interval = time.interval): TimeAxis {
  const start = Math.max(time.start, (zone.windowStart ?? -Infinity) / 1000 - margin);
  const end = Math.min(endTime(time), (zone.windowEnd ?? Infinity) / 1000 + margin);
  return { start, interval, samples: Math.floor((end - start) / interval + 1e-6) + 1 };
}
