// A command for each imaging method, made from its definition.
import { extname, resolve } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../core/base/errors.ts';
import type { Job } from '../../core/base/job.ts';
import { writeWholeOutput } from '../../core/base/output-file.ts';
import { flagOf, parameter } from '../../core/base/parameters.ts';
import { velocityCsv } from '../../core/formats/text/velocity-table.ts';
import { exportSection } from '../../core/imaging/export.ts';
import type { ImagingMethod, ImagingResult } from '../../core/imaging/method.ts';
import { imagingMethods } from '../../core/imaging/methods.ts';
import { filesNamedIn, sharedImagingParameters } from '../../core/imaging/parameters.ts';
import { runImaging } from '../../core/imaging/run.ts';
import { traceCountOf, type Section } from '../../core/imaging/section.ts';
import type { OpenedSurvey } from '../../core/survey/opened-survey.ts';
import { bySide } from '../../core/survey/survey.ts';
import { staticsCsv } from '../../core/survey/tables/statics-csv.ts';
import { checkOutputPath } from '../../core/workbench/exports.ts';
import { imageInProject, splitShared, type RecordedRun } from '../../core/workbench/imaging.ts';
import { defineCommand, type Command, type Outcome } from '../command.ts';
import { INPUT_OPERANDS, inputParameters, openInput } from '../input.ts';
import type { CommandEntry } from './index.ts';

type Outputs = Partial<Record<'out' | 'gathers' | 'staticsOut' | 'velocityOut', string>>;

function outputParameters({ parameters, finds }: ImagingMethod): z.ZodObject {
  const file = (label: string, description: string): z.ZodType =>
    parameter(z.string().min(1).optional(), { label, description, file: true, group: 'Output' });
  return z.strictObject({
    out: file('Output', 'SEG-Y file for the result. A project keeps the result even without it.'),
    ...('keepGathers' in parameters.shape && { gathers: file('Gathers', 'SEG-Y file for the gathers.') }),
    ...(finds === 'statics' && {
      staticsOut: file('Statics', 'CSV file for the statics, with those that it started from.'),
    }),
    ...(finds === 'velocity' && { velocityOut: file('Velocities', 'CSV file for the velocities that were picked.') }),
  });
}

/** Finds what it can before the work, and not after. */
function checkOutputs(outputs: Outputs, inputs: readonly string[], inProject: boolean): void {
  const paths = Object.values(outputs).map((path) => resolve(path));
  if (paths.length === 0 && !inProject)
    throw new InputError("Give --out. Only a run on a project's iteration is kept without it.");
  if (new Set(paths).size < paths.length) throw new InputError('Two outputs have the same name. Give each its own.');
  for (const path of Object.values(outputs)) checkOutputPath(path, inputs);
}

/** Beside the image: `crs.sgy` has `crs-coherence.sgy`. */
function attributePath(out: string, { name }: Section): string {
  const slug = name
    .toLowerCase()
    .replace(/\(.*\)/, '')
    .trim()
    .replace(/\W+/g, '-');
  return `${out.slice(0, out.length - extname(out).length)}-${slug}${extname(out)}`;
}

interface Written {
  readonly path: string;
  readonly content: string;
  readonly traces?: number;
  readonly samples?: number;
}

async function writeResult(
  job: Job,
  { image, gathers, attributes = [], corrections, velocity }: ImagingResult,
  { out, ...outputs }: Outputs,
  context: { opened: OpenedSurvey; inputs: readonly string[]; notes: string[] },
): Promise<Written[]> {
  const { opened, inputs, notes } = context;
  const written: Written[] = [];
  const sections = [
    [out, image] as const,
    [outputs.gathers, gathers] as const,
    ...attributes.map((section) => [out && attributePath(out, section), section] as const),
  ];
  for (const [path, section] of sections) {
    if (!path || !section) continue;
    await exportSection(job, section, path, inputs, notes);
    written.push({ path, content: section.name, traces: traceCountOf(section), samples: section.axis.samples });
  }
  if (outputs.staticsOut && corrections) {
    const ids = bySide((side) => opened.details[side].ids);
    await writeWholeOutput(
      outputs.staticsOut,
      inputs,
      staticsCsv({ stations: opened.survey.stations, corrections, ids, notes }),
    );
    written.push({ path: outputs.staticsOut, content: 'Statics' });
  }
  if (outputs.velocityOut && !velocity)
    job.warn(`No velocities were picked, so ${outputs.velocityOut} was not written.`);
  if (outputs.velocityOut && velocity) {
    await writeWholeOutput(outputs.velocityOut, inputs, velocityCsv(velocity, notes));
    written.push({ path: outputs.velocityOut, content: 'Velocities' });
  }
  return written;
}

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
      const withoutProject = (): Promise<ImagingResult> => {
        const { options, own } = splitShared(work, opened, project, values);
        return runImaging(work, method, opened, own, { ...options, corrections });
      };
      const run =
        project && iteration
          ? await imageInProject(work, project, method, iteration.id, values)
          : { result: await withoutProject() };
      const notes = [`eomap ${name} ${asFlags({ ...values, ...run.result.derived })}`];
      return outcomeOf(run, await writeResult(job.part(0.97, 1), run.result, outputs, { opened, inputs, notes }));
    },
  });
}

export const imagingCommands: readonly CommandEntry[] = imagingMethods.map((method) => ({
  name: method.name,
  summary: method.title,
  load: () => Promise.resolve({ default: commandFor(method) }),
}));
