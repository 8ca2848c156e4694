import type { OctaveStatistics } from './octave-statistics.ts';
import { heardShare, misfitFactor, renewedShare, geologyShare } from './heuristics.ts';
import type { Field } from './octaves.ts';
import { priorOf, type Expectation } from './prior.ts';
import { misfitOf, response, type Sight } from './sight.ts';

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

/**
 * The lags d of a reference with response r measure what is left of the true static x:  d = r (x - s) + e.  So with the
 * present statics s,
 *
 *     y = d + r s = r x + e,  and  s  becomes  (1 - r) s + C (C + N)^-1 y,
 *
 * where N is the variance of e, which the conflicts show, and C = variance(y) - N. blend.ts takes that last step.
 */
function modelOf(statistics: OctaveStatistics, octave: number, sight: Sight, part: Part): Model {
  const { present, lags, conflicts, measured, expected } = part;
  const wavelength = statistics.octaves.wavelengths[octave];
  const distrust = misfitFactor(sight);
  const errors = statistics.noise(conflicts, octave).map((variance) => distrust * variance);
  const error = statistics.typical(statistics.at(errors));
  const heard = heardShare(wavelength, sight, measured !== undefined);
  const renewed = renewedShare(wavelength, sight);
  const values = lags.map((lag, k) => heard * lag + renewed * present[k]);
  const power = statistics.power(values);
  const agreed = Math.max(0, power - heard ** 2 * error);
  const geology =
    agreed * geologyShare(wavelength, sight, expected, statistics.power(lags.map((lag, k) => lag + present[k])));
  // The variance of x as this pass measures it:  N / (r (1 - m))^2,  and the part of the lags that it has yet to follow
  // up.
  const seen = response(wavelength, sight.reach);
  const unfollowed = Math.max(0, statistics.power(lags) - error - geology) * (1 / seen - 1) ** 2;
  const varianceOf = (own: number): number =>
    wavelength > (sight.longest ?? Infinity)
      ? Infinity
      : (own + geology) / (seen * (1 - misfitOf(sight.fit))) ** 2 + unfollowed;
  return {
    values,
    held: present.map((value) => (1 - renewed) * value),
    power,
    signal: agreed - geology,
    noise: errors.map((variance) => heard ** 2 * variance + geology),
    level: heard ** 2 * error + geology,
    measured: statistics.at(errors).map((own, k) => Math.min(measured?.[k] ?? Infinity, varianceOf(own))),
    conflicts,
    support: statistics.splitter.support[octave],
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

export function modelSide(
  statistics: OctaveStatistics,
  estimate: Estimate,
  measurement: Measurement,
  expectation: Expectation,
): SideModel {
  const [present, lags, ...conflicts] = [estimate.statics, measurement.lags, ...measurement.conflicts].map((statics) =>
    statistics.split(statics),
  );
  const { expected } = priorOf(statistics, present, measurement.sureReach, expectation);
  return {
    level: statistics.mean(estimate.statics) + statistics.mean(measurement.lags),
    first: statistics.octaves.first[statistics.side],
    octaves: present.map((own, octave) =>
      modelOf(statistics, octave, measurement, {
        present: own,
        lags: lags[octave],
        conflicts: conflicts.map((conflict) => conflict[octave]),
        measured: estimate.measured?.[octave],
        expected: expected[octave],
      }),
    ),
  };
}
