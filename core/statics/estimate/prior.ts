import { addTo, clamp } from '../../base/numbers.ts';
import type { BySide } from '../../survey/survey.ts';
import type { Statics } from '../decomposition/problem.ts';
import type { Polarities } from '../engine/polarity.ts';
import { LEAST_VARIANCE, type OctaveStatistics } from './octave-statistics.ts';
import type { Field } from './octaves.ts';

/** What is known beside the passes. */
export interface Expectation {
  /** The part of the starting statics that earlier solves found. What they left unresolved is still in doubt. */
  readonly solvedBefore?: Statics;
  /** One standard deviation of the starting statics, in seconds: the size of what is left to find. */
  readonly startUncertainty?: BySide<Float64Array>;
  /** As first breaks show them. */
  readonly polarities?: Polarities;
}

/** How large one side's statics are. */
export interface Prior {
  /** The variance of each octave, in seconds squared. */
  readonly found: number[];
  readonly expected: number[];
  /** 1 where the octaves fade as those of independent values do, and 0 where they fade half as fast. */
  readonly independence: number;
}

/** Neighbouring octaves overlap, so the variances of a field's octaves add up to this share of its own. */
export const OVERLAP = 0.4;
/** A random walk doubles its variance with every octave, and ground is no smoother than that. */
const FASTEST_GROWTH = 2;

/**
 * From the octaves of the statics. Up to `sureReach` metres they are as large as has been found. Longer octaves are
 * expected to go on growing or fading as those do, and to level off.
 */
export function priorOf(
  statistics: OctaveStatistics,
  octaves: readonly Field[],
  sureReach: number,
  { solvedBefore, startUncertainty }: Expectation,
): Prior {
  const { wavelengths, chance } = statistics.octaves;
  const before = solvedBefore && statistics.split(solvedBefore[statistics.side]);
  before?.forEach((field, octave) => addTo(field, octaves[octave]));
  const sure = Math.max(
    2,
    wavelengths.findLastIndex((wavelength) => wavelength <= sureReach),
  );
  // The first octave also holds what each station has of its own, and says little of the ground.
  const from = Math.max(1, sure - 2);
  const found = (before ?? octaves).map((field) => statistics.power(field) + LEAST_VARIANCE);
  const growth = clamp((found[sure] / found[from]) ** (1 / (sure - from)), chance, FASTEST_GROWTH);
  const unknown = startUncertainty ? statistics.mean(startUncertainty[statistics.side].map((value) => value ** 2)) : 0;
  const expected = found.map((power, octave) => {
    const continued = octave <= sure ? power : found[sure] * growth ** (2 - 2 ** (1 + sure - octave));
    return Math.max(continued, (OVERLAP * unknown) / found.length);
  });
  return { found, expected, independence: Math.max(0, 1 - ((2 * (growth - chance)) / (1 - chance)) ** 2) };
}
