// What `solve` and `statics` share: from the operands and flags to the table and the project.
import { basename, resolve } from 'node:path';
import type { NewIteration } from '../../../core/project/iterations.ts';
import type { Project } from '../../../core/project/project.ts';
import type { Corrections } from '../../../core/survey/corrections.ts';
import { tableExportParameters } from '../../../core/survey/export/parameters.ts';
import type { OpenedSurvey } from '../../../core/survey/opened-survey.ts';
import { requirePrestack } from '../../../core/survey/suitability.ts';
import { staticsPaths } from '../../../core/survey/tables/export-statics.ts';
import { usualStart } from '../../../core/workbench/solving/carried-edits.ts';
import { checkOutputPath, exportIteration, writeStatics } from '../../../core/workbench/exports.ts';
import { flowChoiceOf } from '../../../core/workbench/solving/flows.ts';
import { nearSurfaceOf } from '../../../core/workbench/iterations/lineage.ts';
import { resumeInProject, startingIteration, type AskedSolve } from '../../../core/workbench/solving/residual-solve.ts';
import { judgedIteration, warningOf } from '../../../core/workbench/iterations/standing.ts';
import { describedVelocity } from '../../../core/workbench/solving/velocity-choice.ts';
import type { Invocation, Outcome } from '../../command.ts';
import { openSurveyOrProject, type SurveyOrProject } from '../../input.ts';
import { checkModelOutputs, writeModelOutputs, type ModelOutputs } from '../../model-outputs.ts';
import { paragraphs } from '../../solution-outcome.ts';
import { startOf } from '../../starting-statics.ts';
import { describe } from './outcome.ts';
import { checkFlags, checkOutputKind, flags, givenParameters, namedInputs, staticsFormat } from './flags.ts';

export const solveFlags = { ...flags, table: tableExportParameters };
type Run = Invocation<typeof solveFlags>;

export interface Solver {
  /** Files that it reads, besides those of the shared flags. */
  readonly inputs: readonly string[];
  readonly model?: ModelOutputs;
  /** A file of picks, which may have the elevations too. */
  readonly picks?: string;
  alone(opened: OpenedSurvey, request: AskedSolve, start?: Corrections): Promise<Omit<NewIteration, 'parent'>>;
  inProject(project: Project, request: AskedSolve, parent: number): Promise<number>;
}

interface Order {
  readonly solver: Solver;
  readonly inputs: readonly string[];
  readonly request: AskedSolve;
  readonly start?: NewIteration;
}

function earlierIn(project: Project, { flags: { own } }: Run): number {
  return own.from === undefined ? startingIteration(project) : project.iterations.find(own.from);
}

/** Reads the tables that the flags name, so that a fault in one is met before a project is made. */
function orderOf(run: Run, { opened, project }: SurveyOrProject): Pick<Order, 'request' | 'start'> {
  const { reference, name, note } = run.flags.own;
  const flow = flowChoiceOf(run.flags.own.flow, opened.survey);
  const warn = (message: string): void => run.job.warn(message);
  const velocity = describedVelocity(run.flags.velocity.velocity, opened, project, { ...run.flags.velocity, warn });
  return {
    request: {
      parameters: givenParameters(run),
      ...velocity,
      reference: reference && resolve(reference),
      flow,
      name,
      note,
    },
    start: startOf(run.job, opened, run.flags.start, project?.iterations.get(earlierIn(project, run)).corrections),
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

async function withoutProject(
  run: Run,
  opened: OpenedSurvey,
  { solver, inputs, request, start }: Order,
): Promise<Outcome> {
  const { job, operands } = run;
  const [{ out }, format] = [run.flags.own, staticsFormat(run)];
  const solution = await solver.alone(opened, request, start?.corrections);
  const warning = warningOf(solution.verdict);
  if (warning) job.warn(warning);
  const origin = `statics of ${operands.map((path) => basename(path)).join(', ')}`;
  const files = await writeStatics(job, opened, solution, { path: out!, format, origin, inputs, ...run.flags.table });
  const more = await writeModelOutputs({ ...solver.model, ...run.flags.table }, opened, solution.nearSurface, inputs);
  return outcomeOf(describe(opened, solution, solution.nearSurface, run.flags.own.verbose), [...files, ...more]);
}

async function inProject(run: Run, project: Project, { solver, inputs, request, start }: Order): Promise<Outcome> {
  const { job, operands } = run;
  const { out, resume, from, project: path = operands[0] } = run.flags.own;
  const parent = (): number => {
    if (start) return project.iterations.add(start);
    return from === undefined ? usualStart(project, (message) => job.warn(message)) : project.iterations.find(from);
  };
  const iteration = await (resume ? resumeInProject(job, project) : solver.inProject(project, request, parent()));
  const files = out
    ? await exportIteration(job, project, iteration, staticsFormat(run), out, {
        otherInputs: inputs,
        ...run.flags.table,
      })
    : [];
  const model = nearSurfaceOf(project, iteration);
  const more = await writeModelOutputs({ ...solver.model, ...run.flags.table }, project.opened, model, inputs);
  const description = describe(project.opened, judgedIteration(project, iteration), model, run.flags.own.verbose);
  return outcomeOf(description, [...files, ...more], { project: path, iteration });
}

export async function runSolve(run: Run, solver: Solver): Promise<Outcome> {
  const { out, project: newPath } = run.flags.own;
  checkFlags(run);
  const inputs = [...namedInputs(run), ...solver.inputs];
  if (out) checkOutputPath(out, inputs);
  const projects = newPath ? await import('../../../core/project/project.ts') : undefined;
  projects?.checkNewProjectPath(newPath!);

  using input = await openSurveyOrProject(run.job, run.operands, run.flags.survey, 'write', solver.picks);
  if (out) checkOutputPath(out, input.opened.inputs);
  checkModelOutputs(solver.model ?? {}, [
    ...inputs,
    ...input.opened.inputs,
    ...[out, newPath].filter((path) => path !== undefined),
  ]);
  checkOutputKind(run);
  if (out) staticsPaths(out, input.opened, { format: staticsFormat(run), inputs });
  requirePrestack(input.opened.survey);
  const order = { ...orderOf(run, input), solver, inputs };
  using created = await projects?.Project.create(newPath!, input.opened, input.options!);
  const project = input.project ?? created;
  // Awaited here, so that the project stays open until the solve ends.
  return await (project ? inProject(run, project, order) : withoutProject(run, input.opened, order));
}
