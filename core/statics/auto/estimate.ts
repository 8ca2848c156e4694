import { sum } from '../../base/numbers.ts';
import { SIDES } from '../../survey/survey.ts';
import type { Ground } from './ground.ts';
import type { Field } from './octaves.ts';
import { OVERLAP, priorOf, type Expectation } from './prior.ts';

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

/** What a pass has measured on one side, in seconds. */
export interface Measurement extends Sight {
  /** The change that each station asks for. */
  readonly lags: Float64Array;
  /** Samples of the error in `lags`. */
  readonly conflicts: readonly Float64Array[];
}

/** What is known of one side's statics. */
export interface Estimate {
  readonly statics: Float64Array;
  /** The error of the best measurement of each octave so far. Absent before the first. */
  readonly measured?: readonly Float64Array[];
}

/** Wide planes that fit only this share as well as local ones are no match for the geology. */
export const LEAST_FIT = 0.9;
/** Planes that fit worse miss geology that both halves share, so their error is the conflicts' over up to this power of their fit. */
const MISFIT_POWER = 8;
/** An octave is allowed the first multiple of its expected variance. Past the second, it is taken for geology. */
const [ALLOWED, IMPLAUSIBLE] = [2, 6];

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
  readonly conflicts: readonly Field[];
  readonly measured?: Float64Array;
  readonly expected: number;
}

/** A part as `values = signal + noise`, with their variances. `held` is what stays of the present statics besides. */
export interface Model {
  readonly values: Field;
  readonly held: Field;
  readonly power: number;
  readonly signal: number;
  readonly noise: Field;
  /** The typical variance of the noise. */
  readonly level: number;
  readonly measured: Float64Array;
  readonly conflicts: readonly Field[];
  /** The weight that stands behind each place. */
  readonly support: Field;
}

function modelOf(ground: Ground, octave: number, { reach, sureReach, fit }: Sight, part: Part): Model {
  const { present, lags, conflicts, measured } = part;
  const wavelength = ground.octaves.wavelengths[octave];
  const [isWide, seen, beyond] = [reach > sureReach, response(wavelength, reach), 1 - response(wavelength, sureReach)];
  const misfit = misfitOf(fit);
  const trusted = fit ** (MISFIT_POWER * misfit);
  const shown = ground.noise(conflicts, octave).map((variance) => variance / trusted);
  const error = ground.typical(ground.at(shown));
  const best = measured ? ground.typical(measured) : 1;
  // After the climb, each reference keeps to the wavelengths that it shows best.
  const say = isWide ? 1 - (1 - beyond) * misfit ** 2 : measured ? seen : 1;
  // The share of the present statics that is weighed afresh.
  const renewed = isWide ? (beyond * seen * best) / (best + error / seen ** 2) : seen;
  const values = lags.map((lag, k) => say * lag + renewed * present[k]);
  const power = ground.power(values);
  const agreed = Math.max(0, power - say ** 2 * error);
  // More than the statics could be is geology that both halves share.
  const expected = isWide && wavelength > sureReach ? part.expected : Infinity;
  const whole = ground.power(lags.map((lag, k) => lag + present[k]));
  const geology = agreed * (1 - Math.min(1, (IMPLAUSIBLE * expected) / whole) ** 2);
  const hidden = Math.max(0, ground.power(lags) - error - geology) * (1 / seen - 1) ** 2;
  const errorOf = (variance: number): number => (variance + geology) / (seen * (1 - misfit)) ** 2 + hidden;
  return {
    values,
    held: present.map((value) => (1 - renewed) * value),
    power,
    signal: Math.min(agreed - geology, ALLOWED * expected),
    noise: shown.map((variance) => say ** 2 * variance + geology),
    level: say ** 2 * error + geology,
    measured: ground.at(shown).map((variance, k) => Math.min(measured?.[k] ?? Infinity, errorOf(variance))),
    conflicts,
    support: ground.splitter.support[octave],
  };
}

/** One side's present statics and a pass's measurement of them, octave by octave. */
export interface SideModel {
  /** The mean, which is in no octave. */
  readonly level: number;
  /** Where the side's stations begin in a field. */
  readonly first: number;
  readonly octaves: Model[];
}

/** docs/methods.md gives the equations. */
export function modelSide(
  ground: Ground,
  estimate: Estimate,
  measurement: Measurement,
  expectation: Expectation,
): SideModel {
  const [present, lags, ...conflicts] = [estimate.statics, measurement.lags, ...measurement.conflicts].map((statics) =>
    ground.split(statics),
  );
  const { expected } = priorOf(ground, present, measurement.sureReach, expectation);
  return {
    level: ground.mean(estimate.statics) + ground.mean(measurement.lags),
    first: ground.octaves.first[ground.side],
    octaves: present.map((own, octave) =>
      modelOf(ground, octave, measurement, {
        present: own,
        lags: lags[octave],
        conflicts: conflicts.map((conflict) => conflict[octave]),
        measured: estimate.measured?.[octave],
        expected: expected[octave],
      }),
    ),
  };
}

/** What is left to say of one side's statics once the passes are over, in seconds. */
export interface Outlook {
  /** One standard deviation of each static: in each octave, what is measured or else expected. */
  readonly uncertainty: Float64Array;
  /** The part of the statics that local planes cannot see. */
  readonly long: Float64Array;
  /** The share of that which is taken for geology. */
  readonly suspect: number;
}

/**
 * Statics that owe nothing to the ground have small long wavelengths. So where wide planes are no match, about half of
 * what the passes have gathered there is error.
 */
export function outlookOf(
  ground: Ground,
  { statics, measured }: Required<Estimate>,
  { sureReach, unsettled = 0, wideFit = 1 }: Sight,
  expectation: Expectation,
): Outlook {
  const octaves = ground.split(statics);
  const { found, expected, independence } = priorOf(ground, octaves, sureReach, expectation);
  const shares = ground.octaves.wavelengths.map((wavelength) => 1 - response(wavelength, sureReach));
  const [variances, long] = [0, 1].map(() => new Float64Array(statics.length));
  shares.forEach((share, octave) => {
    const unfinished = (OVERLAP * share * unsettled ** 2) / (SIDES.length * sum(shares));
    const [size, own] = [Math.max(found[octave], expected[octave], unfinished), ground.at(octaves[octave])];
    for (let k = 0; k < statics.length; k++) {
      variances[k] += 1 / (1 / (measured[octave][k] + unfinished) + 1 / size);
      long[k] += share * own[k];
    }
  });
  return {
    uncertainty: variances.map((variance) => Math.sqrt(variance / OVERLAP)),
    long,
    suspect: (independence * Math.max(0, misfitOf(wideFit / LEAST_FIT))) / 2,
  };
}
