// The whole job: first breaks, datum and refraction statics, a processing flow, and residual statics through that flow.
import { InputError } from '../../base/errors.ts';
import type { Job } from '../../base/job.ts';
import { parseParameters } from '../../base/parameters.ts';
import { hasVerticalArray } from '../../imaging/migration/plan.ts';
import type { Step } from '../../near-surface/model.ts';
import { nearSurfaceParameters } from '../../near-surface/parameters.ts';
import { NO_FLOW, type Flow } from '../../processing/flow.ts';
import { fitBehind } from '../../project/ancestry.ts';
import { changedInputs, checksum, polarityInputs } from '../../project/inputs.ts';
import type { IterationSummary, NewIteration } from '../../project/iterations.ts';
import type { Project } from '../../project/project.ts';
import type { SolveRequest } from '../../project/unfinished-solves.ts';
import { staticsParameters } from '../../statics/settings/parameters.ts';
import type { Check } from '../../statics/solution.ts';
import { needsWeatheringTrial, weatheringByTrial } from '../../statics/weathering-trial.ts';
import { noCorrections, type Corrections } from '../../survey/corrections.ts';
import type { OpenedSurvey } from '../../survey/opened-survey.ts';
import { requirePrestack } from '../../survey/suitability.ts';
import { startOfFit, warnOfTypedStatics } from './carried-edits.ts';
import { fitInputs, fitNearSurface, type FitOrder } from './near-surface-fit.ts';
import { designedFor, withFlow, type Basis } from './flows.ts';
import { flowOf, nearSurfaceOf } from '../iterations/lineage.ts';
import { freeName } from './naming.ts';
import { firstBreaksOf, warnOfMisplaced, type PickRequest } from './near-surface.ts';
import { iterationOf, solveInProject, solveSurvey, type AskedSolve } from './residual-solve.ts';

export interface TotalRequest extends Omit<AskedSolve, 'steps' | 'checks'> {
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
  readonly checks?: readonly Check[];
  readonly iteration?: Outcome;
  /** Known where first breaks were picked. */
  readonly isZeroPhase?: boolean;
}

function onlyResidual(note: string): Prelude {
  return { steps: [{ name: 'refraction', done: false, note }] };
}

/** The checksum of what a trial of residual statics depends on, besides the fit. */
function trialInput({ residual = true, parameters, velocity, reference }: TotalRequest, start: Corrections): number {
  return checksum(residual && [parameters, velocity, reference, polarityInputs(start).flips]);
}

/** Fits the picks. Where they leave the weathering velocity open, a trial of residual statics may measure it. */
async function fitWithTrial(job: Job, order: FitOrder, request: TotalRequest): Promise<Outcome> {
  const [{ opened, start }, given] = [order, request.nearSurface.parameters];
  let found = await fitNearSurface(job.part(0, 0.5), order, given);
  const { nearSurface: model, corrections } = found;
  if (!needsWeatheringTrial(corrections, model)) return found;
  if (request.residual !== false) {
    const weathering = await weatheringByTrial(opened.survey, corrections, model, (from) =>
      solveSurvey(job.part(0.5, 0.9), opened, { ...request, flow: undefined }, from),
    );
    if (weathering) found = await fitNearSurface(job.part(0.9, 1), { ...order, weathering }, given);
  }
  return { ...found, inputs: { ...found.inputs, trial: trialInput(request, start) } };
}

/** One that does not record its parameters, as in an older project, is made again. */
function isReusable({ inputs }: IterationSummary, order: FitOrder, request: TotalRequest): boolean {
  if (request.residual === false || inputs?.parameters === undefined) return false;
  const now = { ...fitInputs(order, request.nearSurface.parameters), trial: trialInput(request, order.start) };
  return changedInputs(inputs, now).length === 0;
}

async function nearSurfaceFrom(
  job: Job,
  opened: OpenedSurvey,
  request: TotalRequest,
  start: Corrections,
  { project, fit }: { project?: Project; fit?: IterationSummary } = {},
): Promise<Prelude> {
  requirePrestack(opened.survey);
  // Wrong parameters are refused before the long work.
  parseParameters(staticsParameters, request.parameters);
  parseParameters(nearSurfaceParameters, request.nearSurface.parameters);
  if (request.parameters.wave === 'ps') return onlyResidual('Skipped: first breaks say nothing of S-wave statics.');
  if (hasVerticalArray(opened.survey)) return onlyResidual('Skipped: the receivers are down a well.');
  const picks = await firstBreaksOf(job.part(0, 0.6), opened, project, { ...request.nearSurface, forSolve: true });
  const [order, isZeroPhase] = [{ opened, picks, start }, picks.zeroPhase];
  if (fit && isReusable(fit, order, request)) {
    const [first, ...others] = fit.steps!;
    const note = `${first.note} Kept from iteration ${fit.id}, with the steps that follow, since no input has changed.`;
    return { steps: [{ ...first, note }, ...others], checks: fit.verdict?.checks, isZeroPhase };
  }
  const found = await fitWithTrial(job.part(0.6, 1), order, request);
  warnOfMisplaced(job, opened, found.nearSurface);
  const steps = found.steps!;
  // Even a fit that found nothing takes the place of an older one.
  const isNeeded = steps.some(({ done }) => done) || (fit && request.residual !== false);
  return { steps, checks: found.verdict!.checks, iteration: isNeeded ? found : undefined, isZeroPhase };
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
  if (choice === undefined && isKept) return start.flow;
  // A design goes with the model that it was made for.
  if (choice === undefined && !basis.model) return start.model && start.flow ? NO_FLOW : start.flow;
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
  const { steps, checks, iteration } = prelude;
  if (request.residual === false && !iteration) refuseNothing(steps);
  const flow = await flowFor(job.part(0.7 * share, share), opened, request, { corrections: start }, prelude);
  if (request.residual === false) return { ...iteration!, flow };
  const [{ corrections = start, nearSurface } = {}, whole] = [iteration, { ...request, steps, checks, flow }];
  const solution = await solveSurvey(job.part(share, 1), opened, whole, { start: corrections, nearSurface });
  return { ...iterationOf(whole, solution), nearSurface };
}

/**
 * Gives the iteration that residual statics start from. The model is let go of, since they read it from the project.
 */
async function saveNearSurface(
  job: Job,
  project: Project,
  request: TotalRequest,
  from: number,
): Promise<Pick<SolveRequest, 'parent' | 'steps' | 'checks' | 'flow'>> {
  const [opened, fit] = [project.readableSurvey(), fitBehind(project.iterations.list(), from)];
  const prelude = await nearSurfaceFrom(job.part(0, 0.7), opened, request, startOfFit(project, from), { project, fit });
  const { steps, checks, iteration } = prelude;
  const isLast = request.residual === false;
  if (isLast && !iteration) refuseNothing(steps);
  const { corrections } = project.iterations.get(from);
  const start = { corrections, flow: flowOf(project, from), model: nearSurfaceOf(project, from) };
  const flow = await flowFor(job.part(0.7, 1), opened, request, start, prelude);
  if (!iteration) return { parent: from, steps, checks, flow };
  warnOfTypedStatics(project, from, (message) => job.warn(message), iteration.corrections.parts?.field !== undefined);
  const made = { ...iteration, flow, parent: from };
  const labels = { name: (isLast && request.name) || freeName(project, made), note: isLast ? request.note : undefined };
  return { parent: project.iterations.add({ ...made, ...labels }), steps, checks, flow };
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
