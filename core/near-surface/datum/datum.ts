import { sharedArray, sharedCopy } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { extent, median } from '../../base/numbers.ts';
import { inFull } from '../../base/wording.ts';
import { elevationRange } from '../../mapping/plan.ts';
import type { VelocityField } from '../../moveout/velocity-field.ts';
import { endTime } from '../../signal/time-axis.ts';
import { bySide, type BySide, type Geometry, type Survey } from '../../survey/survey.ts';
import type { OpenedSurvey } from '../../survey/opened-survey.ts';
import { floatingDatum } from './floating-datum.ts';
import type { ElevationParameters } from './parameters.ts';

/** A floating datum for NMO is smoothed over three to five spreads. */
const SMOOTHING_SPREADS = 3;

export function surfaceVelocity(field: VelocityField): number {
  return Math.round(median(field.map(({ velocities }) => velocities[0])));
}

/** The ground above each station, which may be buried. */
export function groundElevations({ stations }: Geometry, details: OpenedSurvey['details']): BySide<Float64Array> {
  return bySide((side) => stations[side].z.map((z, station) => z + (details[side].depth[station] || 0)));
}

/** Refuses a datum that is further from the stations than a wave could travel within the record. */
export function checkDatum(survey: Survey, datum: number, velocity: number): void {
  const [low, high] = elevationRange(survey);
  if (Math.max(datum - high, low - datum) < velocity * endTime(survey.time)) return;
  throw new InputError(
    `A datum at ${inFull(datum)} m is too far from the stations, which lie between ${low.toFixed(0)} and ${high.toFixed(0)} m. ` +
      'Give --datum as an elevation in metres.',
  );
}

type DatumChoice = Partial<Pick<ElevationParameters, 'datum' | 'floating' | 'smoothing'>>;

export interface Datum {
  readonly elevations: BySide<Float64Array>;
  /** The parameters that settle it. */
  readonly derived: { readonly datum?: number; readonly smoothing?: number };
}

export function datumOf(
  geometry: Geometry,
  details: OpenedSurvey['details'],
  { floating, ...given }: DatumChoice,
): Datum {
  if (floating ? given.datum !== undefined : given.smoothing !== undefined) {
    throw new InputError('Give --datum for a flat datum, or --floating, with --smoothing if you like, but not both.');
  }
  if (!floating) {
    const datum = given.datum ?? elevationRange(geometry)[1];
    const elevations = bySide((side) => sharedArray(Float64Array, geometry.stations[side].count).fill(datum));
    return { elevations, derived: { datum } };
  }
  const spread = 2 * Math.max(extent(geometry.offset)[1], geometry.bins.columnSpacing);
  const smoothing = given.smoothing ?? Math.round(SMOOTHING_SPREADS * spread);
  const smoothed = floatingDatum(geometry, groundElevations(geometry, details), smoothing);
  return { elevations: bySide((side) => sharedCopy(Float64Array, smoothed[side])), derived: { smoothing } };
}
