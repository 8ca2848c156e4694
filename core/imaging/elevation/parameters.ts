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
    group,
  }),
});

export type ElevationParameters = z.output<typeof elevationParameters>;

export const datumParameters = z.strictObject({
  move: parameter(z.enum(['stations', 'receivers', 'stack']).optional(), {
    label: 'Move',
    description:
      "What to move: sources and receivers to the datum, each record's receivers to the elevation of its source, or " +
      'the stack to the datum; by default the stations, or the stack where all offsets are zero.',
    group,
  }),
  datum,
  replacementVelocity,
  maxAngle: parameter(z.number().min(10).max(85).default(70), {
    label: 'Steepest ray',
    description: 'The largest angle from the vertical that passes in full.',
    unit: 'degrees',
    group,
  }),
});
