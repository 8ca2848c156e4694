// The files that an imaging command writes.
import { extname, resolve } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../../core/base/errors.ts';
import type { Job } from '../../../core/base/job.ts';
import { writeTogether, writeWholeOutput } from '../../../core/base/output-file.ts';
import { parameter } from '../../../core/base/parameters.ts';
import { velocityCsv } from '../../../core/formats/text/velocity-table.ts';
import { exportSection } from '../../../core/imaging/export.ts';
import type { ImagingMethod, ImagingResult } from '../../../core/imaging/method.ts';
import { traceCountOf, type Section } from '../../../core/imaging/section.ts';
import type { Corrections } from '../../../core/survey/corrections.ts';
import { chosenUnit, tableExportParameters, type TableExportOptions } from '../../../core/survey/export/parameters.ts';
import type { OpenedSurvey } from '../../../core/survey/opened-survey.ts';
import { signatureNote, signatureOf } from '../../../core/survey/tables/statics-signature.ts';
import { bySide } from '../../../core/survey/survey.ts';
import { staticsCsv } from '../../../core/survey/tables/statics-csv.ts';
import { checkOutputPath } from '../../../core/workbench/exports.ts';
import { imageNotes } from '../../../core/workbench/imaging.ts';

export type Outputs = Partial<Record<'out' | 'gathers' | 'staticsOut' | 'velocityOut', string>> & TableExportOptions;

export function outputParameters({ parameters, finds }: ImagingMethod): z.ZodObject {
  const file = (label: string, description: string): z.ZodType =>
    parameter(z.string().min(1).optional(), { label, description, file: true, group: 'Output' });
  return z.strictObject({
    out: file('Output', 'SEG-Y file for the result. A project keeps the result even without it.'),
    ...('keepGathers' in parameters.shape && { gathers: file('Gathers', 'SEG-Y file for the gathers.') }),
    ...(finds === 'statics' && {
      staticsOut: file('Statics', 'CSV file for the statics, with those that it started from.'),
    }),
    ...(finds === 'velocity' && { velocityOut: file('Velocities', 'CSV file for the velocities that were picked.') }),
    ...tableExportParameters.shape,
  });
}

/** Finds what it can before the work, and not after. */
export function checkOutputs(
  { tableUnit: _unit, ...outputs }: Outputs,
  inputs: readonly string[],
  inProject: boolean,
): void {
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

export interface Written {
  readonly path: string;
  readonly content: string;
  readonly traces?: number;
  readonly samples?: number;
}

export async function writeResult(
  job: Job,
  { image, gathers, attributes = [], corrections, velocity, flow }: ImagingResult,
  { out, ...outputs }: Outputs,
  context: {
    opened: OpenedSurvey;
    inputs: readonly string[];
    notes: string[];
    corrections: Corrections;
    origin: string;
  },
): Promise<Written[]> {
  const { opened, inputs, notes } = context;
  const unit = chosenUnit(outputs, opened);
  const sections = [
    [out, image] as const,
    [outputs.gathers, gathers] as const,
    ...attributes.map((section) => [out && attributePath(out, section), section] as const),
  ].flatMap(([path, section]) => (path && section ? { path, section } : []));
  const tables: { path: string; content: string; text: string }[] = [];
  if (outputs.staticsOut && corrections) {
    const ids = bySide((side) => opened.details[side].ids);
    const text = staticsCsv({ stations: opened.survey.stations, corrections, ids, notes, unit });
    tables.push({ path: outputs.staticsOut, content: 'Statics', text });
  }
  if (outputs.velocityOut && !velocity)
    job.warn(`No velocities were picked, so ${outputs.velocityOut} was not written.`);
  if (outputs.velocityOut && velocity) {
    const statics = signatureNote(signatureOf(opened.survey, context.corrections));
    const text = velocityCsv(velocity, [...notes, ...statics], unit);
    tables.push({ path: outputs.velocityOut, content: 'Velocities', text });
  }
  const header = [...notes, ...imageNotes({ flow }, context.origin, context.corrections)];
  const paths = [...sections, ...tables].map(({ path }) => path);
  await writeTogether(paths, inputs, async () => {
    for (const { path, section } of sections) await exportSection(job, section, path, inputs, header, unit);
    for (const { path, text } of tables) await writeWholeOutput(path, inputs, text);
  });
  return [
    ...sections.map(({ path, section }) => ({
      path,
      content: section.name,
      traces: traceCountOf(section),
      samples: section.axis.samples,
    })),
    ...tables.map(({ path, content }) => ({ path, content })),
  ];
}
