import { z } from 'zod';
import { parameter } from '../base/parameters.ts';

export const exportParameters = z.object({
  headersOnly: parameter(z.boolean().default(false), {
    label: 'Headers only',
    description: 'Write the statics into trace header bytes 99-102, and leave the samples as they are.',
  }),
  timeScalar: parameter(
    z
      .int()
      .refine((value) => [1, -10, -100].includes(value), 'give 1, -10 or -100')
      .optional(),
    {
      label: 'Time scalar',
      description:
        "Write bytes 95-114 in ms (1), tenths (-10) or hundredths (-100); by default as the file's own scalar has them.",
    },
  ),
});

export type ExportOptions = z.input<typeof exportParameters>;
