import { accessSync, constants, existsSync } from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { describeParameters, parseParameters } from '../../base/parameters.ts';
import { PROJECT_EXTENSION } from '../../base/product.ts';
import { readFileHeaders, readTraceHeaders } from '../../formats/segy/inspect-headers.ts';
import { isProjectFile } from '../../project/project-file.ts';
import { leftOutFieldStatics } from '../../survey/tables/field-statics.ts';
import { importParameters, type ImportOptions } from '../../survey/import/parameters.ts';
import { openFiles } from '../../survey/import/files.ts';
import { Findings } from '../../survey/import/findings.ts';
import { isFolder } from '../../survey/import/folders.ts';
import { inspectSurvey } from '../../survey/import/open-survey.ts';
import { summariseSurvey } from '../../survey/summary.ts';
import { SIDES } from '../../survey/survey.ts';
import { staticsTableParameters } from '../../survey/tables/parameters.ts';
import { defineCall } from '../service/call.ts';
import { stationTables } from '../service/stations.ts';
import { filePaths, nothing, parameterValues } from './inputs.ts';

const survey = z.strictObject({ paths: filePaths, options: parameterValues });
const page = survey.extend({ first: z.int().min(0), count: z.int().min(1).max(1000) });

function optionsOf({ paths, options }: z.output<typeof survey>): ImportOptions {
  const project = paths.find(isProjectFile);
  if (project) throw new InputError(`${project} is a project, not a survey. Open it as a project.`);
  return parseParameters(importParameters, options);
}

function canWriteIn(folder: string): boolean {
  try {
    accessSync(folder, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** Shots that are named by their numbers give a project the name of their folder, and it lies beside that. */
function projectStem(paths: readonly string[]): string {
  const first = resolve(paths[0]);
  const stem = first.slice(0, first.length - extname(first).length);
  const folder = isFolder(first) ? first : paths.length > 1 && /\d$/.test(stem) ? dirname(first) : undefined;
  if (!folder || !basename(folder)) return stem;
  return canWriteIn(dirname(folder)) ? folder : join(folder, basename(folder));
}

/** Beside the survey, under a name that is free. */
function suggestedProject(paths: readonly string[]): string {
  const stem = projectStem(paths);
  for (let copy = 1; ; copy++) {
    const path = `${stem}${copy === 1 ? '' : `-${copy}`}${PROJECT_EXTENSION}`;
    if (!existsSync(path)) return path;
  }
}

export const importCalls = {
  importFields: defineCall(nothing, () => describeParameters(importParameters)),
  staticsTableFields: defineCall(nothing, () => describeParameters(staticsTableParameters)),

  /** The survey as these options read it. `problem` says why it cannot be imported. */
  inspectSurvey: defineCall(survey, async (input, { viewJob }) => {
    const opened = await viewJob((job) => inspectSurvey(job, input.paths, optionsOf(input)));
    const { warnings, suggestions, problem, details } = opened;
    return {
      summary: summariseSurvey(opened),
      stations: stationTables(opened),
      hasFieldStatics: SIDES.some((side) => details[side].fieldStatic.some(Boolean)),
      hasPendingStatics: leftOutFieldStatics(opened) !== undefined,
      suggestedProject: suggestedProject(input.paths),
      warnings,
      suggestions,
      problem,
    };
  }),

  /** A page of the table of trace headers, with the first file's own headers. It needs no scan. */
  traceHeaders: defineCall(page, ({ first, count, ...input }) => {
    const { files } = openFiles(input.paths, optionsOf(input), new Findings(input.paths));
    return { ...readTraceHeaders(files, first, count), headers: readFileHeaders(files[0]) };
  }),
};
