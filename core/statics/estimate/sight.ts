/** What a reference can show of the statics. */
export interface Sight {
  /** The wavelength in metres at which it follows half of a static, and so hides it. */
  readonly reach: number;
  /** Up to this wavelength, nothing need be assumed of the geology. A reference that reaches further is wide. */
  readonly sureReach: number;
  /** Beyond this wavelength it cannot tell statics from structure at all. */
  readonly longest?: number;
  /** How well it fits the traces, as a share of how well the multiscale reference did: 1 at most. */
  readonly fit: number;
  /** The rms change of the traces, in seconds, that the last wide reference would still have made had it gone on. */
  readonly unsettled?: number;
  /** The `fit` of that reference. */
  readonly wideFit?: number;
}

/** A wide reference whose `fit` is less is no match for the geology. */
export const LEAST_FIT = 0.9;

/** r = 1 / (1 + (wavelength / reach)^2): the share of a static that shows in the lags against a reference. */
export function response(wavelength: number, reach: number): number {
  return 1 / (1 + (wavelength / reach) ** 2);
}

/**
 * m = (1 - fit) / (1 - LEAST_FIT), from 0 for a reference that fits as well as the multiscale one to 1 for no match.
 */
export function misfitOf(fit: number): number {
  return Math.min(1, (1 - fit) / (1 - LEAST_FIT));
}
