import { z } from 'zod';
import { messageOf } from '../../base/errors.ts';
import { parseParameters } from '../../base/parameters.ts';
import { UnwritableProjectError } from '../../project/faults.ts';
import { checkNewProjectPath, Project } from '../../project/project.ts';
import { importParameters } from '../../survey/import/parameters.ts';
import { openSurvey } from '../../survey/import/open-survey.ts';
import { surveySource } from '../../survey/traces/trace-source.ts';
import { coverageOf } from '../../views/coverage.ts';
import { defineCall, type CallContext } from '../service/call.ts';
import { openDemo } from '../service/demo.ts';
import { fieldIteration } from '../solving/field-statics.ts';
import { projectState, type ProjectState } from '../service/project-state.ts';
import { importedWith, nextProjectPath, reimport } from '../reimport.ts';
import { binTable, stationTables } from '../service/stations.ts';
import { filePath, filePaths, iterationId, nothing, parameterValues } from './inputs.ts';

async function adopt(project: Project, { session, warn }: CallContext): Promise<ProjectState> {
  session.replaceProject(project);
  const state = projectState(project);
  await session.home.rememberProject(project.path).catch((error: unknown) => warn(messageOf(error)));
  return state;
}

/** A project that is read-only, or in use elsewhere, can still be looked at. */
function openAsFarAsAllowed(path: string, warn: CallContext['warn']): Project {
  try {
    return Project.open(path, 'write');
  } catch (error) {
    if (!(error instanceof UnwritableProjectError)) throw error;
    const project = Project.open(path, 'read');
    warn(`${error.message} Until then it is open for reading only.`);
    return project;
  }
}

const creation = z.strictObject({
  path: filePath,
  paths: filePaths,
  options: parameterValues,
  /** "headers", "sps" or the path of a table. */
  fieldStatics: filePath.optional(),
});

export const projectCalls = {
  project: defineCall(nothing, (_, { session }) => (session.projectIfOpen ? projectState(session.project) : null)),

  createProject: defineCall(creation, ({ path, paths, fieldStatics, options: given }, context) => {
    const options = parseParameters(importParameters, given);
    checkNewProjectPath(path);
    return context.longJob('Importing', async (job) => {
      const opened = await openSurvey(job, paths, options);
      const start = fieldStatics ? fieldIteration(opened, fieldStatics, options, context.warn) : undefined;
      return adopt(await Project.create(path, opened, options, start), context);
    });
  }),

  openProject: defineCall(
    z.strictObject({ path: filePath, readOnly: z.boolean().optional() }),
    ({ path, readOnly }, context) => {
      const { session, warn } = context;
      const open = session.projectIfOpen;
      if (open?.isAt(path) && !open.readOnly && !readOnly) {
        session.change((project) => project.checkFiles());
        return projectState(open);
      }
      session.jobs.refuseIfBusy();
      return adopt(readOnly ? Project.open(path, 'read') : openAsFarAsAllowed(path, warn), context);
    },
  ),

  openDemo: defineCall(nothing, (_, context) =>
    context.longJob('Preparing the demo', async (job) => {
      const { session } = context;
      const folder = session.home.ensureFolder('demo');
      // The demo may be what is open, and holding its lock.
      session.replaceProject(undefined);
      return adopt(await openDemo(job, folder), context);
    }),
  ),

  /** The overrides of the import, with whole paths, and a name for a project with others. */
  importedWith: defineCall(nothing, (_, { session: { project } }) => ({
    options: importedWith(project),
    suggested: nextProjectPath(project),
  })),

  /** Opens a new project of the same survey, read with these overrides, that has this one's iterations. */
  reimport: defineCall(z.strictObject({ path: filePath, options: parameterValues }), ({ path, options }, context) =>
    context.longJob('Changing the geometry', async (job) => {
      const { project } = await reimport(
        job,
        context.session.project,
        path,
        parseParameters(importParameters, options),
      );
      return adopt(project, context);
    }),
  ),

  closeProject: defineCall(nothing, (_, { session }) => {
    session.jobs.refuseIfBusy();
    session.replaceProject(undefined);
  }),

  /** Takes the survey's files where they are now, or folders that hold them. */
  relink: defineCall(z.strictObject({ paths: filePaths }), ({ paths }, { session }) => {
    session.change((project) => project.relink(paths));
    return projectState(session.project);
  }),

  stations: defineCall(nothing, (_, { session }) => stationTables(session.project.opened)),

  coverage: defineCall(z.strictObject({ iteration: iterationId }), ({ iteration }, { session }) => {
    const { survey } = session.project.opened;
    return coverageOf(survey, surveySource(survey, session.corrections(iteration)).traces);
  }),

  binFold: defineCall(nothing, (_, { session }) => binTable(session.project.opened.survey)),
};
