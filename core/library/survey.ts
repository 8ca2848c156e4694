import { parseParameters } from '../base/parameters.ts';
import type { PresetName } from '../modelling/presets.ts';
import { synthParameters } from '../modelling/synth-parameters.ts';
import { presetModel } from '../modelling/synthesise.ts';
import { writeSurvey } from '../modelling/write-survey.ts';
import { Project as ProjectFile } from '../project/project.ts';
import { importParameters, type ImportOptions } from '../survey/import/parameters.ts';
import { openSurvey as open } from '../survey/import/open-survey.ts';
import { solveAlone } from '../workbench/solving/residual-solve.ts';
import { solveAll } from '../workbench/solving/total-solve.ts';
import { imageSurvey, type Imager } from './imaging.ts';
import { projectOf, type Project } from './project.ts';
import { pickBreaks, residualRequest, sizeOf, totalRequest } from './requests.ts';
import type { FirstBreaks, PickRequest, SolveAllRequest, SolveRequest, SurveySize } from './requests.ts';
import { warnerOf, withJob, type RunOptions } from './run.ts';
import { staticsOf, type Statics } from './statics.ts';

export interface Survey extends SurveySize {
  /** Residual statics alone, as `eomap statics`. */
  solve(request?: SolveRequest, run?: RunOptions): Promise<Statics>;
  /** First breaks, then datum, refraction and residual statics, as `eomap solve`. */
  solveAll(request?: SolveAllRequest, run?: RunOptions): Promise<Statics>;
  pickFirstBreaks(request?: PickRequest, run?: RunOptions): Promise<FirstBreaks>;
  /** Images the traces as they are. `statics.image` applies statics first. */
  readonly image: Imager;
  /** Imports the survey into a new project, which is open for writing. */
  createProject(path: string): Promise<Project>;
}

/**
 * Reads the headers of SEG-Y or SU files, which together are one survey. `run` is also the default for its later work.
 */
export async function openSurvey(
  paths: string | readonly string[],
  options: ImportOptions = {},
  run: RunOptions = {},
): Promise<Survey> {
  const checked = parseParameters(importParameters.strict(), options);
  const opened = await withJob(run, (job) => open(job, [paths].flat(), checked));
  for (const warning of opened.warnings) warnerOf(run)(warning);
  return {
    ...sizeOf(opened),
    async solve(given = {}, solveRun = run) {
      const request = residualRequest({ opened }, given, solveRun);
      return staticsOf(opened, await withJob(solveRun, (job) => solveAlone(job, opened, request)), solveRun);
    },
    async solveAll(given = {}, solveRun = run) {
      const request = totalRequest({ opened }, given, solveRun);
      return staticsOf(opened, await withJob(solveRun, (job) => solveAll(job, opened, request)), solveRun);
    },
    pickFirstBreaks: (request = {}, pickRun = run) => pickBreaks({ opened }, request, pickRun),
    image: (method, request = {}, imageRun = run) => imageSurvey(opened, method, request, imageRun),
    createProject: async (path) => projectOf(await ProjectFile.create(path, opened, checked), run),
  };
}

/** Writes one of the surveys of `eomap synth`, to try the library on. */
export async function writeSyntheticSurvey(
  path: string,
  preset: PresetName = 'demo',
  run: RunOptions = {},
): Promise<void> {
  const model = presetModel(parseParameters(synthParameters, { preset }));
  await withJob(run, (job) => writeSurvey(job, model, path));
}
