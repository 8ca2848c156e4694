import { z } from 'zod';
import { parameter, type ParameterNotes } from '../base/parameters.ts';
import { SCALINGS } from './mapping.ts';
import { RELATION_NAMES } from './plan.ts';

const length = z.number().positive().max(1e6).optional();
const relation = z.enum(RELATION_NAMES).optional();
const scaling = z.enum(SCALINGS).optional();

type Fields = Record<'aperture' | 'offsetBin' | 'maxEquivalentOffset' | 'datum', typeof length> & {
  relation: typeof relation;
  scaling: typeof scaling;
};

/** What each use of the mapping says of its own defaults. */
interface DefaultNotes {
  readonly relation: string;
  readonly aperture: string;
  readonly scaling: string;
}

/** The fields that every use of the mapping has. */
export function mappingFields(defaults: DefaultNotes, shared: Pick<ParameterNotes, 'group' | 'methods'>): Fields {
  return {
    relation: parameter(relation, {
      label: 'Relation',
      description: `How equivalent offsets are found; the last two need velocities. By default ${defaults.relation}.`,
      ...shared,
    }),
    aperture: parameter(length, {
      label: 'Aperture',
      description: `Greatest distance from a trace's midpoint to a CSP that it goes to; by default ${defaults.aperture}.`,
      unit: 'm',
      ...shared,
    }),
    offsetBin: parameter(length, {
      label: 'Equivalent offset bin',
      description: 'Size of a bin of equivalent (half) offset; by default the midpoint spacing.',
      unit: 'm',
      ...shared,
    }),
    maxEquivalentOffset: parameter(length, {
      label: 'Largest equivalent offset',
      description: 'Largest equivalent (half) offset kept; by default all that the offsets and the aperture give.',
      unit: 'm',
      ...shared,
    }),
    scaling: parameter(scaling, {
      label: 'Amplitude scaling',
      description:
        'Obliquity weight in the mapping: linear is 1 - x/he, quadratic 1 - (x/he)^2, zero-offset T0/Tn and ' +
        `traveltime T0/T. By default ${defaults.scaling}.`,
      ...shared,
    }),
    datum: parameter(z.number().min(-1e5).max(1e5).optional(), {
      label: 'Datum',
      description:
        'Elevation of time zero for the topographic relation; by default that of the statics, else of the highest station.',
      unit: 'm',
      ...shared,
    }),
  };
}

const forStatics = { group: 'Equivalent offset mapping', methods: ['eomap', 'demigration'] };

/** The mapping as statics use it. */
export const mappingParameters = z.object({
  ...mappingFields(
    {
      relation: 'asymptotic for eomap and exact for demigration, or topographic when a datum is given',
      aperture: 'a few station intervals for eomap, and for demigration the longest offset, or a quarter of it in 3D',
      scaling: 'none for eomap, and quadratic for demigration',
    },
    forStatics,
  ),
  steering: parameter(z.boolean().optional(), {
    label: 'Steer by dip',
    description:
      "Makes EOMAP's round trip follow the dips in the data, unless its relation or scaling takes velocities. On by default.",
    ...forStatics,
    methods: ['eomap'],
  }),
  cspSpacing: parameter(length, {
    label: 'CSP spacing',
    description:
      'Distance between CSP gathers; by default two thirds of the aperture or in 3D all of it, or for demigration the midpoint spacing.',
    unit: 'm',
    ...forStatics,
  }),
});
