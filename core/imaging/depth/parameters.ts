import { z } from 'zod';
import { parameter } from '../../base/parameters.ts';
import { migrationMappingFields, summationFields } from '../migration/parameters.ts';
import { RANGES } from './model.ts';

const length = z.number().positive().max(1e6).optional();

function valueOrFile([least, most]: readonly [number, number]): z.ZodDefault<
  z.ZodUnion<readonly [z.ZodNumber, z.ZodString]>
> {
  return z.union([z.number().min(least).max(most), z.string().min(1)]).default(0);
}

const model = { group: 'Model' };
const files = { group: 'Model files' };
const migration = { group: 'Migration', unit: 'm' } as const;
const { aperture, offsetBin, maxEquivalentOffset } = migrationMappingFields;

export const depthParameters = z.strictObject({
  model: parameter(z.string().min(1).optional(), {
    label: 'Velocity model',
    description:
      'SEG-Y of interval velocity against depth below the datum, along the symmetry axis; by default rms ' +
      "velocities, given or picked on CSP gathers, are converted by Dix's equation.",
    file: true,
    ...model,
  }),
  epsilon: parameter(valueOrFile(RANGES.epsilon), {
    label: 'Epsilon',
    description: "Thomsen's epsilon: one value, or SEG-Y like the velocity model.",
    file: true,
    ...model,
  }),
  delta: parameter(valueOrFile(RANGES.delta), {
    label: 'Delta',
    description: "Thomsen's delta: one value, or SEG-Y like the velocity model.",
    file: true,
    ...model,
  }),
  tilt: parameter(valueOrFile(RANGES.tilt), {
    label: 'Tilt',
    description:
      'Angle of the symmetry axis from the vertical, positive where the bedding rises along the line: one value, or ' +
      'SEG-Y like the velocity model.',
    unit: 'degrees',
    file: true,
    ...model,
  }),
  smoothing: parameter(z.number().min(0).max(1e5).optional(), {
    label: 'Smoothing',
    description:
      'Length along the line over which slowness is averaged, with a fifth of it in depth; by default none for a ' +
      'model file, and half the longest offset for rms velocities, whose interval velocities are rough.',
    unit: 'm',
    ...model,
  }),
  datum: parameter(z.number().min(-12_000).max(9000).optional(), {
    label: 'Datum',
    description:
      "Elevation of depth zero, and of the model's top; by default that of the statics, else of the highest station.",
    unit: 'm',
    ...model,
  }),
  maxDepth: parameter(length, {
    label: 'Greatest depth',
    description: 'Depth of the image; by default as far as the traces and the model reach.',
    ...migration,
  }),
  depthStep: parameter(z.number().min(0.001).max(1000).optional(), {
    label: 'Depth step',
    description: "Sample interval of the image; by default about that of the traces, in the model's slower rock.",
    ...migration,
  }),
  tableSpacing: parameter(length, {
    label: 'Table spacing',
    description: 'Grid of the traveltime tables; by default the midpoint spacing, or wider to keep to 160 depths.',
    ...migration,
  }),
  aperture,
  offsetBin,
  maxEquivalentOffset,
  ...summationFields,
  keepGathers: parameter(z.boolean().default(false), {
    label: 'Keep gathers',
    description: 'Keep the CSP gathers in depth. The right model leaves their events flat.',
    group: migration.group,
  }),
  modelStep: parameter(length, {
    label: 'Model depth step',
    description: 'Depth between the samples of model files; by default their sample interval, read as millimetres.',
    unit: 'm',
    ...files,
  }),
  modelSpacing: parameter(length, {
    label: 'Model spacing',
    description: 'Distance between the traces of model files; by default they are placed by their coordinates.',
    unit: 'm',
    ...files,
  }),
  modelStart: parameter(z.number().min(-1e7).max(1e7).optional(), {
    label: 'Model start',
    description: "With a model spacing, how far past the line's first midpoint the first trace lies; by default 0.",
    unit: 'm',
    ...files,
  }),
  modelUnit: parameter(z.enum(['m', 'ft']).optional(), {
    label: 'Model unit',
    description: "Unit of the lengths and velocities in model files; by default their header's, else the survey's.",
    ...files,
  }),
});
