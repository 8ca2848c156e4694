import { z } from 'zod';
import { parameter } from '../core/base/parameters.ts';
import { velocityTableParameters } from '../core/survey/tables/parameters.ts';

export const velocityParameters = z.object({
  velocity: parameter(z.union([z.number(), z.string()]).optional(), {
    label: 'Velocity',
    description: 'Rms velocities: a constant, a file, or "picks" for those saved in the project. None are needed.',
    unit: 'm/s',
    file: true,
  }),
  ...velocityTableParameters.shape,
});
