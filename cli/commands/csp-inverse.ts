import { z } from 'zod';
import { parameter } from '../../core/base/parameters.ts';
import { counted } from '../../core/base/wording.ts';
import { planGathers } from '../../core/imaging/migration/gather-method.ts';
import { cspParameters } from '../../core/imaging/migration/parameters.ts';
import { flowParameters } from '../../core/processing/parameters.ts';
import { collectReference, writeReference } from '../../core/statics/references/reference-traces.ts';
import { planCspFileReference } from '../../core/statics/references/csp-file.ts';
import { inspectSurvey } from '../../core/survey/import/open-survey.ts';
import { checkOutputPath } from '../../core/workbench/exports.ts';
import { processedSource } from '../../core/workbench/solving/flows.ts';
import { defineCommand } from '../command.ts';
import { flowBasis, INPUT_OPERANDS, inputParameters, openInput } from '../input.ts';
import { givenVelocity, savedVelocity, velocityParameters } from '../velocity-flag.ts';

const own = z.strictObject({
  gathers: parameter(z.string(), { label: 'Gathers', description: 'SEG-Y file from "eomap csp".', file: true }),
  out: parameter(z.string(), { label: 'Output', description: 'SEG-Y file to write.', file: true }),
});

export default defineCommand({
  description:
    "Maps CSP gathers back to the survey's own traces, in its order and with its headers. Give it the flags that " +
    '"eomap csp" was given. The result is a reference for "eomap statics --passes 1 --reference".',
  operands: INPUT_OPERANDS,
  flags: { own, velocity: velocityParameters, mapping: cspParameters, flow: flowParameters, input: inputParameters },
  examples: [
    'eomap csp line.sgy --aperture 300 --spacing 50 --out csp.sgy',
    'eomap csp-inverse line.sgy --aperture 300 --spacing 50 --gathers csp.sgy --out reference.sgy',
    'eomap statics line.sgy --reference reference.sgy --passes 1 --out one-pass.csv',
  ],
  async run({ operands, flags, job }) {
    const { gathers: gathersPath, out } = flags.own;
    using input = await openInput(job, operands, { ...flags.input, ...flags.flow });
    const { survey } = input;
    const { velocity: given, inputs: named } = givenVelocity(job, input, flags.velocity);
    const inputs = [...named, gathersPath];
    checkOutputPath(out, inputs);
    const source = await processedSource(
      job.part(0, 0),
      survey,
      await flowBasis(job.part(0, 0), input, flags.flow.flow),
    );
    const velocities = { knownVelocity: given ?? savedVelocity(job, input), velocityGiven: given !== undefined };
    const { mapping, grid } = await planGathers(job.part(0, 0.05), { source, ...velocities }, flags.mapping);
    const { survey: gathers } = await inspectSurvey(job.part(0.05, 0.1), [gathersPath]);
    const plan = planCspFileReference(source, gathers, mapping, grid);
    await writeReference(
      job.part(0.85, 1),
      await collectReference(job.part(0.1, 0.85), plan, source.traces),
      out,
      inputs,
    );
    return {
      json: { files: [out], traces: survey.traceCount },
      text:
        `Wrote ${counted(survey.traceCount, 'reference trace')} to ${out}.\n` +
        'Solve against them with --passes 1: at high frequencies they still hold the statics, which more passes put back.',
    };
  },
});
