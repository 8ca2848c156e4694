import { extent, interpolate } from '../../core/base/numbers.ts';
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

/** A function is kept to within this share of its velocity. */
const TOLERANCE = 0.01;

/** The fewest of a function's samples that draw it: the worst miss is added until none is too large. */
export function simplified(samples: readonly Pick[]): Pick[] {
  if (samples.length < 3) return [...samples];
  const [first, last] = [samples[0], samples.at(-1)!];
  const misses = samples.map(({ time, velocity }) =>
    Math.abs(interpolate([first.time, last.time], [first.velocity, last.velocity], time) / velocity - 1),
  );
  const worst = misses.indexOf(extent(misses)[1]);
  if (misses[worst] <= TOLERANCE) return [first, last];
  return [...simplified(samples.slice(0, worst + 1)), ...simplified(samples.slice(worst)).slice(1)];
}

/** Dix's velocity of the layer above each pick; NaN where the picks fall too fast to have one. */
export function intervalsOf(picks: readonly Pick[]): Pick[] {
  return picks.map(({ time, velocity }, k) => {
    const above = picks[k - 1] ?? { time: 0, velocity };
    return {
      time,
      velocity:
        k === 0 ? velocity : Math.sqrt((velocity ** 2 * time - above.velocity ** 2 * above.time) / (time - above.time)),
    };
  });
}
