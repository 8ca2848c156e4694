import { z } from 'zod';
import { parameter } from '../base/parameters.ts';
import { elevationParameters } from './datum/parameters.ts';

export const pickingParameters = z.strictObject({
  source: parameter(z.enum(['auto', 'impulsive', 'vibroseis']).default('auto'), {
    label: 'Source',
    description:
      'Impulsive records are picked at the onset, and vibroseis at the peak; by default as the wavelet shows.',
    group: 'First breaks',
  }),
  firstBreakFrequency: parameter(z.number().positive().optional(), {
    label: 'Frequency',
    description: 'Of the first arrivals, which sets every window; by default measured on them.',
    unit: 'Hz',
    group: 'First breaks',
  }),
  leastLobe: parameter(z.number().min(8).max(100).default(33), {
    label: 'Least lobe',
    description: 'A first lobe that is mostly under this share of the next is passed over, as noise may hide it.',
    unit: '%',
    group: 'First breaks',
  }),
});

const { datum, replacementVelocity, floating, smoothing, upholes } = elevationParameters.shape;

export const nearSurfaceParameters = z.strictObject({
  ...pickingParameters.shape,
  refraction: parameter(z.boolean().optional(), {
    label: 'Refraction statics',
    description: 'By default they are found unless there are field statics. Asked for, they take the place of those.',
    group: 'Refraction',
  }),
  refractors: parameter(z.int().min(1).max(3).optional(), {
    label: 'Refractors',
    description: 'Layers under the weathering; by default as many as the picks show.',
    group: 'Refraction',
  }),
  weatheringVelocity: parameter(z.number().min(30).max(5000).optional(), {
    label: 'Weathering velocity',
    description: 'By default from upholes, or else direct arrivals, or else the ratio of reflection statics to delays.',
    unit: 'm/s',
    group: 'Refraction',
  }),
  upholes,
  datum,
  floating,
  smoothing,
  replacementVelocity: replacementVelocity.meta({
    ...replacementVelocity.meta(),
    description: "Velocity between the surface and the datum; by default the deepest refractor's.",
  }),
});

export type PickingParameters = z.output<typeof pickingParameters>;
export type NearSurfaceParameters = z.output<typeof nearSurfaceParameters>;
