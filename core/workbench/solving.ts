import { basename, resolve } from 'node:path';
import { InputError } from '../base/errors.ts';
import type { Job } from '../base/job.ts';
import { ungroupedNumber } from '../formats/text/spelled-number.ts';
import type { VelocityField } from '../moveout/velocity-field.ts';
import type { Iteration, NewIteration } from '../project/iterations.ts';
import { ROOT_ITERATION } from '../project/project-file.ts';
import type { Project } from '../project/project.ts';
import type { SolveRequest } from '../project/unfinished-solves.ts';
import { subtractStatics, type Statics } from '../statics/decomposition/problem.ts';
import type { Checkpoint, Solution } from '../statics/solution.ts';
import { solveStatics, type SolveOptions } from '../statics/solve.ts';
import { openSurvey } from '../survey/open-survey.ts';
import type { OpenedSurvey } from '../survey/opened-survey.ts';
import { requirePrestack } from '../survey/suitability.ts';
import type { Survey } from '../survey/survey.ts';
import { velocityTableParameters } from '../survey/tables/parameters.ts';
import { resolveVelocity, type VelocityRequest } from '../survey/tables/read-velocity.ts';

/** Solves without a project. */
export async function solveSurvey(
  job: Job,
  survey: Survey,
  { parameters, velocity, reference }: Omit<SolveRequest, 'parent'>,
  options: Pick<SolveOptions, 'start' | 'solvedBefore' | 'resume' | 'onCheckpoint'>,
): Promise<Solution> {
  requirePrestack(survey);
  const referenceSurvey = reference ? (await openSurvey(job.part(0, 0.02), [reference])).survey : undefined;
  return solveStatics(job, survey, parameters, { ...options, velocity, referenceSurvey });
}

interface Interrupted {
  readonly id: number;
  readonly seconds: number;
  readonly checkpoint: Checkpoint;
}

/** What solves and edits have added, up to an iteration, to the field statics that they started from. */
function solvedUpTo({ iterations }: Project, last: Iteration): Statics {
  let base = last;
  while (base.kind === 'solve' || base.kind === 'edit') base = iterations.get(base.parent!);
  return subtractStatics(last.corrections.statics, base.corrections.statics);
}

/** Solves, saving each stage as it finishes, and returns the id of the new iteration. */
export async function solveInProject(
  job: Job,
  project: Project,
  request: SolveRequest,
  earlier?: Interrupted,
): Promise<number> {
  project.checkWritable();
  project.checkFiles();
  const { survey } = project.readableSurvey();
  const started = performance.now();
  const seconds = (): number => (earlier?.seconds ?? 0) + (performance.now() - started) / 1000;
  let record = earlier?.id;
  try {
    const parent = project.iterations.get(request.parent);
    const solution = await solveSurvey(job, survey, request, {
      start: parent.corrections,
      solvedBefore: solvedUpTo(project, parent),
      resume: earlier?.checkpoint,
      onCheckpoint: (checkpoint) => (record = project.unfinished.save(record, request, checkpoint, seconds())),
    });
    return project.write(() => {
      if (record !== undefined) project.unfinished.remove(record);
      return project.iterations.add({ ...iterationOf(request, solution), seconds: seconds() });
    });
  } catch (error) {
    if (record !== undefined) job.warn('The finished stages are saved in the project, so the solve can be resumed.');
    throw error;
  }
}

function iterationOf(
  { parent, parameters, velocity, velocityChoice, reference, name, note }: SolveRequest,
  solution: Solution,
): NewIteration {
  const inputs = { ...velocityChoice, ...(reference && { reference }) };
  return {
    ...solution,
    parent,
    kind: 'solve',
    name: name || (reference ? `Against ${basename(reference)}` : String(solution.parameters.method)),
    note,
    parameters: { ...solution.parameters, ...inputs },
    given: Object.keys({ ...parameters, ...inputs }),
    velocity: solution.velocity ?? velocity,
  };
}

/** Goes on from the last finished stage of an unfinished solve: by default, of the newest. */
export function resumeInProject(job: Job, project: Project, id?: number): Promise<number> {
  const interrupted = project.unfinished.get(id);
  return solveInProject(job, project, interrupted.request, interrupted);
}

/** Where a solve starts unless told: the newest field statics, or else no statics. */
export function startingIteration(project: Project): number {
  return project.iterations.list().findLast(({ kind }) => kind === 'field')?.id ?? ROOT_ITERATION;
}

/** `choice` is "picks" for the project's own, a constant in m/s, or the path of a table. */
export function chosenVelocity(
  choice: number | string | undefined,
  opened: OpenedSurvey,
  project: Project | undefined,
  request: VelocityRequest,
): VelocityField | undefined {
  if (choice !== 'picks') return choice === undefined ? undefined : resolveVelocity(choice, opened, request);
  const picks = project?.velocityPicks();
  if (!picks)
    throw new InputError("No velocity picks are saved. Pick them in the window's Velocity view, or give a file.");
  return picks;
}

/** A solve's velocities, and the record of their choice: a constant in m/s, or a table's whole path and its options. */
export function describedVelocity(
  choice: number | string | undefined,
  opened: OpenedSurvey,
  project: Project | undefined,
  request: VelocityRequest,
): Pick<SolveRequest, 'velocity' | 'velocityChoice'> {
  const velocity = chosenVelocity(choice, opened, project, request);
  if (!velocity) return {};
  if (choice === 'picks') return { velocity, velocityChoice: { velocity: choice } };
  if (!Number.isNaN(ungroupedNumber(String(choice))))
    return { velocity, velocityChoice: { velocity: velocity[0].velocities[0] } };
  const options = Object.entries(velocityTableParameters.parse(request)).filter(([, value]) => value !== undefined);
  return { velocity, velocityChoice: { velocity: resolve(String(choice)), ...Object.fromEntries(options) } };
}
