import { z } from 'zod';
import { parameter } from '../../core/base/parameters.ts';
import { convertedVelocity } from '../../core/moveout/converted-waves.ts';
import { stackOptions } from '../../core/moveout/options.ts';
import { stackParameters } from '../../core/moveout/parameters.ts';
import { requireVelocities } from '../../core/moveout/pick-velocities.ts';
import { writeStack } from '../../core/moveout/write-stack.ts';
import { surveySource } from '../../core/survey/trace-source.ts';
import { checkOutputPath } from '../../core/workbench/exports.ts';
import { defineCommand } from '../command.ts';
import { INPUT_OPERANDS, inputParameters, openInput } from '../input.ts';
import { givenVelocity, velocityParameters } from '../velocity-flag.ts';

const files = z.strictObject({
  out: parameter(z.string().min(1), { label: 'Stack', description: 'The SEG-Y file to write.', file: true }),
});

export default defineCommand({
  description:
    'Applies statics and NMO, and writes the CMP, shot or receiver stack as SEG-Y. Velocities come from --velocity, ' +
    'or else from the project, or else are picked from the data.',
  operands: INPUT_OPERANDS,
  flags: { files, stack: stackParameters, velocity: velocityParameters, input: inputParameters },
  examples: [
    'eomap stack line.sgy --statics statics.csv --out stack.sgy',
    'eomap stack line.sgy --by receiver --velocity velocity.csv --out receivers.sgy',
    'eomap stack patch.sgy --inline 20 --agc 400 --out inline.sgy',
  ],
  async run({ operands, flags, job }) {
    using input = await openInput(job, operands, flags.input);
    const { out } = flags.files;
    const { velocity: given, inputs } = givenVelocity(job, input, flags.velocity);
    checkOutputPath(out, inputs);
    const options = stackOptions(flags.stack, input.survey.bins);
    const source = surveySource(input.survey, input.corrections);
    const stated = given ?? input.velocity;
    const known = stated && options.gamma ? convertedVelocity(stated) : stated;
    const velocity = known ?? (await requireVelocities(job.part(0.03, 0.3), source, { gamma: options.gamma })).field;
    const traces = await writeStack(
      job.part(0.3, 1),
      source,
      { ...options, velocity, mute: input.project?.stackMute() },
      out,
      inputs,
    );
    return {
      json: { out, by: options.by, traces, velocities_picked: !known },
      text: `Wrote ${out}: ${traces} stacked traces${known ? '' : ', with velocities picked from the data'}.`,
    };
  },
});
