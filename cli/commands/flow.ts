import { basename } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../core/base/errors.ts';
import { parameter } from '../../core/base/parameters.ts';
import { flowField } from '../../core/processing/parameters.ts';
import { requirePrestack } from '../../core/survey/suitability.ts';
import { checkOutputPath } from '../../core/workbench/exports.ts';
import { saveFlow, writeFlow } from '../../core/workbench/solving/flows.ts';
import { flowOf } from '../../core/workbench/iterations/lineage.ts';
import { defineCommand } from '../command.ts';
import { flowBasis, INPUT_OPERANDS, inputParameters, openInput } from '../input.ts';
import { flowLines, paragraphs } from '../solution-outcome.ts';

const own = z.strictObject({
  out: parameter(z.string().min(1).optional(), { label: 'Output', description: 'The YAML file to write.', file: true }),
  flow: flowField("the iteration's, or else one designed from the data"),
  save: parameter(z.boolean().optional(), {
    label: 'Save',
    description: 'Saves the flow in the project, as a new iteration with the same statics.',
  }),
});

export default defineCommand({
  description:
    "Shows a project's processing flow with the reason for each step, or designs one for a survey, and writes it as a " +
    'file that you can edit and give to --flow. Given such a file, it checks it against the survey.',
  operands: INPUT_OPERANDS,
  flags: { own, input: inputParameters },
  examples: [
    'eomap flow line.sgy --statics statics.csv --out flow.yaml',
    'eomap flow solved.eomap --flow flow.yaml --save',
  ],
  async run({ operands, flags, job }) {
    const { out, save } = flags.own;
    using input = await openInput(job, operands, { ...flags.input, flow: flags.own.flow }, save ? 'write' : 'read');
    const { opened, project, iteration, files } = input;
    if (save && !iteration)
      throw new InputError('--save adds to an iteration. Give a project, and no table of statics.');
    if (out) checkOutputPath(out, files);
    requirePrestack(opened.survey);
    const choice = flags.own.flow ?? (iteration && flowOf(project!, iteration.id) ? 'saved' : 'auto');
    const flow = (await flowBasis(job.part(0.03, 1), input, choice)).flow!;
    if (out) await writeFlow(out, flow, iteration ? input.origin : basename(operands[0]), files);
    const saved = save ? saveFlow(project!, iteration!.id, flow) : undefined;
    const done = [saved !== undefined && `Saved as iteration ${saved} of ${operands[0]}.`, out && `Wrote ${out}.`];
    return {
      json: { out, iteration: saved, flow },
      text: paragraphs(flowLines(flow, opened.unit), done.filter(Boolean).join('\n')),
    };
  },
});
