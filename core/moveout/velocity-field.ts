/** Rms velocity against zero-offset time at one map position. */
export interface VelocityFunction {
  readonly x: number;
  readonly y: number;
  /** Two-way seconds, rising. */
  readonly times: readonly number[];
  /** Metres per second. */
  readonly velocities: readonly number[];
}

/** At least one function. Plain data: it is stored as JSON, and passed to tasks. */
export type VelocityField = readonly VelocityFunction[];

export function constantVelocity(metresPerSecond: number): VelocityField {
  return [{ x: 0, y: 0, times: [0], velocities: [metresPerSecond] }];
}
