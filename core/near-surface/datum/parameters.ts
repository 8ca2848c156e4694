import { z } from 'zod';
import { parameter } from '../../base/parameters.ts';

const group = 'Datum';

const datum = parameter(z.number().min(-12_000).max(9000).optional(), {
  label: 'Datum',
  description: 'Elevation of the flat datum; by default that of the highest station.',
  unit: 'm',
  group,
});

const replacementVelocity = parameter(z.number().min(100).max(10_000).optional(), {
  label: 'Replacement velocity',
  description: 'Velocity between the surface and the datum; by default the rms velocity at time zero.',
  unit: 'm/s',
  group,
});

export const elevationParameters = z.strictObject({
  datum,
  replacementVelocity,
  floating: parameter(z.boolean().default(false), {
    label: 'Floating datum',
    description: 'Take the smoothed surface as the datum.',
    group,
  }),
  smoothing: parameter(z.number().positive().optional(), {
    label: 'Smoothing length',
    description:
      'Length of the boxcar that makes a floating datum; by default three spreads, which suits NMO and stack. ' +
      'Before migration, give three to five apertures.',
    unit: 'm',
    group,
  }),
  upholes: parameter(z.boolean().default(true), {
    label: 'Use uphole times',
    description: 'Remove the weathering that the uphole times of the sources show.',
    whenOff: 'Passes over the uphole times, which otherwise show the weathering.',
    group,
  }),
});

export type ElevationParameters = z.output<typeof elevationParameters>;
