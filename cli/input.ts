// The shared way for a command to take survey files or a project, with the statics to apply.
import { basename } from 'node:path';
import { z } from 'zod';
import { InputError } from '../core/base/errors.ts';
import type { Job } from '../core/base/job.ts';
import { flagOf, parameter, parseParameters } from '../core/base/parameters.ts';
import { picksHaveElevations } from '../core/near-surface/first-breaks/files.ts';
import type { Access } from '../core/project/database.ts';
import type { Iteration } from '../core/project/iterations.ts';
import { isProjectFile } from '../core/project/project-file.ts';
import type { Project } from '../core/project/project.ts';
import { hasNearSurface, noCorrections, type Corrections } from '../core/survey/corrections.ts';
import { leftOutFieldStatics } from '../core/survey/tables/field-statics.ts';
import { importParameters, type ImportOptions } from '../core/survey/import/parameters.ts';
import { openSurvey } from '../core/survey/import/open-survey.ts';
import type { OpenedSurvey } from '../core/survey/opened-survey.ts';
import type { Survey } from '../core/survey/survey.ts';
import { staticsTableParameters, tableOptions, tableParameters } from '../core/survey/tables/parameters.ts';
import { onFieldStatics, tableCorrections } from '../core/workbench/solving/field-statics.ts';
import { basisOf, flowChoiceOf, withFlow, type Basis } from '../core/workbench/solving/flows.ts';
import { originOf } from '../core/workbench/iterations/lineage.ts';
import { judgedIteration } from '../core/workbench/iterations/standing.ts';

export const INPUT_OPERANDS = {
  '<input...>': 'The SEG-Y, SEG-D, SEG-2 or SU files of one survey, their folder, or a project.',
};

export const PROJECT_OPERAND = { '<project>': 'A project file.' };

export const iterationParameter = parameter(z.string().optional(), {
  label: 'Iteration',
  description: 'Number or name of an iteration of the project; by default the final one, or else the newest.',
});

export const inputParameters = z.object({
  iteration: iterationParameter,
  statics: parameter(z.string().optional(), {
    label: 'Statics',
    description: 'A table of statics to apply.',
    file: true,
  }),
  fieldStatics: parameter(z.boolean().optional(), {
    label: 'Field statics',
    description: 'Applies the statics in the trace headers, SPS files or station table, and those of --statics on top.',
  }),
  ...importParameters.shape,
  ...staticsTableParameters.shape,
});

export interface SurveyOrProject extends Disposable {
  readonly opened: OpenedSurvey;
  readonly project?: Project;
  /** What survey files were imported with. */
  readonly options?: ImportOptions;
}

export interface Input extends SurveyOrProject {
  readonly survey: Survey;
  /** From --statics, or else the project's iteration, or else none. */
  readonly corrections: Corrections;
  /** Where those came from, for headers and messages. */
  readonly origin: string;
  /** What no output may overwrite. */
  readonly files: readonly string[];
  readonly iteration?: Iteration;
}

/** SQLite is loaded here, so that a command on plain files never pays for it. */
export async function openProject(job: Job, path: string, access: Access): Promise<Project> {
  const { Project } = await import('../core/project/project.ts');
  const project = Project.open(path, access);
  project.fileWarnings.forEach((warning) => job.warn(warning));
  return project;
}

/** Takes the elevations from a file of picks when only that has them. */
async function importWithPicks(
  job: Job,
  paths: readonly string[],
  given: ImportOptions,
  picks?: string,
): Promise<Pick<SurveyOrProject, 'opened' | 'options'>> {
  let [opened, options] = [await openSurvey(job, paths, given), given];
  if (picks && !given.elevations && picksHaveElevations(picks, opened, tableOptions(given))) {
    try {
      opened = await openSurvey(job, paths, { ...given, elevations: picks });
      options = { ...given, elevations: picks };
      job.warn(`The survey has no elevations, so those of ${picks} are used.`);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      job.warn(`The survey has no elevations, and those of the picks do not fit it. ${error.message}`);
    }
  }
  opened.warnings.forEach((warning) => job.warn(warning));
  return { opened, options };
}

export async function importSurvey(job: Job, paths: readonly string[], options: ImportOptions): Promise<OpenedSurvey> {
  return (await importWithPicks(job, paths, options)).opened;
}

