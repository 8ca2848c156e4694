import { z } from 'zod';
import { InputError } from '../../core/base/errors.ts';
import { parameter } from '../../core/base/parameters.ts';
import { flowField } from '../../core/processing/parameters.ts';
import { exportParameters } from '../../core/survey/export/parameters.ts';
import { writeCorrected } from '../../core/survey/export/corrected-traces.ts';
import { checkOutputPath } from '../../core/workbench/exports.ts';
import { processedSource } from '../../core/workbench/solving/flows.ts';
import { defineCommand } from '../command.ts';
import { flowBasis, INPUT_OPERANDS, inputParameters, openInput } from '../input.ts';

export default defineCommand({
  description:
    "Writes a survey as SEG-Y with statics applied, from a table or a project's iteration. Traces are shifted by " +
    'fractions of a sample and keep their order. The headers hold the geometry, unit and datum as imported, bytes ' +
    '99-104 the statics, in ms added to times, and the text header what was done. With --flow, the traces are processed too.',
  operands: INPUT_OPERANDS,
  flags: {
    own: z.strictObject({
      out: parameter(z.string().min(1), { label: 'Output', description: 'The SEG-Y file to write.', file: true }),
      flow: flowField('none, so that only the statics are applied'),
      ...exportParameters.shape,
    }),
    input: inputParameters,
  },
  examples: [
    'eomap apply line.sgy --statics statics.csv --out corrected.sgy',
    'eomap apply solved.eomap --iteration 1 --out corrected.sgy',
    'eomap apply line.sgy --statics statics.csv --flow auto --out processed-gathers.sgy',
    'eomap apply line.sgy --statics statics.csv --headers-only --time-scalar -10 --out with-statics.sgy',
  ],
  async run({ operands, flags, job }) {
    const { out, flow, ...options } = flags.own;
    if (options.headersOnly && flow && flow !== 'none')
      throw new InputError(
        '--headers-only leaves the samples as they are, so it cannot apply a flow. Give one or the other.',
      );
    using input = await openInput(job, operands, { ...flags.input, flow });
    const { statics, fieldStatics } = flags.input;
    if (!statics && !fieldStatics && !input.project && !flow)
      throw new InputError('Give the statics to apply: --statics FILE, or --field-statics.');
    const name =
      statics ??
      (input.iteration ? `iteration ${input.iteration.id}` : fieldStatics ? 'the field statics' : 'no statics');
    checkOutputPath(out, input.files);
    const basis = flow ? await flowBasis(job.part(0, 0.1), input, flow) : {};
    const { processing } = await processedSource(job.part(0.1, 0.1), input.survey, basis);
    const written = await writeCorrected(job.part(0.1, 1), input.opened, input.corrections, out, {
      ...options,
      name,
      processing,
      inputs: input.files,
    });
    const how = options.headersOnly ? 'in their headers (bytes 99-102), not applied' : 'applied';
    return {
      json: { out, ...written },
      text: `Wrote ${written.traces} traces to ${out}, with ${processing ? 'the flow and ' : ''}statics ${how}.`,
    };
  },
});
