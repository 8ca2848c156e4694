import { z } from 'zod';
import { describeParameters, parameter } from '../base/parameters.ts';
import { flowField } from '../processing/parameters.ts';
import { velocityTableParameters } from '../survey/tables/parameters.ts';
import type { ImagingMethod } from './method.ts';

/** What every imaging method takes besides its own parameters. */
export const sharedImagingParameters = z.object({
  velocity: parameter(z.union([z.number().positive(), z.string().min(1)]).optional(), {
    label: 'Velocity',
    description:
      "Rms velocity: a constant, or a file of picks. By default the project's saved picks, else those of the " +
      'iteration, else they are picked from the data.',
    unit: 'm/s',
    file: true,
    group: 'Input',
  }),
  flow: flowField("the iteration's, if it has one", 'Input'),
  agc: parameter(z.number().min(0).max(1e5).optional(), {
    label: 'AGC window',
    description:
      "Automatic gain control in place of the flow's, or 0 for none. With refraction statics and no flow, it is 12 periods by default.",
    unit: 'ms',
    group: 'Input',
  }),
  muteVelocity: parameter(z.number().min(0).max(2e4).optional(), {
    label: 'Mute velocity',
    description:
      "Mutes first arrivals of this speed or more in place of the flow's top mute, or 0 for none. With refraction statics and no flow, it is the replacement velocity by default.",
    unit: 'm/s',
    group: 'Input',
  }),
  ...velocityTableParameters.shape,
});

/** The files that a run reads besides the survey, which no export may overwrite. */
export function filesNamedIn(method: ImagingMethod, values: Readonly<Record<string, unknown>>): string[] {
  return [sharedImagingParameters, method.parameters]
    .flatMap(describeParameters)
    .flatMap(({ key, file }) => (file && typeof values[key] === 'string' ? [values[key]] : []));
}
