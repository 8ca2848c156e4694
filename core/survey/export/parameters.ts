import { z } from 'zod';
import { parameter } from '../../base/parameters.ts';

export const exportParameters = z.object({
  headersOnly: parameter(z.boolean().default(false), {
    label: 'Headers only',
    description: 'Write the statics into trace header bytes 99-102, and leave the samples as they are.',
  }),
  keepHeaders: parameter(z.boolean().default(false), {
    label: 'Keep headers',
    description: "Leave the input's headers as they are but for the statics: no geometry, datum or new text.",
  }),
  staticBytes: parameter(z.string().optional(), {
    label: 'Bytes for the parts',
    description: 'Trace header words for parts of the static, such as datum=233,refraction=235,residual=237:float32.',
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

export const tableExportParameters = z.object({
  tableUnit: parameter(z.enum(['m', 'ft', 'survey']).optional(), {
    label: 'Length unit',
    description:
      "Of the lengths in the tables, stacks and images that are written: the survey's own, or by default metres.",
  }),
});

/** The unit that an export was asked for. */
export function chosenUnit({ tableUnit = 'm' }: TableExportOptions, survey: { readonly unit: 'm' | 'ft' }): 'm' | 'ft' {
  return tableUnit === 'survey' ? survey.unit : tableUnit;
}

export type ExportOptions = z.input<typeof exportParameters>;
export type TableExportOptions = z.input<typeof tableExportParameters>;
