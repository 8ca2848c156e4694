import { basename, resolve } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../core/base/errors.ts';
import type { Job } from '../../core/base/job.ts';
import { flagOf, parameter } from '../../core/base/parameters.ts';
import type { NewIteration } from '../../core/project/iterations.ts';
import { isProjectFile } from '../../core/project/project-file.ts';
import type { Project } from '../../core/project/project.ts';
import type { SolveRequest } from '../../core/project/unfinished-solves.ts';
import { staticsParameters } from '../../core/statics/parameters.ts';
import { importParameters } from '../../core/survey/import-parameters.ts';
import { requirePrestack } from '../../core/survey/suitability.ts';
import { STATICS_FORMATS } from '../../core/survey/tables/export-statics.ts';
import { checkOutputPath, exportIteration, writeStatics } from '../../core/workbench/exports.ts';
import {
  chosenVelocity,
  resumeInProject,
  solveInProject,
  solveSurvey,
  startingIteration,
} from '../../core/workbench/solving.ts';
import { defineCommand, type Invocation, type Outcome } from '../command.ts';
import { openSurveyOrProject, INPUT_OPERANDS, type SurveyOrProject } from '../input.ts';
import { describeSolution, paragraphs } from '../solution-outcome.ts';
import { hasStart, startOf, startParameters } from '../starting-statics.ts';
import { velocityParameters } from '../velocity-flag.ts';

const group = 'Project';
const text = (): z.ZodOptional<z.ZodString> => z.string().optional();

const own = z.strictObject({
  out: parameter(text(), { label: 'Output', description: 'File to write the statics to.', file: true }),
  format: parameter(z.enum(STATICS_FORMATS).default('csv'), {
    label: 'Format',
    description: "Of --out: a table, a file per side for Seismic Unix's sushiftcsv, or SPS.",
  }),
  reference: parameter(text(), {
    label: 'Reference',
    description: 'Reference traces of the same geometry to solve against, in place of those that a method makes.',
    file: true,
  }),
  project: parameter(text(), {
    label: 'Project',
    description: 'A new project to import the survey into, and to save the solve in.',
    file: true,
    group,
  }),
  from: parameter(text(), {
    label: 'From',
    description: 'Number or name of the iteration to continue from, or "latest"; by default the field statics, if any.',
    group,
  }),
  resume: parameter(z.boolean().optional(), {
    label: 'Resume',
    description: "Finishes the project's newest interrupted solve from its last finished stage.",
    group,
  }),
  name: parameter(text(), { label: 'Name', description: 'Of the new iteration; by default its method.', group }),
  note: parameter(text(), { label: 'Note', description: 'Kept with the new iteration.', group }),
});

const flags = {
  own,
  velocity: velocityParameters,
  solve: z.strictObject(
    Object.fromEntries(Object.entries(staticsParameters.shape).filter(([key]) => key !== 'sampleInterval')),
  ),
  start: startParameters,
  survey: importParameters,
};
type Run = Invocation<typeof flags>;

function checkFlags({ operands, flags: { own: given, start }, givenKeys }: Run): void {
  const onProject = operands.some(isProjectFile);
  const refuse = (keys: readonly string[], reason: string): void => {
    const key = keys.find((each) => givenKeys.includes(each));
    if (key) throw new InputError(`${flagOf(key)} ${reason}`);
  };
  hasStart(start, { '--from': given.from, '--resume': given.resume });
  if (onProject) refuse(['project'], 'makes a new project from survey files. This solve is saved in the one given.');
  else refuse(['from', 'resume'], 'needs a project in place of the survey files.');
  if (!onProject && !given.project) {
    refuse(['name', 'note'], 'labels an iteration, so it needs --project.');
    if (!given.out) throw new InputError('Say where the statics go: --out statics.csv, --project line.eomap, or both.');
  }
  if (given.resume) {
    const fixedAtStart = [...Object.keys(staticsParameters.shape), 'velocity', 'reference', 'name', 'note'];
    refuse(fixedAtStart, 'cannot change a solve that is being resumed. Leave it out, or start a new solve.');
  }
}

