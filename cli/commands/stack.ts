import { basename } from 'node:path';
import { z } from 'zod';
import { parameter } from '../../core/base/parameters.ts';
import { convertedVelocity } from '../../core/moveout/converted-waves.ts';
import { stackOptions } from '../../core/moveout/options.ts';
import { stackParameters } from '../../core/moveout/parameters.ts';
import { requireVelocities } from '../../core/moveout/pick-velocities.ts';
import { checkStackDatum, stackNotes, writeStack } from '../../core/moveout/write-stack.ts';
import { withAgc } from '../../core/processing/flow.ts';
import { flowParameters } from '../../core/processing/parameters.ts';
import { chosenUnit, tableExportParameters } from '../../core/survey/export/parameters.ts';
import { checkOutputPath } from '../../core/workbench/exports.ts';
import { hintIfRaw, processedSource } from '../../core/workbench/solving/flows.ts';
import { defineCommand } from '../command.ts';
import { flowBasis, INPUT_OPERANDS, inputParameters, openInput } from '../input.ts';
import { givenVelocity, savedVelocity, velocityParameters } from '../velocity-flag.ts';

const files = z.strictObject({
  out: parameter(z.string().min(1), { label: 'Stack', description: 'The SEG-Y file to write.', file: true }),
});

export default defineCommand({
  description:
    'Applies the flow, statics and NMO, and writes the CMP, shot or receiver stack as SEG-Y. Velocities come from --velocity, ' +
    'or else from the project, or else are picked from the data.',
  operands: INPUT_OPERANDS,
  flags: {
    files,
    unit: tableExportParameters,
    stack: stackParameters,
    flow: flowParameters,
    velocity: velocityParameters,
    input: inputParameters,
  },
  examples: [
    'eomap stack line.sgy --statics statics.csv --out stack.sgy',
    'eomap stack line.sgy --by receiver --velocity velocity.csv --out receivers.sgy',
    'eomap stack line.sgy --statics statics.csv --flow auto --out processed.sgy',
    'eomap stack patch.sgy --inline 20 --agc 400 --out inline.sgy',
  ],
  async run({ operands, flags, givenKeys, job }) {
    using input = await openInput(job, operands, { ...flags.input, ...flags.flow });
    const { out } = flags.files;
    const { velocity: given, inputs } = givenVelocity(job, input, flags.velocity);
    checkOutputPath(out, inputs);
    const options = stackOptions(flags.stack, input.survey.bins);
    const { agc, datum } = flags.stack;
    checkStackDatum(input, datum);
    const basis = await flowBasis(job.part(0.03, 0.1), input, flags.flow.flow);
    await hintIfRaw(job, input.opened, basis);
    const flow = basis.flow && givenKeys.includes('agc') ? withAgc(basis.flow, agc) : basis.flow;
    const source = await processedSource(job.part(0.1, 0.15), input.survey, { ...basis, flow });
    const stated = given ?? savedVelocity(job, input);
    const known = stated && options.gamma ? convertedVelocity(stated) : stated;
    const velocity = known ?? (await requireVelocities(job.part(0.15, 0.3), source, { gamma: options.gamma })).field;
    const from = given ? basename(String(flags.velocity.velocity)) : known ? 'saved' : 'automatic';
    const ownAgc = flow ? undefined : options.agc;
    const notes = stackNotes(input.origin, from, flow, ownAgc);
    const traces = await writeStack(
      job.part(0.3, 1),
      source,
      { ...options, agc: ownAgc, velocity, mute: input.project?.stackMute() },
      out,
      inputs,
      { notes, datum, unit: chosenUnit(flags.unit, input.opened) },
    );
    return {
      json: { out, by: options.by, traces, velocities_picked: !known, flow },
      text: `Wrote ${out}: ${traces} stacked traces${known ? '' : ', with velocities picked from the data'}.`,
    };
  },
});
