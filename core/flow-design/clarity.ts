// The one measure that a flow is designed by.
import { mean, smoothed, sum } from '../base/numbers.ts';
import { FREQUENCIES, type StackSpectra } from './stack-spectra.ts';

/**
 * Under this share of the power, the amplitude of signal is taken to fall in proportion, so that chance counts little.
 */
const FAINT = 0.2;
/** Waves from the shot have several speeds, so one straight line finds only about half of them. */
const LINEAR_WEIGHT = 2;
/** In one gather, noise gives a signal of about 0.6 of the total, either way. */
const CHANCE = { usual: 0.6, strict: 1.5 };
/**
 * Reflectivity in well logs is blue: its amplitude rises about as the root of frequency. These have a mean square of 1.
 */
const BLUE = new Float64Array(FREQUENCIES).map((_, k) => Math.sqrt((2 * k) / (FREQUENCIES - 1)));
const POWERS = ['signal', 'guided', 'surface', 'total'] as const;

type Pool = Record<(typeof POWERS)[number], Float64Array> & { readonly gathers: number };

/** The sums over gathers; with a `sign` of -1, what is left of a pool without them. */
function pooled(gathers: readonly StackSpectra[], from?: Pool, sign = 1): Pool {
  const [signal, guided, surface, total] = POWERS.map((key) => {
    const sums = from?.[key].slice() ?? new Float64Array(gathers[0]?.[key].length ?? 0);
    for (const { [key]: own } of gathers) for (let cell = 0; cell < sums.length; cell++) sums[cell] += sign * own[cell];
    return sums;
  });
  return { signal, guided, surface, total, gathers: (from?.gathers ?? 0) + sign * gathers.length };
}

/**
 * How well stacks would correlate with a reflectivity that is blue and even in time. Over N cells of time and
 * frequency,
 *
 *     reflected = signal - 2 max(guided, surface) - chance total / sqrt(gathers),  and no less than 0
 *     clarity = sum of blue reflected / sqrt(reflected + FAINT total) / sqrt(N sum of total).
 *
 * Noise lowers it. So does a narrow band, an uneven gain, or a mute that takes reflections, so it cannot be raised by
 * keeping only the strongest event.
 */
function clarityOfPool(pool: Pool, chance = CHANCE.usual): number {
  const [signal, guided, surface, total] = POWERS.map((key) => smoothed(pool[key]));
  let amplitude = 0;
  for (let cell = 0; cell < total.length; cell++) {
    const doubt =
      LINEAR_WEIGHT * Math.max(0, guided[cell], surface[cell]) + (chance * total[cell]) / Math.sqrt(pool.gathers);
    const reflected = signal[cell] - doubt;
    if (reflected > 0 && total[cell] > 0)
      amplitude += (BLUE[cell % FREQUENCIES] * reflected) / Math.sqrt(reflected + FAINT * total[cell]);
  }
  return amplitude / Math.sqrt(total.length * sum(total)) || 0;
}

export function clarityOf(gathers: readonly StackSpectra[]): number {
  return clarityOfPool(pooled(gathers));
}

/** The clarity that is left of the cells that noise would very seldom make. */
export function sureClarityOf(gathers: readonly StackSpectra[]): number {
  return clarityOfPool(pooled(gathers), CHANCE.strict);
}

/** Both are shares of the clarity after. */
export interface Gain {
  readonly rise: number;
  readonly error: number;
}

/** The rise from one flow to another on the same gathers, with its standard error by the jackknife. */
export function gainOf(before: readonly StackSpectra[], after: readonly StackSpectra[]): Gain {
  const [was, is] = [pooled(before), pooled(after)];
  const scale = clarityOfPool(is) || 1;
  const rises = after.map(
    (_, k) => clarityOfPool(pooled([after[k]], is, -1)) - clarityOfPool(pooled([before[k]], was, -1)),
  );
  const level = mean(rises);
  const variance = (rises.length - 1) * mean(rises.map((rise) => (rise - level) ** 2));
  return { rise: (clarityOfPool(is) - clarityOfPool(was)) / scale, error: Math.sqrt(Math.max(0, variance)) / scale };
}