/** Every file that the command line names as something to read. */
function namedInputs({ operands, flags: { own: given, start, velocity } }: Run): string[] {
  const named = [...operands, given.reference, start.statics, start.sourceStatics, velocity.velocity];
  return named.filter((path) => typeof path === 'string');
}

function requestOf(
  { job, flags: { own: given, solve, start, velocity }, givenKeys }: Run,
  input: SurveyOrProject,
): Omit<SolveRequest, 'parent'> {
  const parameters = Object.fromEntries(Object.entries(solve).filter(([key]) => givenKeys.includes(key)));
  const warn = (message: string): void => job.warn(message);
  return {
    parameters: start.sourceStatics ? { holdSources: true, ...parameters } : parameters,
    velocity: chosenVelocity(velocity.velocity, input.opened, input.project, { ...velocity, warn }),
    reference: given.reference && resolve(given.reference),
    name: given.name,
    note: given.note,
  };
}

function solveIn(
  job: Job,
  project: Project,
  request: Omit<SolveRequest, 'parent'>,
  { from, resume }: Run['flags']['own'],
  start?: NewIteration,
): Promise<number> {
  if (resume) return resumeInProject(job, project);
  const earlier = from === undefined ? startingIteration(project) : project.iterations.find(from);
  return solveInProject(job, project, { ...request, parent: start ? project.iterations.add(start) : earlier });
}

function withFiles(
  { json, text: description }: Outcome,
  files: readonly string[],
  saved?: { project: string; iteration: number },
): Outcome {
  const lines = [
    ...(saved ? [`Saved as iteration ${saved.iteration} of ${saved.project}.`] : []),
    ...files.map((file) => `Wrote ${file}.`),
  ];
  return { json: { ...saved, files, ...json }, text: paragraphs(description, lines.join('\n')) };
}

async function run(invocation: Run): Promise<Outcome> {
  checkFlags(invocation);
  const {
    operands,
    job,
    flags: { own: given, survey: options },
  } = invocation;
  const { out, format } = given;
  const projects = given.project ? await import('../../core/project/project.ts') : undefined;
  projects?.checkNewProjectPath(given.project!);
  const inputs = namedInputs(invocation);
  if (out) checkOutputPath(out, inputs);
  using input = await openSurveyOrProject(job, operands, options, 'write');
  const { opened } = input;
  if (out) checkOutputPath(out, opened.inputs);
  requirePrestack(opened.survey);
  const [request, start] = [requestOf(invocation, input), startOf(job, opened, invocation.flags.start)];

  using created = await projects?.Project.create(given.project!, opened, options);
  const project = input.project ?? created;
  if (project) {
    const iteration = await solveIn(job, project, request, given, start);
    const files = out ? await exportIteration(job, project, iteration, format, out, inputs) : [];
    return withFiles(describeSolution(opened, project.iterations.get(iteration)), files, {
      project: given.project ?? operands[0],
      iteration,
    });
  }
  const solution = await solveSurvey(job, opened.survey, request, { start: start?.corrections });
  if (!solution.verdict.supported) job.warn(solution.verdict.summary);
  const origin = `statics of ${operands.map((path) => basename(path)).join(', ')}`;
  return withFiles(
    describeSolution(opened, solution),
    await writeStatics(job, opened, solution, { path: out!, format, origin, inputs }),
  );
}

export default defineCommand({
  description:
    'Solves surface-consistent residual statics. Every parameter has a default that is derived from the survey. A ' +
    "static is the correction added to a trace's times, and includes any starting statics. In a project, each stage " +
    'is saved as it finishes, and the solve becomes a new iteration.',
  operands: INPUT_OPERANDS,
  flags,
  examples: [
    'eomap statics line.sgy --out statics.csv',
    'eomap statics line.sgy --project solved.eomap --max-static 30',
    'eomap statics solved.eomap --from latest --method stack-power --name Polished',
    'eomap statics line.sgy --wave ps --gamma 2 --source-statics statics.csv --out ps.csv',
  ],
  run,
});
