import { sum } from '../../base/numbers.ts';
import { SIDES } from '../../survey/survey.ts';
import type { Estimate } from './estimate.ts';
import type { OctaveStatistics } from './octave-statistics.ts';
import { OVERLAP, priorOf, type Expectation } from './prior.ts';
import { LEAST_FIT, misfitOf, response, type Sight } from './sight.ts';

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
  statistics: OctaveStatistics,
  { statics, measured }: Required<Estimate>,
  { sureReach, unsettled = 0, wideFit = 1 }: Sight,
  expectation: Expectation,
): Outlook {
  const octaves = statistics.split(statics);
  const { found, expected, independence } = priorOf(statistics, octaves, sureReach, expectation);
  const shares = statistics.octaves.wavelengths.map((wavelength) => 1 - response(wavelength, sureReach));
  const [variances, long] = [0, 1].map(() => new Float64Array(statics.length));
  const start = expectation.startUncertainty?.[statistics.side];
  shares.forEach((share, octave) => {
    const unfinished = (OVERLAP * share * unsettled ** 2) / (SIDES.length * sum(shares));
    const [size, own] = [Math.max(found[octave], expected[octave], unfinished), statistics.at(octaves[octave])];
    for (let k = 0; k < statics.length; k++) {
      // Where the start was less sure than usual, as at the ends of a line, so is all that the passes did not measure.
      const doubted = (OVERLAP * (start?.[k] ?? 0) ** 2) / shares.length;
      variances[k] += 1 / (1 / (measured[octave][k] + unfinished) + 1 / Math.max(size, doubted));
      long[k] += share * own[k];
    }
  });
  return {
    uncertainty: variances.map((variance) => Math.sqrt(variance / OVERLAP)),
    long,
    suspect: (independence * Math.max(0, misfitOf(wideFit / LEAST_FIT))) / 2,
  };
}
