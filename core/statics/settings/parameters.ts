import { z } from 'zod';
import { parameter, type ParameterNotes } from '../../base/parameters.ts';
import { PLAIN, staticsFields } from './fields.ts';
import { METHOD_NAMES, PLAIN_METHODS } from '../methods/index.ts';

function withMethodsNamed<Fields extends Record<string, z.ZodType>>(fields: Fields): Fields {
  const named = Object.entries(fields).map(([key, field]) => {
    const notes = field.meta() as unknown as ParameterNotes;
    return [key, notes.methods === PLAIN ? parameter(field, { ...notes, methods: PLAIN_METHODS }) : field];
  });
  return Object.fromEntries(named) as Fields;
}

/** Whatever is left out is derived from the survey and the method: see settings.ts. */
export const staticsParameters = z.strictObject({
  method: parameter(z.enum(METHOD_NAMES).default('auto'), {
    label: 'Method',
    description: 'How reference traces are made.',
    group: 'Solve',
  }),
  ...withMethodsNamed(staticsFields),
});

export type StaticsParameters = z.input<typeof staticsParameters>;
