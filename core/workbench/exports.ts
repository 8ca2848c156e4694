import { accessSync, constants, existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { explainFileError, InputError } from '../base/errors.ts';
import type { Job } from '../base/job.ts';
import { refuseToOverwrite, writeWholeOutput } from '../base/output-file.ts';
import { PRODUCT_VERSION } from '../base/product.ts';
import type { Iteration } from '../project/iterations.ts';
import { faultOf } from '../project/linked-files.ts';
import { isProjectFile } from '../project/project-file.ts';
import type { Project } from '../project/project.ts';
import { flagNames } from '../statics/solution.ts';
import { chosenUnit, type ExportOptions, type TableExportOptions } from '../survey/export/parameters.ts';
import { writeCorrected } from '../survey/export/corrected-traces.ts';
import type { OpenedSurvey } from '../survey/opened-survey.ts';
import { bySide } from '../survey/survey.ts';
import { exportStatics, staticsPaths, type StaticsFormat } from '../survey/tables/export-statics.ts';
import { basisOf, processedSource, withFlow } from './solving/flows.ts';
import { originOf } from './iterations/lineage.ts';
import { judgedIteration, warningOf } from './iterations/standing.ts';

export const EXPORT_FORMATS = {
  csv: { title: 'Statics table', extension: '.csv', description: 'A row per station, with its uncertainty and flags.' },
  su: { title: 'Statics for Seismic Unix', extension: '.csv', description: 'Two files for sushiftcsv, a side each.' },
  sps: { title: 'Statics in SPS', extension: '.sps', description: 'S and R files with the statics in their column.' },
  headers: {
    title: 'SEG-Y with statics in headers',
    extension: '.sgy',
    description: 'The traces as recorded, with the statics in bytes 99-102.',
  },
  segy: { title: 'Corrected SEG-Y', extension: '.sgy', description: 'The traces with the statics applied.' },
  processed: {
    title: 'Processed SEG-Y',
    extension: '.sgy',
    description: "The traces with the iteration's flow and the statics applied.",
  },
  report: { title: 'Report', extension: '.html', description: 'One page with the figures, statics and stacks.' },
} as const;

export type ExportFormat = keyof typeof EXPORT_FORMATS;
export const EXPORT_FORMAT_NAMES = Object.keys(EXPORT_FORMATS) as [ExportFormat, ...ExportFormat[]];

/** Call it before long work, so that a wrong name fails at once and loses nothing. */
export function checkOutputPath(path: string, inputs: readonly string[]): void {
  refuseToOverwrite(path, inputs);
  if (isProjectFile(path)) throw new InputError(`Cannot write ${path}: that is a project's name. Choose another.`);
  try {
    accessSync(dirname(path), constants.W_OK);
  } catch (error) {
    throw explainFileError(error, 'write', path);
  }
}

export interface StaticsOutput extends TableExportOptions {
  readonly path: string;
  readonly format: StaticsFormat;
  /** Where the statics came from, for the top of the file. */
  readonly origin: string;
  readonly inputs: readonly string[];
  readonly replaces?: boolean;
}

/** Returns the files that it wrote. */
export async function writeStatics(
  job: Job,
  opened: OpenedSurvey,
  { corrections, trust, verdict }: Pick<Iteration, 'corrections' | 'trust' | 'verdict'>,
  { path, format, origin, inputs, tableUnit, replaces }: StaticsOutput,
): Promise<readonly string[]> {
  const { paths, warnings } = await exportStatics(path, opened, {
    format,
    corrections,
    inputs,
    replaces,
    unit: chosenUnit({ tableUnit }, opened),
    trust:
      trust && bySide((side) => ({ ...trust[side], flags: Array.from(trust[side].flags, (bits) => flagNames(bits)) })),
    notes: [`EOMAP Workbench ${PRODUCT_VERSION}: ${origin}.`, ...(verdict ? [verdict.summary] : [])],
  });
  warnings.forEach((warning) => job.warn(warning));
  return paths;
}

/** An export into SPS copies the survey's own files. */
function requireGeometryFiles({ files }: Project): void {
  const fault = files.map((file) => file.role === 'geometry' && faultOf(file)).find(Boolean);
  if (fault) throw new InputError(fault);
}

/** The files that a table of statics would replace, other than the one named. */
export function alsoReplaced(project: Project, format: StaticsFormat, path: string): string[] {
  project.checkFiles();
  if (format === 'sps') requireGeometryFiles(project);
  const paths = staticsPaths(path, project.opened, { format, inputs: project.inputFiles(), replaces: true });
  return paths.filter((target) => target !== path && existsSync(target));
}

export interface IterationExportOptions extends Omit<ExportOptions, 'headersOnly'>, TableExportOptions {
  readonly otherInputs?: readonly string[];
  /** Whether the user has agreed to replace the files that go with the one named. */
  readonly replaces?: boolean;
}

/** Returns the files that it wrote. */
export async function exportIteration(
  job: Job,
  project: Project,
  id: number,
  format: ExportFormat,
  path: string,
  { otherInputs = [], tableUnit, replaces, ...segy }: IterationExportOptions = {},
): Promise<readonly string[]> {
  project.checkFiles();
  const [iteration, inputs] = [judgedIteration(project, id), [...project.inputFiles(), ...otherInputs]];
  checkOutputPath(path, inputs);
  if (format === 'report') {
    const { reportOf } = await import('./report/report.ts');
    await writeWholeOutput(path, inputs, await reportOf(job, project, iteration));
    return [path];
  }
  const warning = warningOf(iteration.verdict);
  if (warning) job.warn(warning);
  if (format === 'segy' || format === 'headers' || format === 'processed') {
    const opened = project.readableSurvey();
    const basis =
      format === 'processed' ? await withFlow(job.part(0, 0), opened, basisOf(project, iteration), 'saved') : {};
    const { processing } = await processedSource(job.part(0, 0), opened.survey, basis);
    const name = `${iteration.verdict?.stale ? 'out-of-date ' : ''}iteration ${id}`;
    const options = { ...segy, headersOnly: format === 'headers', processing, inputs, name };
    await writeCorrected(job, opened, iteration.corrections, path, options);
    return [path];
  }
  if (format === 'sps') requireGeometryFiles(project);
  const origin = originOf(project, iteration);
  return writeStatics(job, project.opened, iteration, { path, format, origin, inputs, tableUnit, replaces });
}
