import { z } from 'zod';
import { parameter } from '../../base/parameters.ts';
import { mappingFields } from '../../mapping/parameters.ts';
import { DIP_RANGE, readDipPick } from './dip-limits.ts';
import { readRange } from './part.ts';

const group = 'Migration';

export const migrationMappingFields = mappingFields(
  {
    relation: 'topographic when a datum is given or comes with the statics, or for a vertical array; otherwise exact',
    aperture: 'half the depth that the traces reach',
    scaling: 'none, since Kirchhoff NMO applies the obliquity',
  },
  { group },
);

/** Fields that every migration has. */
export const summationFields = {
  spacing: parameter(z.number().positive().max(1e6).optional(), {
    label: 'Trace spacing',
    description: 'Distance between CSPs, and so between image traces; by default the midpoint spacing.',
    unit: 'm',
    group,
  }),
  dipLimit: parameter(z.number().min(DIP_RANGE[0]).max(DIP_RANGE[1]).default(70), {
    label: 'Dip limit',
    description: 'Largest angle of the equivalent ray from the vertical. Weights fall off over its last quarter.',
    unit: 'degrees',
    group,
  }),
  dipTable: parameter(z.string().min(1).optional(), {
    label: 'Dip table',
    description:
      'Dip limits that change with place and time, in place of the one: a table of x_m, y_m, time_ms and dip_degrees.',
    file: true,
    group,
  }),
  dipPick: parameter(
    z.array(z.string().refine(readDipPick, `Give x,y,ms,degrees, with ${DIP_RANGE.join(' to ')} degrees`)).optional(),
    {
      label: 'Picked dip limit',
      description: 'One more row for that table, as x,y,ms,degrees. The window picks them on gathers.',
      group,
    },
  ),
  antiAlias: parameter(z.number().min(0).max(1000).default(100), {
    label: 'Anti-aliasing',
    description: 'Length of the anti-alias filter, as a share of the moveout between neighbouring midpoints.',
    unit: '%',
    group,
  }),
};

const wave = parameter(z.enum(['pp', 'ps']).default('pp'), {
  label: 'Wave',
  description: 'P-P reflections, or P-S conversions. Velocities are P velocities against P-P time for both.',
  group,
});

const gamma = parameter(z.number().min(1).max(20).optional(), {
  label: 'Gamma',
  description:
    'One Vp/Vs, for P-S. By default that of the velocity table; else it is found against time and place, from the P ' +
    'velocities; or 2 when none are given.',
  group,
});

const replacementVelocity = parameter(z.number().positive().max(2e4).optional(), {
  label: 'Replacement velocity',
  description:
    'P velocity between the datum and stations above it; by default that of the statics, else the velocity at the datum.',
  unit: 'm/s',
  group,
});

const gatherFields = {
  keepGathers: parameter(z.boolean().default(false), {
    label: 'Keep gathers',
    description: 'Keeps the CSP gathers as well as the image.',
    group,
  }),
  flattenGathers: parameter(z.boolean().default(false), {
    label: 'Flatten gathers',
    description: 'Keeps the gathers as they are after Kirchhoff NMO, when the right velocities leave events flat.',
    group,
  }),
};

const merging = parameter(z.number().min(0).max(50).default(6), {
  label: 'Merging',
  description:
    'In 3D, traces whose traveltimes agree to this share of the dominant period are summed before they are mapped. More is faster, and 0 maps each by itself.',
  unit: '%',
  group,
});

const lines = z.string().refine(readRange, 'give one number, or a range such as 40-60').optional();
const imageTime = z.number().min(0).max(1e6).optional();
const part = 'Part of the image';

const partFields = {
  inlines: parameter(lines, {
    label: 'Inlines',
    description: "One inline of a 3D survey, or a range such as 40-60, by the survey's own numbers; by default all.",
    group: part,
  }),
  crosslines: parameter(lines, {
    label: 'Crosslines',
    description: 'One crossline or a range. With inlines, they give an area; by default all.',
    group: part,
  }),
  cdps: parameter(lines, {
    label: 'CDPs',
    description: 'A range of CDPs on a 2D line, such as 200-400; by default all.',
    group: part,
  }),
  minTime: parameter(imageTime, {
    label: 'First time',
    description: 'Time at which the image starts; by default zero.',
    unit: 'ms',
    group: part,
  }),
  maxTime: parameter(imageTime, {
    label: 'Last time',
    description: 'Time at which the image ends; by default the end of the traces.',
    unit: 'ms',
    group: part,
  }),
};

const common = { ...partFields, ...migrationMappingFields, replacementVelocity, ...summationFields, merging };

export const migrationParameters = z.strictObject({ ...common, wave, gamma, ...gatherFields });
export type MigrationParameters = z.output<typeof migrationParameters>;

export const cspParameters = z.strictObject({
  ...mappingFields(
    {
      relation: 'topographic when a datum is given, exact when velocities are, and otherwise asymptotic',
      aperture: 'half the longest offset',
      scaling: 'none',
    },
    { group },
  ),
  replacementVelocity,
  spacing: summationFields.spacing,
  wave,
  gamma: parameter(z.number().min(1).max(20).optional(), {
    label: 'Gamma',
    description: 'One Vp/Vs, for P-S; by default that of the velocity table, or else 2.',
    group,
  }),
});
export type CspParameters = z.output<typeof cspParameters>;

/** The fewest rounds after which the picks no longer show where they started. */
export const USUAL_ROUNDS = 2;

export const cspVelocityParameters = migrationParameters.extend({
  rounds: parameter(z.int().min(1).max(10).default(USUAL_ROUNDS), {
    label: 'Rounds',
    description: 'How many times gathers are formed with the latest velocities, and picked again.',
    group: 'Velocity analysis',
  }),
  analysisSpacing: parameter(z.number().positive().optional(), {
    label: 'Analysis spacing',
    description: 'Distance between velocity functions; by default a quarter of the longest offset.',
    unit: 'm',
    group: 'Velocity analysis',
  }),
});

export const GAMMA_RANGE = [1.3, 4] as const;
const trialGamma = z.number().min(1).max(20);

export const gammaScanParameters = z.strictObject({
  ...common,
  ...gatherFields,
  minGamma: parameter(trialGamma.default(GAMMA_RANGE[0]), {
    label: 'Least gamma',
    description: 'The least Vp/Vs that is tried.',
    group: 'Scan',
  }),
  maxGamma: parameter(trialGamma.default(GAMMA_RANGE[1]), {
    label: 'Greatest gamma',
    description: 'The greatest Vp/Vs that is tried.',
    group: 'Scan',
  }),
});
