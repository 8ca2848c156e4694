import { clamp, sum } from '../../base/numbers.ts';
import { bySide, SIDES, type BySide, type Side } from '../../survey/survey.ts';
import { OTHER_SIDE, type Statics } from '../decomposition/problem.ts';
import type { Variances } from '../solution.ts';
import type { Ground } from './ground.ts';
import type { Field } from './octaves.ts';
import { OVERLAP, priorsOf, type Expectation } from './prior.ts';

/** What a reference can show of the statics. */
export interface Sight {
  /** The wavelength in metres at which it follows half of a static, and so hides it. */
  readonly reach: number;
  /** That of local planes, which assume nothing of the geology. */
  readonly sureReach: number;
  /** How well it fits the traces, as a share of how well local planes do: 1 at most. */
  readonly fit: number;
  /** The rms change of the traces, in seconds, that wide planes would still have made had they gone on. */
  readonly unsettled?: number;
  /** The `fit` of the last wide planes. */
  readonly wideFit?: number;
}

/** What a pass has measured, in seconds. */
export interface Measurement extends Sight {
  /** The change that each station asks for. */
  readonly lags: Statics;
  /** Samples of the error in `lags`. */
  readonly conflicts: readonly Statics[];
}

/** What is known of the statics. */
export interface Estimate {
  readonly statics: Statics;
  /** The error of the best measurement of each octave so far. Absent before the first. */
  readonly measured?: Variances;
}

/** Wide planes that fit only this share as well as local ones are no match for the geology. */
export const LEAST_FIT = 0.9;
/** Planes that fit worse miss geology that both halves share, so their error is the conflicts' over up to this power of their fit. */
const MISFIT_POWER = 8;
/** An octave is allowed the first multiple of its expected variance. Past the second, it is taken for geology. */
const [ALLOWED, IMPLAUSIBLE] = [2, 6];
/** Likeness is kept under this, so that one side never speaks for the other altogether. */
const MOST_LIKENESS = 0.95;

/** The share of a static of some wavelength that shows in the lags against a reference. */
function response(wavelength: number, reach: number): number {
  return 1 / (1 + (wavelength / reach) ** 2);
}

/** From 0 for planes that fit as well as local ones, to 1 for those that are no match. */
function misfitOf(fit: number): number {
  return Math.min(1, (1 - fit) / (1 - LEAST_FIT));
}

/** One side's part in one octave. */
interface Part {
  readonly present: Field;
  readonly lags: Field;
  /** The variance of the lags' error, as the conflicts show it. */
  readonly shown: Field;
  readonly measured?: Float64Array;
  readonly expected: number;
}

/** A part as `values = signal + noise`, with their variances. `held` is what stays of the present statics besides. */
interface Model {
  readonly values: Field;
  readonly held: Field;
  readonly power: number;
  readonly signal: number;
  readonly noise: Field;
  /** The typical variance of the noise. */
  readonly level: number;
  readonly measured: Float64Array;
}

function modelOf(ground: Ground, side: Side, wavelength: number, { reach, sureReach, fit }: Sight, part: Part): Model {
  const { present, lags, measured } = part;
  const [isWide, seen, beyond] = [reach > sureReach, response(wavelength, reach), 1 - response(wavelength, sureReach)];
  const misfit = misfitOf(fit);
  const shown = part.shown.map((variance) => variance / fit ** (MISFIT_POWER * misfit));
  const error = ground.typical(side, ground.at(side, shown));
  const best = measured ? ground.typical(side, measured) : 1;
  // After the climb, each reference keeps to the wavelengths that it shows best.
  const say = isWide ? 1 - (1 - beyond) * misfit ** 2 : measured ? seen : 1;
  // The share of the present statics that is weighed afresh.
  const renewed = isWide ? (beyond * seen * best) / (best + error / seen ** 2) : seen;
  const values = lags.map((lag, k) => say * lag + renewed * present[k]);
  const power = ground.power(side, values);
  const agreed = Math.max(0, power - say ** 2 * error);
  // More than the statics could be is geology that both halves share.
  const expected = isWide && wavelength > sureReach ? part.expected : Infinity;
  const whole = ground.power(
    side,
    lags.map((lag, k) => lag + present[k]),
  );
  const geology = agreed * (1 - Math.min(1, (IMPLAUSIBLE * expected) / whole) ** 2);
  const hidden = Math.max(0, ground.power(side, lags) - error - geology) * (1 / seen - 1) ** 2;
  const errorOf = (variance: number): number => (variance + geology) / (seen * (1 - misfit)) ** 2 + hidden;
  return {
    values,
    held: present.map((value) => (1 - renewed) * value),
    power,
    signal: Math.min(agreed - geology, ALLOWED * expected),
    noise: shown.map((variance) => say ** 2 * variance + geology),
    level: say ** 2 * error + geology,
    measured: ground.at(side, shown).map((variance, k) => Math.min(measured?.[k] ?? Infinity, errorOf(variance))),
  };
}

/** The variance of a station's own side, that of the other side, and their covariance. */
type Covariance = readonly [number, number, number];

