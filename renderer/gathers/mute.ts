/** The solve's mute parameters: samples before `muteTime` (ms) plus offset over `muteVelocity` (m/s) are zeroed. */
export interface Mute {
  readonly muteTime?: number;
  readonly muteVelocity?: number;
}

/** Metres and seconds. */
export interface MutePoint {
  readonly offset: number;
  readonly time: number;
}

export function muteAt({ muteTime = 0, muteVelocity = Infinity }: Mute, offset: number): number {
  return muteTime / 1000 + Math.abs(offset) / muteVelocity;
}

/** To four figures, since it is shown in the solve's form. */
export function tidy(value: number): number {
  return Number(value.toPrecision(4));
}

/** The mute through a point that was moved and one that stays. It is level where it would rise with offset. */
export function muteThrough(moved: MutePoint, fixed: MutePoint): Mute {
  const slowness = (moved.time - fixed.time) / (moved.offset - fixed.offset);
  if (!(slowness > 1e-9 && slowness < Infinity)) return { muteTime: tidy(1000 * moved.time), muteVelocity: undefined };
  return { muteTime: Math.round(1e4 * (moved.time - slowness * moved.offset)) / 10, muteVelocity: tidy(1 / slowness) };
}
