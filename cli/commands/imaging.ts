// A command for each imaging method, made from its definition.
import { flagOf } from '../../core/base/parameters.ts';
import { Checkpoints } from '../../core/imaging/checkpoint.ts';
import type { ImagingMethod, ImagingResult } from '../../core/imaging/method.ts';
import { imagingMethods } from '../../core/imaging/methods.ts';
import { filesNamedIn, sharedImagingParameters } from '../../core/imaging/parameters.ts';
import { runImaging } from '../../core/imaging/run.ts';
import { imageInProject, splitShared, type RecordedRun } from '../../core/workbench/imaging.ts';
import { defineCommand, type Command, type CommandEntry, type Outcome } from '../command.ts';
import { INPUT_OPERANDS, inputParameters, openInput } from '../input.ts';
import { checkOutputs, outputParameters, writeResult, type Outputs, type Written } from './imaging/outputs.ts';

function asFlags(values: object): string {
  const flag = ([key, value]: [string, unknown]): string => {
    if (typeof value === 'boolean') return value ? flagOf(key) : flagOf(key).replace('--', '--no-');
    return `${flagOf(key)} ${typeof value === 'number' ? Number(value.toPrecision(6)) : String(value)}`;
  };
  return Object.entries(values).map(flag).join(' ');
}

function outcomeOf(
  { id, madeIteration, result }: Partial<RecordedRun> & Pick<RecordedRun, 'result'>,
  files: Written[],
): Outcome {
  const { derived = {}, figures = [] } = result;
  const lines = [
    ...files.map(
      ({ path, content, traces, samples }) =>
        `${content}: ${path}${traces ? `, ${traces} traces of ${samples} samples` : ''}`,
    ),
    Object.keys(derived).length > 0 && `Used ${asFlags(derived)}`,
    id !== undefined && `Recorded in the project as imaging run ${id}.`,
    madeIteration !== undefined && `Its statics are iteration ${madeIteration}.`,
  ];
  return {
    json: { files, derived, run: id, iteration: madeIteration, figures },
    text: lines.filter(Boolean).join('\n'),
  };
}

function commandFor(method: ImagingMethod): Command {
  const { name, summary, parameters, example = '--velocity 3000' } = method;
  return defineCommand({
    description: `${summary} Given a project, it uses an iteration's statics, and records the run for the window.`,
    operands: INPUT_OPERANDS,
    flags: {
      outputs: outputParameters(method),
      shared: sharedImagingParameters,
      own: parameters,
      input: inputParameters,
    },
    examples: [
      `eomap ${name} line.sgy --out ${name}.sgy ${example}`,
      `eomap ${name} solved.eomap --iteration 1 ${example}`,
    ],

    async run({ operands, flags, job }) {
      const outputs: Outputs = flags.outputs;
      const values = { ...flags.shared, ...flags.own, ...(outputs.gathers && { keepGathers: true }) };
      using input = await openInput(job, operands, flags.input, 'write');
      const { opened, project, iteration, corrections } = input;
      const inputs = [...input.files, ...filesNamedIn(method, values)];
      checkOutputs(outputs, inputs, iteration !== undefined);

      const work = job.part(0.03, 0.97);
      using checkpoints = new Checkpoints(`${Object.values(outputs)[0]}.unfinished`);
      const withoutProject = async (): Promise<ImagingResult> => {
        const { options, own } = await splitShared(work, opened, project, { corrections }, values);
        return runImaging(work, method, opened, own, { ...options, checkpoints });
      };
      const run =
        project && iteration
          ? await imageInProject(work, project, method, iteration.id, values)
          : { result: await withoutProject() };
      const notes = [`eomap ${name} ${asFlags({ ...values, ...run.result.derived })}`];
      const context = { opened, inputs, notes, corrections, origin: input.origin };
      const written = await writeResult(job.part(0.97, 1), run.result, outputs, context);
      checkpoints.finish();
      return outcomeOf(run, written);
    },
  });
}

export const imagingCommands: readonly CommandEntry[] = imagingMethods.map((method) => ({
  name: method.name,
  summary: method.title,
  load: () => Promise.resolve({ default: commandFor(method) }),
}));
