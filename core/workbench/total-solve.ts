// The whole job: first breaks, datum and refraction statics, a processing flow, and residual statics through that flow.
import { InputError } from '../base/errors.ts';
import type { Job } from '../base/job.ts';
import { parseParameters } from '../base/parameters.ts';
import { hasVerticalArray } from '../imaging/migration/plan.ts';
import { checksumOf } from '../near-surface/first-breaks/first-breaks.ts';
import type { Step } from '../near-surface/model.ts';
import { nearSurfaceParameters } from '../near-surface/parameters.ts';
import { velocityFromReflections } from '../near-surface/refraction/reflection-ratio.ts';
import type { Flow } from '../processing/flow.ts';
import type { NewIteration } from '../project/iterations.ts';
import type { Project } from '../project/project.ts';
import type { SolveRequest } from '../project/unfinished-solves.ts';
import { staticsParameters } from '../statics/parameters.ts';
import { noCorrections, partOf, type Corrections } from '../survey/corrections.ts';
import type { OpenedSurvey } from '../survey/opened-survey.ts';
import { requirePrestack } from '../survey/suitability.ts';
import { designedFor, withFlow, type Basis } from './flows.ts';
import { flowOf, nearestIn, nearSurfaceOf } from './lineage.ts';
import { firstBreaksOf, nearSurfaceIteration, warnOfMisplaced, type PickRequest } from './near-surface.ts';
import { iterationOf, solveInProject, solveSurvey, type AskedSolve } from './solving.ts';

export interface TotalRequest extends Omit<AskedSolve, 'steps'> {
  readonly nearSurface: PickRequest;
  /** False to stop before residual statics. */
  readonly residual?: boolean;
}

export type Outcome = Omit<NewIteration, 'parent'>;

/** The share of the progress bar that comes before residual statics. */
const NEAR_SURFACE_SHARE = 0.5;

/** What comes before residual statics. Without an `iteration`, the steps say why the start stays as it is. */
interface Prelude {
  readonly steps: readonly Step[];
  readonly iteration?: Outcome;
  /** Known where first breaks were picked. */
  readonly isZeroPhase?: boolean;
}

function onlyResidual(note: string): Prelude {
  return { steps: [{ name: 'refraction', done: false, note }] };
}

async function nearSurfaceFrom(
  job: Job,
  opened: OpenedSurvey,
  request: TotalRequest,
  start: Corrections,
  earlier?: { project: Project; parent: number },
): Promise<Prelude> {
  requirePrestack(opened.survey);
  // Wrong parameters are refused before the long work.
  parseParameters(staticsParameters, request.parameters);
  parseParameters(nearSurfaceParameters, request.nearSurface.parameters);
  if (request.parameters.wave === 'ps') return onlyResidual('Skipped: first breaks say nothing of S-wave statics.');
  if (hasVerticalArray(opened.survey)) return onlyResidual('Skipped: the receivers are down a well.');
  const picks = await firstBreaksOf(job.part(0, 0.6), opened, earlier?.project, request.nearSurface);
  const given = request.nearSurface.parameters;
  const fitted = earlier && nearestIn(earlier.project, earlier.parent, ({ nearSurface }) => nearSurface);
  const isAsBefore = (key: string): boolean => fitted!.given.includes(key) && fitted!.parameters[key] === given[key];
  const isKept = request.residual !== false && fitted?.nearSurface!.picksChecksum === checksumOf(picks);
  if (isKept && Object.keys(given).every(isAsBefore)) {
    return {
      ...onlyResidual(`Kept from iteration ${fitted.id}, since the picks have not changed.`),
      isZeroPhase: picks.zeroPhase,
    };
  }
  const order = { opened, picks, start };
  let found = await nearSurfaceIteration(job.part(0.6, 0.8), order, given);
  const { nearSurface: model, corrections } = found;
  if (model?.weatheringFrom === 'assumed' && corrections.parts?.refraction && request.residual !== false) {
    // With no uncertainty to hold it near the start, the trial shows what the reflections alone ask for.
    const trial = await solveSurvey(
      job.part(0.8, 0.95),
      opened,
      { ...request, flow: undefined },
      {
        start: corrections,
        firstBreaks: model.modelled,
      },
    );
    const velocity = velocityFromReflections(opened.survey, model, partOf(trial.corrections, 'residual'));
    if (trial.verdict.supported && velocity > 0) {
      found = await nearSurfaceIteration(
        job.part(0.95, 1),
        { ...order, weathering: { velocity, from: 'reflections' } },
        given,
      );
    }
  }
  warnOfMisplaced(job, opened, found.nearSurface);
  const steps = found.steps!;
  return { steps, iteration: steps.some(({ done }) => done) ? found : undefined, isZeroPhase: picks.zeroPhase };
}