function refuseImportFlags(options: ImportOptions, path: string): void {
  const defaults: Record<string, unknown> = parseParameters(importParameters, {});
  const given = Object.entries(options).find(
    ([key, value]) => !(key in tableParameters.shape) && JSON.stringify(value) !== JSON.stringify(defaults[key]),
  );
  if (given)
    throw new InputError(`${flagOf(given[0])} is for importing survey files, and ${path} is already imported.`);
}

export async function openSurveyOrProject(
  job: Job,
  operands: readonly string[],
  options: ImportOptions,
  access: Access,
  picks?: string,
): Promise<SurveyOrProject> {
  const path = operands.find(isProjectFile);
  if (!path)
    return {
      ...(await importWithPicks(job.part(0, 0.03), operands, options, picks)),
      [Symbol.dispose]: () => undefined,
    };
  if (operands.length > 1) throw new InputError(`${path} is a project, which knows its survey. Give it alone.`);
  refuseImportFlags(options, path);
  const project = await openProject(job, path, access);
  return closingOnFault(project, () => ({
    opened: project.readableSurvey(),
    project,
    [Symbol.dispose]: () => project.close(),
  }));
}

function closingOnFault<Result>(resource: Disposable, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    resource[Symbol.dispose]();
    throw error;
  }
}

/** Warns of field statics that `corrections` leave out, unless those have near-surface statics of their own. */
export function warnOfFieldStatics(job: Job, opened: OpenedSurvey, corrections?: Corrections): void {
  const { field, refraction, datum } = corrections?.parts ?? {};
  const leftOut = !(field ?? refraction ?? datum ?? corrections?.datum) && leftOutFieldStatics(opened);
  if (leftOut) job.warn(leftOut);
}

function tableOrigin({ statics, fieldStatics }: z.output<typeof inputParameters>): string {
  return [fieldStatics && 'the field', statics && basename(statics)].filter(Boolean).join(' and ') || 'none';
}

/** The input's statics, with the flow that --flow chooses, or else its iteration's. */
export function flowBasis(job: Job, { opened, project, iteration, corrections }: Input, flow?: string): Promise<Basis> {
  const basis = project && iteration ? basisOf(project, iteration) : { corrections };
  return withFlow(job, opened, basis, flowChoiceOf(flow, opened.survey));
}

/** Declare the result with `using`, which closes the project. */
export async function openInput(
  job: Job,
  operands: readonly string[],
  flags: z.output<typeof inputParameters> & { readonly flow?: string },
  access: Access = 'read',
): Promise<Input> {
  if (flags.iteration !== undefined && (flags.statics || flags.fieldStatics))
    throw new InputError(`Give --iteration or ${flags.statics ? '--statics' : '--field-statics'}, not both.`);
  if (flags.iteration !== undefined && !operands.some(isProjectFile)) {
    throw new InputError('--iteration needs a project. With survey files, give --statics FILE.');
  }
  const source = await openSurveyOrProject(job, operands, parseParameters(importParameters, flags), access);
  return closingOnFault(source, () => {
    const { opened, project } = source;
    const warn = (message: string): void => job.warn(message);
    const table = flags.fieldStatics
      ? onFieldStatics(opened, flags.statics, flags, warn)
      : flags.statics && tableCorrections(opened, flags.statics, flags, warn);
    if (flags.fieldStatics && flags.statics && table && hasNearSurface(table) && leftOutFieldStatics(opened)) {
      throw new InputError(
        `${flags.statics} holds datum or refraction statics, which do the work of the field statics, so with both they ` +
          'would be applied twice. Leave out --field-statics.',
      );
    }
    const iteration =
      table || !project ? undefined : judgedIteration(project, project.iterations.find(flags.iteration));
    if (iteration?.verdict?.stale) warn(iteration.verdict.summary);
    const corrections = table || (iteration?.corrections ?? noCorrections(opened.survey));
    if (!flags.fieldStatics) warnOfFieldStatics(job, opened, corrections);
    return {
      ...source,
      survey: opened.survey,
      corrections,
      origin: iteration ? originOf(project!, iteration) : tableOrigin(flags),
      files: [
        ...(project?.inputFiles() ?? opened.inputs),
        ...[flags.statics, flags.flow].filter((path) => path !== undefined),
      ],
      iteration,
    };
  });
}
