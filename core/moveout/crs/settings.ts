import { InputError } from '../../base/errors.ts';
import { clamp, extent, interpolate, median } from '../../base/numbers.ts';
import { roughly } from '../../base/wording.ts';
import { endTime } from '../../signal/time-axis.ts';
import { is3d, type Survey } from '../../survey/survey.ts';
import { DEFAULT_STRETCH } from '../surface.ts';
import type { VelocityField } from '../velocity-field.ts';

/** In the units of the parameters: metres, degrees, m/s and percent. */
export interface CrsSettings {
  readonly crsAperture: number;
  readonly crsMaxOffset: number;
  readonly crsMaxAngle: number;
  readonly surfaceVelocity: number;
  readonly crsSearch: 'initial' | 'optimised';
  readonly stretchMute: number;
}

/** Fewer bins cannot show curvature, and the cost grows with more. */
const APERTURE_BINS = [3, 8] as const;
/** A supergather of more bins each way than this is past what one hyperbolic surface describes, and past a tile. */
const MOST_BINS = 100;
/** The ellipse closes this far out, so that the farthest traces still see their neighbours. */
const OFFSET_MARGIN = 1.15;

export function requireLine(survey: Survey): void {
  if (!is3d(survey)) return;
  throw new InputError(
    `${survey.files[0].path} is a 3D survey, and CRS is for 2D lines: its three attributes describe a surface along ` +
      'one line, where 3D needs eight. Use a method that works on CMP or CSP gathers.',
  );
}

/** Fills in what was left out, given stacking velocities and the dominant period in seconds. */
export function crsSettings(
  survey: Survey,
  velocity: VelocityField,
  period: number,
  given: Partial<CrsSettings>,
): CrsSettings {
  requireLine(survey);
  const { columnSpacing } = survey.bins;
  const middle = Math.max(period, (survey.time.start + endTime(survey.time)) / 2);
  const usual = median(velocity.map(({ times, velocities }) => interpolate(times, velocities, middle)));
  const fresnelRadius = (usual / 2) * Math.sqrt(middle * period);
  const bins = clamp(Math.round(fresnelRadius / 2 / columnSpacing), ...APERTURE_BINS);
  const { crsAperture = (bins + 0.5) * columnSpacing } = given;
  if (crsAperture < columnSpacing || crsAperture > MOST_BINS * columnSpacing) {
    throw new InputError(
      `A midpoint aperture of ${crsAperture} m does not suit bins of ${roughly(columnSpacing)} m. ` +
        `Give --crs-aperture between 1 and ${MOST_BINS} bins.`,
    );
  }
  return {
    crsAperture,
    crsMaxOffset: given.crsMaxOffset ?? Math.ceil(OFFSET_MARGIN * Math.max(columnSpacing, extent(survey.offset)[1])),
    crsMaxAngle: given.crsMaxAngle ?? 50,
    surfaceVelocity: given.surfaceVelocity ?? Math.round(median(velocity.map(({ velocities }) => velocities[0]))),
    crsSearch: given.crsSearch ?? 'optimised',
    stretchMute: given.stretchMute ?? 100 * DEFAULT_STRETCH,
  };
}
