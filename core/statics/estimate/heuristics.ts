// The departures from the plain estimate of estimate.ts. Each is neutral for a reference that assumes nothing of the
// geology.
import { misfitOf, response, type Sight } from './sight.ts';

const IMPLAUSIBLE = 6;
const MISFIT_POWER = 8;

const isWide = ({ reach, sureReach }: Sight): boolean => reach > sureReach;

/** N = conflicts / fit^(8 m). A reference that fits badly misses geology that both halves of the traces share. */
export function misfitFactor({ fit }: Sight): number {
  return fit ** -(MISFIT_POWER * misfitOf(fit));
}

/**
 * The share of the lags that is heard. After the multiscale passes, each reference keeps to the wavelengths that it
 * shows best.
 */
export function heardShare(wavelength: number, sight: Sight, isMeasured: boolean): number {
  if (isWide(sight)) return 1 - response(wavelength, sight.sureReach) * misfitOf(sight.fit) ** 2;
  return isMeasured ? response(wavelength, sight.reach) : 1;
}

/**
 * The share of the present statics that is weighed afresh: r, or r (1 - r_sure) for a wide reference, which leaves the
 * rest to local ones.
 */
export function renewedShare(wavelength: number, sight: Sight): number {
  return response(wavelength, sight.reach) * (isWide(sight) ? 1 - response(wavelength, sight.sureReach) : 1);
}

/**
 * Where only a wide reference sees, more than the statics could be is a fold. Of the variance that both halves agree
 * on, geology takes the share  1 - min(1, 6 expected / whole)^2,  `whole` being that of the present statics and the
 * lags together.
 */
export function geologyShare(wavelength: number, sight: Sight, expected: number, whole: number): number {
  if (!isWide(sight) || wavelength <= sight.sureReach) return 0;
  return 1 - Math.min(1, (IMPLAUSIBLE * expected) / whole) ** 2;
}
