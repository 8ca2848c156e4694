import { clamp } from '../../base/numbers.ts';
import { bySide, type BySide } from '../../survey/survey.ts';
import { addStatics, type Statics } from '../decomposition/problem.ts';
import { LEAST_VARIANCE, type Ground } from './ground.ts';

/** What is known beside the passes. */
export interface Expectation {
  /** The part of the starting statics that earlier solves found. What they left unresolved is still in doubt. */
  readonly solvedBefore?: Statics;
  /** One standard deviation of the starting statics, in seconds: the size of what is left to find. */
  readonly startUncertainty?: BySide<Float64Array>;
}

/** The variance of an octave of the statics, in seconds squared. */
export interface Prior {
  readonly found: number;
  readonly expected: number;
  /** 1 where the octaves of both sides fade as those of independent values do, and 0 where they fade half as fast. */
  readonly independence: number;
}

/** Neighbouring octaves overlap, so the variances of a field's octaves add up to this share of its own. */
export const OVERLAP = 0.4;
/** A random walk doubles its variance with every octave, and ground is no smoother than that. */
const FASTEST_GROWTH = 2;

/**
 * How large each octave of the statics is. Up to `sureReach` metres that is what has been found. Longer octaves are
 * expected to go on growing or fading as those do, and to level off.
 */
export function priorsOf(
  ground: Ground,
  statics: Statics,
  sureReach: number,
  { solvedBefore, startUncertainty }: Expectation,
): BySide<Prior[]> {
  const { wavelengths, chance } = ground.octaves;
  const octaves = ground.split(solvedBefore ? addStatics(statics, solvedBefore) : statics);
  const sure = Math.max(
    2,
    wavelengths.findLastIndex((wavelength) => wavelength <= sureReach),
  );
  // The first octave also holds what each station has of its own, and says little of the ground.
  const from = Math.max(1, sure - 2);
  const powers = bySide((side) => octaves.map((fields) => ground.power(side, fields[side]) + LEAST_VARIANCE));
  const growth = bySide((side) =>
    clamp((powers[side][sure] / powers[side][from]) ** (1 / (sure - from)), chance, FASTEST_GROWTH),
  );
  const independence = Math.max(0, 1 - ((2 * (Math.max(growth.source, growth.receiver) - chance)) / (1 - chance)) ** 2);
  return bySide((side) => {
    const unknown = startUncertainty
      ? ground.mean(
          side,
          startUncertainty[side].map((value) => value ** 2),
        )
      : 0;
    return powers[side].map((found, octave) => {
      const continued = octave <= sure ? found : powers[side][sure] * growth[side] ** (2 - 2 ** (1 + sure - octave));
      return { found, expected: Math.max(continued, (OVERLAP * unknown) / octaves.length), independence };
    });
  });
}
