import { z } from 'zod';
import { InputError } from '../../core/base/errors.ts';
import { parameter } from '../../core/base/parameters.ts';
import { exportParameters } from '../../core/survey/export-parameters.ts';
import { writeCorrected } from '../../core/survey/export-traces.ts';
import { defineCommand } from '../command.ts';
import { INPUT_OPERANDS, inputParameters, openInput } from '../input.ts';

export default defineCommand({
  description:
    "Writes a survey as SEG-Y with statics applied, from a table or a project's iteration. Traces are shifted by " +
    'fractions of a sample and keep their order. The headers hold the geometry, unit and datum as imported, bytes ' +
    '99-104 the statics, in ms added to times, and the text header what was done.',
  operands: INPUT_OPERANDS,
  flags: {
    own: z.strictObject({
      out: parameter(z.string().min(1), { label: 'Output', description: 'The SEG-Y file to write.', file: true }),
      ...exportParameters.shape,
    }),
    input: inputParameters,
  },
  examples: [
    'eomap apply line.sgy --statics statics.csv --out corrected.sgy',
    'eomap apply solved.eomap --iteration 1 --out corrected.sgy',
    'eomap apply line.sgy --statics statics.csv --headers-only --time-scalar -10 --out with-statics.sgy',
  ],
  async run({ operands, flags, job }) {
    const { out, ...options } = flags.own;
    using input = await openInput(job, operands, flags.input);
    const { statics, fieldStatics } = flags.input;
    if (!statics && !fieldStatics && !input.project)
      throw new InputError('Give the statics to apply: --statics FILE, or --field-statics.');
    const name = statics ?? (input.iteration ? `iteration ${input.iteration.id}` : 'the field statics');
    const written = await writeCorrected(job, input.opened, input.corrections, out, {
      ...options,
      name,
      inputs: input.files,
    });
    const how = options.headersOnly ? 'in their headers (bytes 99-102), not applied' : 'applied';
    return { json: { out, ...written }, text: `Wrote ${written.traces} traces to ${out}, with statics ${how}.` };
  },
});
