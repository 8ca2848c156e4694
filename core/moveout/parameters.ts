import { z } from 'zod';
import { parameter, type ParameterNotes } from '../base/parameters.ts';

/** Where a shared field stands in one form or command. */
export type FieldPlace = Pick<ParameterNotes, 'group' | 'methods'>;

export function stretchMuteField(place: FieldPlace = {}): z.ZodOptional<z.ZodNumber> {
  return parameter(z.number().min(1).max(10_000).optional(), {
    label: 'Stretch mute',
    description: 'Samples that moveout correction would stretch by more than this are muted; 50% by default.',
    unit: '%',
    ...place,
  });
}

const gamma = parameter(z.number().min(1).max(20).optional(), {
  label: 'Gamma',
  description: 'Vp/Vs of P-S data, which are then gathered by conversion point; by default the data are P-P.',
});

export const stackParameters = z.strictObject({
  by: parameter(z.enum(['cmp', 'source', 'receiver']).default('cmp'), {
    label: 'Stack by',
    description: 'Gives a trace per midpoint bin, per shot or per receiver.',
  }),
  inline: parameter(z.int().min(1).optional(), {
    label: 'Inline',
    description: 'Stacks only this row of the bins, counted from 1.',
  }),
  crossline: parameter(z.int().min(1).optional(), {
    label: 'Crossline',
    description: 'Stacks only this column of the bins, counted from 1.',
  }),
  stretchMute: stretchMuteField(),
  agc: parameter(z.number().min(0).default(0), {
    label: 'AGC window',
    description:
      "Length of a gain window that balances traces before they are stacked, or 0 for none. Given, it takes the place of the flow's.",
    unit: 'ms',
  }),
  datum: parameter(z.number().min(-12_000).max(9000).optional(), {
    label: 'Datum',
    description: 'Moves the stack from the datum of its statics, floating or flat, to a flat one at this elevation.',
    unit: 'm',
  }),
  gamma,
});

const velocityLimit = (): z.ZodOptional<z.ZodNumber> => z.number().min(10).max(30_000).optional();

export const pickingParameters = z.strictObject({
  spacing: parameter(z.number().positive().optional(), {
    label: 'Analysis spacing',
    description: 'Distance between velocity functions; by default half the far offset, or more on a large survey.',
    unit: 'm',
  }),
  minVelocity: parameter(velocityLimit(), {
    label: 'Least velocity',
    description:
      'The slowest velocity that may be picked; by default what the near-surface model and the stretch mute allow.',
    unit: 'm/s',
  }),
  maxVelocity: parameter(velocityLimit(), {
    label: 'Greatest velocity',
    description:
      'The fastest velocity that may be picked; by default what the near-surface model allows, or 12000 m/s.',
    unit: 'm/s',
  }),
  stretchMute: stretchMuteField(),
  gamma,
});
