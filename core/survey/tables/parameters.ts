import { z } from 'zod';
import { parameter } from '../../base/parameters.ts';
import type { TableOptions } from '../../formats/text/table.ts';

const group = 'Text tables';

/** For any text table. */
export const tableParameters = z.object({
  tableDecimal: parameter(z.enum(['point', 'comma']).optional(), {
    label: 'Decimal mark',
    description: 'Settles numbers such as 1,234; by default the mark that the other numbers in the table show.',
    group,
  }),
  tableEncoding: parameter(z.string().optional(), {
    label: 'Encoding',
    description: 'Code page of a table that is not Unicode, such as windows-1251; by default windows-1252.',
    group,
  }),
});

export const velocityTableParameters = tableParameters.extend({
  velocityUnit: parameter(z.enum(['m/s', 'ft/s', 'km/s']).optional(), {
    label: 'Velocity unit',
    description:
      "Of a constant (m/s by default), or of a file that names none (by default the survey's, if the values allow).",
    group,
  }),
  velocityTimeUnit: parameter(z.enum(['s', 'ms']).optional(), {
    label: 'Velocity time unit',
    description: 'For a velocity file that names none; by default the one that its times allow.',
    group,
  }),
});

export const staticsTableParameters = tableParameters.extend({
  staticsUnit: parameter(z.enum(['s', 'ms']).optional(), {
    label: 'Statics unit',
    description: 'For a statics table that names none; by default ms, if its values are too large for seconds.',
    group,
  }),
  staticsMatch: parameter(z.enum(['position', 'id']).optional(), {
    label: 'Match statics by',
    description: "How a table's rows find their stations; by default by position, and by id where a row has none.",
    group,
  }),
  staticsSign: parameter(z.enum(['correction', 'delay']).optional(), {
    label: 'Statics sign',
    description:
      "A correction is added to times and a delay is taken from them; by default as the table's column is titled.",
    group,
  }),
});

export type TableValues = z.input<typeof tableParameters>;
export type VelocityTableValues = z.input<typeof velocityTableParameters>;
export type StaticsTableValues = z.input<typeof staticsTableParameters>;

export function tableOptions({ tableDecimal, tableEncoding }: TableValues): TableOptions {
  return { decimal: tableDecimal, encoding: tableEncoding };
}
