import { z } from 'zod';
import { parameter } from '../base/parameters.ts';
import { elevationParameters } from './datum/parameters.ts';
import { SNAPS } from './first-breaks/own-lobe.ts';
import { NEAR_SURFACE_METHODS } from './model.ts';
import { pairsOf } from './pairs.ts';

const guidePoints = z
  .string()
  .refine(
    (text) => pairsOf(text, ':')?.some(([offset]) => offset > 0),
    'give pairs of offset and time, such as 40:55,900:420',
  );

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
  leastLobe: parameter(z.number().min(8).max(100).optional(), {
    label: 'Least lobe',
    description:
      'Passes over a first lobe that is mostly under this share of the next. By default the first lobe is the one ' +
      'that stands out most from what precedes it.',
    unit: '%',
    group: 'First breaks',
  }),
  guide: parameter(guidePoints.optional(), {
    label: 'Guide',
    description: 'Where to start looking, as offsets in m and times in ms, such as 40:55,900:420.',
    group: 'First breaks',
  }),
  searchWindow: parameter(z.number().positive().optional(), {
    label: 'Search window',
    description:
      'How far a pick may lie from the guide, on either side. Without a guide, from what other picks predict.',
    unit: 'ms',
    group: 'First breaks',
  }),
  pickMinOffset: parameter(z.number().min(0).optional(), {
    label: 'Shortest offset',
    description: 'Nearer traces get no pick.',
    unit: 'm',
    group: 'First breaks',
  }),
  pickMaxOffset: parameter(z.number().positive().optional(), {
    label: 'Longest offset',
    description: 'Further traces get no pick.',
    unit: 'm',
    group: 'First breaks',
  }),
  pickLowCut: parameter(z.number().positive().optional(), {
    label: 'Low cut',
    description: 'A filter for picking alone. It is causal, so it moves nothing ahead of an onset.',
    unit: 'Hz',
    group: 'First breaks',
  }),
  pickHighCut: parameter(z.number().positive().optional(), {
    label: 'High cut',
    description: "A filter for picking alone; by default three times the first arrivals' frequency.",
    unit: 'Hz',
    group: 'First breaks',
  }),
  snap: parameter(z.enum(SNAPS).default('onset'), {
    label: 'Snap to',
    description:
      'Moves each pick on to the next peak or trough. Vibroseis has no onset, and its main lobe stands for one.',
    group: 'First breaks',
  }),
});

const offsetRanges = z.string().refine((text) => {
  const ends = pairsOf(text, '-')?.flat() ?? [];
  return (
    ends.length > 0 &&
    ends.length <= 6 &&
    ends.every((end, k) => k === 0 || end > ends[k - 1] || (k % 2 === 0 && end === ends[k - 1]))
  );
}, 'give up to three ranges that follow one another, such as 60-300,350-900');

const modelParameters = z.strictObject({
  nearSurface: parameter(z.enum(['auto', ...NEAR_SURFACE_METHODS]).default('auto'), {
    label: 'Model',
    description:
      'How the ground is modelled. By default layers, unless tomography predicts held-out picks clearly better.',
    group: 'Refraction',
  }),
  refractors: parameter(z.int().min(1).max(3).optional(), {
    label: 'Refractors',
    description: 'Layers under the weathering; by default as many as the picks show.',
    group: 'Refraction',
  }),
  refractorOffsets: parameter(offsetRanges.optional(), {
    label: 'Refractor offsets',
    description:
      'The offsets in m at which each refractor arrives first, such as 60-300,350-900. Picks between and beyond the ' +
      'ranges are left out. By default each pick belongs to the wave that the layers make earliest.',
    group: 'Refraction',
  }),
  cellSize: parameter(z.number().positive().optional(), {
    label: 'Cell size',
    description: 'Width of the cells at the surface, which grow with depth; by default the spacing of the stations.',
    unit: 'm',
    group: 'Tomography',
  }),
  modelDepth: parameter(z.number().positive().optional(), {
    label: 'Model depth',
    description: 'How deep the grid reaches; by default well under the deepest rays.',
    unit: 'm',
    group: 'Tomography',
  }),
  modelSmoothing: parameter(z.number().min(10).max(1000).optional(), {
    label: 'Smoothing',
    description: 'More gives a smoother model. At the usual 100, its strength follows the scatter of the picks.',
    unit: '%',
    group: 'Tomography',
  }),
  baseDepth: parameter(z.number().positive().optional(), {
    label: 'Base',
    description:
      'Depth under the smoothed surface down to which statics replace the ground; by default under the slow ground, ' +
      'as far as rays reach.',
    unit: 'm',
    group: 'Tomography',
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
  ...modelParameters.shape,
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

export type ModelParameters = z.output<typeof modelParameters>;
export type PickingParameters = z.output<typeof pickingParameters>;
export type NearSurfaceParameters = z.output<typeof nearSurfaceParameters>;
