// Which references a solve uses, and in what order. run-schedule.ts runs any of them.
import type { StaticsSettings } from '../settings/fields.ts';
import type { PassPlanner } from '../methods/method.ts';

/** A way to make reference traces, and what it can show of the statics. */
export interface Reference {
  /** What its stages are called in tables. */
  readonly name: string;
  readonly planner: PassPlanner;
  /** The wavelength in metres at which it follows half of a static, and so hides it. */
  readonly reach: number;
  /** Beyond this wavelength it cannot tell statics from structure at all. */
  readonly longest?: number;
  /** Its departures from the solve's settings. */
  readonly settings?: Partial<StaticsSettings>;
}

export interface Schedule {
  /**
   * Chooses the first band and changes nothing, where the multiscale reference's own lags would be too small to tell
   * by.
   */
  readonly scout?: Reference;
  /** Its passes widen the band from the first to the working band. */
  readonly multiscale: Reference;
  /**
   * For ever longer wavelengths. Each is repeated until it settles, and the first that is no match for the data is the
   * last.
   */
  readonly wide: readonly Reference[];
  /** Tried if a wide reference was no match, unless the near surface has settled the long wavelengths. */
  readonly fallback?: Reference;
  /** Ends the solve at full band. */
  readonly finish: Reference;
  /** Runs the multiscale passes once more from a wider band, if stations jumped cycles. */
  readonly restart?: PassPlanner;
  /** Up to this wavelength in metres, statics can be told from geology with nothing assumed of it. */
  readonly sureReach: number;
}

/** Most passes stay below this multiple of the dominant frequency: sharp enough, and cheaper than the full band. */
const WORKING_BAND = 1.5;

export function workingBand({ highCut, firstHighCut, dominantFrequency }: StaticsSettings): number {
  return Math.min(highCut, Math.max(firstHighCut, WORKING_BAND * dominantFrequency));
}
