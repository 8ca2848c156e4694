import type { VelocityField, VelocityFunction } from '../../core/moveout/velocity-field.ts';

/** Seconds and metres per second. */
export interface Pick {
  readonly time: number;
  readonly velocity: number;
}

export function picksOf(picked?: Omit<VelocityFunction, 'x' | 'y'>): Pick[] {
  return picked?.times.map((time, k) => ({ time, velocity: picked.velocities[k] })) ?? [];
}

/** The field with other picks for its function at `index`, or with a new function for -1. One with no picks goes. */
export function withPicks(
  field: VelocityField,
  index: number,
  place: { x: number; y: number },
  picks: readonly Pick[],
): VelocityField {
  const { x, y } = field[index] ?? place;
  const changed = picks.length
    ? [{ x, y, times: picks.map(({ time }) => time), velocities: picks.map(({ velocity }) => velocity) }]
    : [];
  return index < 0 ? [...field, ...changed] : field.toSpliced(index, 1, ...changed);
}

/** In order of time. It replaces any pick within `gap` seconds, since a time has only one velocity. */
export function addPick(picks: readonly Pick[], added: Pick, gap: number): Pick[] {
  return [...picks.filter(({ time }) => Math.abs(time - added.time) >= gap), added].sort((a, b) => a.time - b.time);
}

/** A pick stops `gap` seconds short of its neighbours, so that times keep rising. */
export function movePick(picks: readonly Pick[], index: number, to: Pick, gap: number): Pick[] {
  const earliest = (picks[index - 1]?.time ?? -Infinity) + gap;
  const latest = (picks[index + 1]?.time ?? Infinity) - gap;
  const time = earliest > latest ? picks[index].time : Math.min(latest, Math.max(earliest, to.time));
  return picks.with(index, { time, velocity: to.velocity });
}
