import { z } from 'zod';
import { parameter } from '../../core/base/parameters.ts';
import { counted } from '../../core/base/wording.ts';
import { flowParameters } from '../../core/processing/parameters.ts';
import { staticsParameters } from '../../core/statics/settings/parameters.ts';
import { referenceSource } from '../../core/statics/references/preview.ts';
import { writeReference } from '../../core/statics/references/reference-traces.ts';
import { requirePrestack } from '../../core/survey/suitability.ts';
import { checkOutputPath } from '../../core/workbench/exports.ts';
import { processedSource } from '../../core/workbench/solving/flows.ts';
import { defineCommand } from '../command.ts';
import { flowBasis, INPUT_OPERANDS, inputParameters, openInput } from '../input.ts';
import { givenVelocity, velocityParameters } from '../velocity-flag.ts';

const own = z.strictObject({
  out: parameter(z.string(), { label: 'Output', description: 'SEG-Y file to write.', file: true }),
});

/** A reference is made before anything is correlated or decomposed. */
const referenceParameters = z.strictObject(
  Object.fromEntries(
    Object.entries(staticsParameters.shape).filter(
      ([, field]) => !['Correlation', 'Decomposition'].includes(field.meta()?.group as string),
    ),
  ),
);

export default defineCommand({
  description:
    "Writes the reference traces that a method would correlate with, in the survey's order and with its headers. " +
    'Process them as you like, then solve against them with "eomap statics --reference".',
  operands: INPUT_OPERANDS,
  flags: {
    own,
    velocity: velocityParameters,
    reference: referenceParameters,
    flow: flowParameters,
    input: inputParameters,
  },
  examples: ['eomap reference line.sgy --method eomap --out reference.sgy'],
  async run({ operands, flags, job }) {
    const { out } = flags.own;
    using input = await openInput(job, operands, { ...flags.input, ...flags.flow });
    const { survey, corrections } = input;
    const { velocity, inputs } = givenVelocity(job, input, flags.velocity);
    checkOutputPath(out, inputs);
    requirePrestack(survey);
    const treatment = await processedSource(
      job.part(0, 0),
      survey,
      await flowBasis(job.part(0, 0), input, flags.flow.flow),
    );
    const source = await referenceSource(job.part(0, 0.85), survey, flags.reference, {
      start: corrections,
      velocity,
      treatment,
    });
    await writeReference(job.part(0.85, 1), source, out, inputs);
    return {
      json: { files: [out], traces: survey.traceCount },
      text: `Wrote ${counted(survey.traceCount, 'reference trace')} to ${out}.`,
    };
  },
});
