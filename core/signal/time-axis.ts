export interface TimeAxis {
  readonly samples: number;
  /** Seconds between samples. */
  readonly interval: number;
  /** Time of the first sample, in seconds. */
  readonly start: number;
}

export function endTime(axis: TimeAxis): number {
  return axis.start + (axis.samples - 1) * axis.interval;
}

export function sameAxis(a: TimeAxis, b: TimeAxis): boolean {
  return a.samples === b.samples && a.interval === b.interval && a.start === b.start;
}