/** The likeliest signal at a station, from its side's value and the other's. */
function blend(own: number, other: number, signal: Covariance, noise: Covariance): number {
  const [ownTotal, otherTotal, cross] = signal.map((value, k) => value + noise[k]);
  if (ownTotal === Infinity) return otherTotal === Infinity ? 0 : (signal[2] / otherTotal) * other;
  if (otherTotal === Infinity) return (signal[0] / ownTotal) * own;
  const fromOwn = signal[0] * otherTotal - signal[2] * cross;
  const fromOther = signal[2] * ownTotal - signal[0] * cross;
  return (fromOwn * own + fromOther * other) / (ownTotal * otherTotal - cross * cross);
}

/** Adds an octave's likeliest statics to `statics`. Sources and receivers share as much as the survey shows that they do. */
function addOctave(
  statics: Statics,
  ground: Ground,
  octave: number,
  models: BySide<Model>,
  noiseLikeness: number,
): void {
  const { source, receiver } = models;
  const likeness = ground.likeness([bySide((side) => models[side].values)], octave);
  const common =
    likeness * Math.sqrt(source.power * receiver.power) - noiseLikeness * Math.sqrt(source.level * receiver.level);
  const shared = clamp(common, 0, MOST_LIKENESS * Math.sqrt(source.signal * receiver.signal));
  for (const side of SIDES) {
    const [own, other] = [models[side], models[OTHER_SIDE[side]]];
    for (let station = 0, k = ground.octaves.first[side]; station < statics[side].length; station++, k++) {
      const noise = [own.noise[k], other.noise[k], noiseLikeness * Math.sqrt(own.noise[k] * other.noise[k])] as const;
      statics[side][station] +=
        own.held[k] + blend(own.values[k], other.values[k], [own.signal, other.signal, shared], noise);
    }
  }
}

/** Takes a pass's measurement into the estimate, octave by octave. docs/methods.md gives the equations. */
export function updated(
  ground: Ground,
  estimate: Estimate,
  measurement: Measurement,
  expectation: Expectation,
): Required<Estimate> {
  const priors = priorsOf(ground, estimate.statics, measurement.sureReach, expectation);
  const [present, lags, ...conflicts] = [estimate.statics, measurement.lags, ...measurement.conflicts].map((statics) =>
    ground.split(statics),
  );
  const statics = bySide((side) => {
    const level = ground.mean(side, estimate.statics[side]) + ground.mean(side, measurement.lags[side]);
    return new Float64Array(estimate.statics[side].length).fill(level);
  });
  const measured = ground.octaves.wavelengths.map((wavelength, octave) => {
    const errors = conflicts.map((conflict) => conflict[octave]);
    const sides = bySide((side) =>
      modelOf(ground, side, wavelength, measurement, {
        present: present[octave][side],
        lags: lags[octave][side],
        shown: ground.noise(side, errors, octave),
        measured: estimate.measured?.[side][octave],
        expected: priors[side][octave].expected,
      }),
    );
    addOctave(statics, ground, octave, sides, MOST_LIKENESS * ground.likeness(errors, octave));
    return bySide((side) => sides[side].measured);
  });
  return { statics, measured: bySide((side) => measured.map((sides) => sides[side])) };
}

/** One standard deviation of each station's static, in seconds: in each octave, what is measured or else expected. */
export function uncertaintyOf(
  ground: Ground,
  { statics, measured }: Required<Estimate>,
  { sureReach, unsettled = 0 }: Sight,
  expectation: Expectation,
): BySide<Float64Array> {
  const priors = priorsOf(ground, statics, sureReach, expectation);
  const long = ground.octaves.wavelengths.map((wavelength) => 1 - response(wavelength, sureReach));
  const unfinished = long.map((share) => (OVERLAP * share * unsettled ** 2) / (SIDES.length * sum(long)));
  return bySide((side) =>
    statics[side].map((_, k) => {
      const variances = priors[side].map(
        ({ found, expected }, octave) =>
          1 /
          (1 / (measured[side][octave][k] + unfinished[octave]) + 1 / Math.max(found, expected, unfinished[octave])),
      );
      return Math.sqrt(sum(variances) / OVERLAP);
    }),
  );
}

/**
 * The change that takes geology out of statics that owe nothing to the ground. Their long wavelengths are small, so
 * where wide planes are no match, about half of what the passes have gathered there is error.
 */
export function restraintOf(
  ground: Ground,
  statics: Statics,
  { sureReach, wideFit = 1 }: Sight,
  expectation: Expectation,
): Statics {
  const { independence } = priorsOf(ground, statics, sureReach, expectation).source[0];
  const share = (independence * Math.max(0, misfitOf(wideFit / LEAST_FIT))) / 2;
  const octaves = ground.split(statics);
  const shares = ground.octaves.wavelengths.map((wavelength) => share * (1 - response(wavelength, sureReach)));
  return bySide((side) =>
    statics[side].map((_, k) => -sum(shares.map((own, octave) => own * ground.at(side, octaves[octave][side])[k]))),
  );
}
