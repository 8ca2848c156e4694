import { z } from 'zod';
import { parameter } from '../../base/parameters.ts';
import type { FieldPlace } from '../parameters.ts';

type OptionalNumber = z.ZodOptional<z.ZodNumber>;

interface CrsFields {
  crsAperture: OptionalNumber;
  crsMaxOffset: OptionalNumber;
  crsMaxAngle: OptionalNumber;
  surfaceVelocity: OptionalNumber;
  crsSearch: z.ZodOptional<z.ZodEnum<{ initial: 'initial'; optimised: 'optimised' }>>;
}

/** What the CRS stack and CRS statics have in common. */
export function crsFields(place: FieldPlace = {}): CrsFields {
  return {
    crsAperture: parameter(z.number().positive().optional(), {
      label: 'Midpoint aperture',
      description:
        "A supergather's reach each way at zero offset; by default half a Fresnel radius, within 3 to 8 bins.",
      unit: 'm',
      ...place,
    }),
    crsMaxOffset: parameter(z.number().positive().optional(), {
      label: 'Offset aperture',
      description: 'The offset at which the elliptical aperture closes; by default a little past the largest.',
      unit: 'm',
      ...place,
    }),
    crsMaxAngle: parameter(z.number().min(1).max(89).optional(), {
      label: 'Largest emergence angle',
      description: 'Limit of the search for dip; 50 degrees by default.',
      unit: 'degrees',
      ...place,
    }),
    surfaceVelocity: parameter(z.number().min(10).optional(), {
      label: 'Near-surface velocity',
      description: 'Turns slopes and curvatures into angles and radii; by default the shallowest stacking velocity.',
      unit: 'm/s',
      ...place,
    }),
    crsSearch: parameter(z.enum(['initial', 'optimised']).optional(), {
      label: 'Attribute search',
      description:
        'Finds the attributes one at a time, or then refines all three on the supergathers, which is slower.',
      ...place,
    }),
  };
}
