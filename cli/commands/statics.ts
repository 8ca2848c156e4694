import { basename, resolve } from 'node:path';
import type { NewIteration } from '../../core/project/iterations.ts';
import type { Project } from '../../core/project/project.ts';
import type { SolveRequest } from '../../core/project/unfinished-solves.ts';
import type { OpenedSurvey } from '../../core/survey/opened-survey.ts';
import { requirePrestack } from '../../core/survey/suitability.ts';
import { checkOutputPath, exportIteration, writeStatics } from '../../core/workbench/exports.ts';
import {
  describedVelocity,
  resumeInProject,
  solveInProject,
  solveSurvey,
  startingIteration,
} from '../../core/workbench/solving.ts';
import { defineCommand, type Outcome } from '../command.ts';
import { INPUT_OPERANDS, openSurveyOrProject, type SurveyOrProject } from '../input.ts';
import { describeSolution, paragraphs } from '../solution-outcome.ts';
import { startOf } from '../starting-statics.ts';
import {
  checkFlags,
  checkOutputKind,
  flags,
  givenParameters,
  namedInputs,
  staticsFormat,
  type Run,
} from './statics/flags.ts';

interface Order {
  readonly request: Omit<SolveRequest, 'parent'>;
  readonly start?: NewIteration;
}

/** Reads the tables that the flags name, so that a fault in one is met before a project is made. */
function orderOf(run: Run, { opened, project }: SurveyOrProject): Order {
  const { reference, name, note } = run.flags.own;
  const warn = (message: string): void => run.job.warn(message);
  const velocity = describedVelocity(run.flags.velocity.velocity, opened, project, { ...run.flags.velocity, warn });
  return {
    request: { parameters: givenParameters(run), ...velocity, reference: reference && resolve(reference), name, note },
    start: startOf(run.job, opened, run.flags.start),
  };
}

function outcomeOf(
  { json, text }: Outcome,
  files: readonly string[],
  saved?: { project: string; iteration: number },
): Outcome {
  const lines = files.map((file) => `Wrote ${file}.`);
  if (saved) lines.unshift(`Saved as iteration ${saved.iteration} of ${saved.project}.`);
  return { json: { ...saved, files, ...json }, text: paragraphs(text, lines.join('\n')) };
}

async function withoutProject(run: Run, opened: OpenedSurvey, { request, start }: Order): Promise<Outcome> {
  const { job, operands } = run;
  const [{ out }, format] = [run.flags.own, staticsFormat(run)];
  const solution = await solveSurvey(job, opened.survey, request, { start: start?.corrections });
  if (!solution.verdict.supported) job.warn(solution.verdict.summary);
  const origin = `statics of ${operands.map((path) => basename(path)).join(', ')}`;
  const files = await writeStatics(job, opened, solution, { path: out!, format, origin, inputs: namedInputs(run) });
  return outcomeOf(describeSolution(opened, solution), files);
}

async function inProject(run: Run, project: Project, { request, start }: Order): Promise<Outcome> {
  const { job, operands } = run;
  const { out, from, resume, project: path = operands[0] } = run.flags.own;
  const earlier = from === undefined ? startingIteration(project) : project.iterations.find(from);
  const parent = start ? project.iterations.add(start) : earlier;
  const iteration = await (resume
    ? resumeInProject(job, project)
    : solveInProject(job, project, { ...request, parent }));
  const files = out
    ? await exportIteration(job, project, iteration, staticsFormat(run), out, { otherInputs: namedInputs(run) })
    : [];
  const description = describeSolution(project.opened, project.iterations.get(iteration));
  return outcomeOf(description, files, { project: path, iteration });
}

async function solve(run: Run): Promise<Outcome> {
  const { out, project: newPath } = run.flags.own;
  checkFlags(run);
  if (out) checkOutputPath(out, namedInputs(run));
  const projects = newPath ? await import('../../core/project/project.ts') : undefined;
  projects?.checkNewProjectPath(newPath!);

  using input = await openSurveyOrProject(run.job, run.operands, run.flags.survey, 'write');
  if (out) checkOutputPath(out, input.opened.inputs);
  checkOutputKind(run);
  requirePrestack(input.opened.survey);
  const order = orderOf(run, input);
  using created = await projects?.Project.create(newPath!, input.opened, run.flags.survey);
  const project = input.project ?? created;
  // Awaited here, so that the project stays open until the solve ends.
  return await (project ? inProject(run, project, order) : withoutProject(run, input.opened, order));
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
  run: solve,
});
