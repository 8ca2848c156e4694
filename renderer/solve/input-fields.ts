import type { ParameterField } from '../../core/base/parameters.ts';

const shared = { group: 'Velocities and reference', required: false };

/** What a solve takes beside its parameters. */
export const INPUT_FIELDS: readonly ParameterField[] = [
  {
    group: 'Processing',
    required: false,
    key: 'flow',
    flag: '--flow',
    label: 'Flow',
    description:
      'A flow file, "auto" to design one anew, or "none". By default that of the Processing view, which a whole solve designs unless it is your own.',
    type: 'text',
    file: true,
  },
  {
    ...shared,
    key: 'velocity',
    flag: '--velocity',
    label: 'Velocity',
    description: 'A constant, or a table of rms velocities. Methods that need velocities pick their own without it.',
    type: 'number-or-text',
    unit: 'm/s',
    file: true,
  },
  {
    ...shared,
    key: 'picks',
    flag: '--velocity picks',
    label: 'Use my velocity picks',
    description: 'Uses the picks saved in the Velocity view, unless a velocity is given.',
    type: 'boolean',
    default: false,
  },
  {
    ...shared,
    key: 'reference',
    flag: '--reference',
    label: 'Reference traces',
    description: "A SEG-Y file of the survey's geometry, to solve against in place of the method's own reference.",
    type: 'text',
    file: true,
  },
];