/**
 * The flow of a whole solve. Unless one is asked for, the user's own stays, and so does a design whose model stays.
 * Otherwise it is designed, if the records have first breaks: those that have none are not raw.
 */
async function flowFor(
  job: Job,
  opened: OpenedSurvey,
  { flow: choice }: TotalRequest,
  start: Basis,
  { iteration, isZeroPhase }: Prelude,
): Promise<Flow | undefined> {
  const basis = {
    ...start,
    ...(iteration && { corrections: iteration.corrections, model: iteration.nearSurface }),
    isZeroPhase: () => isZeroPhase,
  };
  if (choice !== undefined && choice !== 'auto') return (await withFlow(job, opened, basis, choice)).flow;
  const isKept = start.flow?.origin === 'user' ? start.flow.steps.length > 0 : start.flow && !iteration;
  if (choice === undefined && (isKept || !basis.model)) return start.flow;
  return designedFor(job, opened, basis);
}

function refuseNothing(steps: readonly Step[]): never {
  const reasons = steps.map(({ name, note }) => `${name[0].toUpperCase()}${name.slice(1)}. ${note}`);
  throw new InputError(`Only residual statics can be solved here. ${reasons.join(' ')}`);
}

/** Solves without a project. */
export async function solveAll(
  job: Job,
  opened: OpenedSurvey,
  request: TotalRequest,
  start = noCorrections(opened.survey),
): Promise<Outcome> {
  const share = request.residual === false ? 1 : NEAR_SURFACE_SHARE;
  const prelude = await nearSurfaceFrom(job.part(0, 0.7 * share), opened, request, start);
  const { steps, iteration } = prelude;
  if (request.residual === false && !iteration) refuseNothing(steps);
  const flow = await flowFor(job.part(0.7 * share, share), opened, request, { corrections: start }, prelude);
  if (request.residual === false) return { ...iteration!, flow };
  const [{ corrections = start, nearSurface } = {}, whole] = [iteration, { ...request, steps, flow }];
  const solution = await solveSurvey(job.part(share, 1), opened, whole, { start: corrections, nearSurface });
  return { ...iterationOf(whole, solution), nearSurface };
}

/** Gives the iteration that residual statics start from. The model is let go of, since they read it from the project. */
async function saveNearSurface(
  job: Job,
  project: Project,
  request: TotalRequest,
  from: number,
): Promise<Pick<SolveRequest, 'parent' | 'steps' | 'flow'>> {
  const [opened, { corrections }] = [project.readableSurvey(), project.iterations.get(from)];
  const prelude = await nearSurfaceFrom(job.part(0, 0.7), opened, request, corrections, { project, parent: from });
  const { steps, iteration } = prelude;
  const isLast = request.residual === false;
  if (isLast && !iteration) refuseNothing(steps);
  const start = {
    corrections,
    flow: flowOf(project, from),
    model: iteration ? undefined : nearSurfaceOf(project, from),
  };
  const flow = await flowFor(job.part(0.7, 1), opened, request, start, prelude);
  if (!iteration) return { parent: from, steps, flow };
  const labels = isLast && { name: request.name || iteration.name, note: request.note };
  return { parent: project.iterations.add({ ...iteration, flow, parent: from, ...labels }), steps, flow };
}

/** Saves the near surface as an iteration, and the residual solve as its child. Returns the id of the last. */
export async function solveAllInProject(
  job: Job,
  project: Project,
  request: TotalRequest,
  from: number,
): Promise<number> {
  project.checkWritable();
  project.checkFiles();
  const { nearSurface: _done, residual, ...rest } = request;
  const share = residual === false ? 1 : NEAR_SURFACE_SHARE;
  const saved = await saveNearSurface(job.part(0, share), project, request, from);
  return residual === false ? saved.parent : solveInProject(job.part(share, 1), project, { ...rest, ...saved });
}
