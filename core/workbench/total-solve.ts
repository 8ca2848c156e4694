// The whole job: first breaks, then datum and refraction statics, then residual statics with the first breaks muted.
import { InputError } from '../base/errors.ts';
import type { Job } from '../base/job.ts';
import { parseParameters } from '../base/parameters.ts';
import { hasVerticalArray } from '../imaging/migration/plan.ts';
import { checksumOf } from '../near-surface/first-breaks/first-breaks.ts';
import type { Step } from '../near-surface/model.ts';
import { nearSurfaceParameters } from '../near-surface/parameters.ts';
import { velocityFromReflections } from '../near-surface/refraction/reflection-ratio.ts';
import type { NewIteration } from '../project/iterations.ts';
import type { Project } from '../project/project.ts';
import type { SolveRequest } from '../project/unfinished-solves.ts';
import { staticsParameters } from '../statics/parameters.ts';
import { noCorrections, partOf, type Corrections } from '../survey/corrections.ts';
import type { OpenedSurvey } from '../survey/opened-survey.ts';
import { requirePrestack } from '../survey/suitability.ts';
import { firstBreaksOf, nearSurfaceIteration, warnOfMisplaced, type PickRequest } from './near-surface.ts';
import { iterationOf, nearestIn, solveInProject, solveSurvey } from './solving.ts';

export interface TotalRequest extends Omit<SolveRequest, 'parent' | 'steps'> {
  readonly nearSurface: PickRequest;
  /** False to stop before residual statics. */
  readonly residual?: boolean;
}

export type Outcome = Omit<NewIteration, 'parent'>;

/** The share of the progress bar that comes before residual statics. */
const NEAR_SURFACE_SHARE = 0.35;

function onlyResidual(note: string): Step[] {
  return [{ name: 'refraction', done: false, note }];
}

/** The near surface, or the steps that say why the start stays as it is. */
async function nearSurfaceFrom(
  job: Job,
  opened: OpenedSurvey,
  request: TotalRequest,
  start: Corrections,
  earlier?: { project: Project; parent: number },
): Promise<Outcome | Step[]> {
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
    return onlyResidual(`Kept from iteration ${fitted.id}, since the picks have not changed.`);
  }
  const order = { opened, picks, start };
  let found = await nearSurfaceIteration(job.part(0.6, 0.8), order, given);
  const { nearSurface: model, corrections } = found;
  if (model?.weatheringFrom === 'assumed' && corrections.parts?.refraction && request.residual !== false) {
    // With no uncertainty to hold it near the start, the trial shows what the reflections alone ask for.
    const trial = await solveSurvey(job.part(0.8, 0.95), opened, request, {
      start: corrections,
      firstBreaks: model.modelled,
    });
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
  return found.steps!.some(({ done }) => done) ? found : [...found.steps!];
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
  const found = await nearSurfaceFrom(job.part(0, share), opened, request, start);
  if (request.residual === false) return Array.isArray(found) ? refuseNothing(found) : found;
  const { corrections, nearSurface, steps } = Array.isArray(found)
    ? { corrections: start, nearSurface: undefined, steps: found }
    : found;
  const solution = await solveSurvey(job.part(share, 1), opened, request, { start: corrections, nearSurface });
  return { ...iterationOf({ ...request, steps }, solution), nearSurface };
}

/** Gives the iteration that residual statics start from. The model is let go of, since they read it from the project. */
async function saveNearSurface(
  job: Job,
  project: Project,
  request: TotalRequest,
  from: number,
): Promise<Pick<SolveRequest, 'parent' | 'steps'>> {
  const { corrections: start } = project.iterations.get(from);
  const found = await nearSurfaceFrom(job, project.readableSurvey(), request, start, { project, parent: from });
  const isLast = request.residual === false;
  if (Array.isArray(found)) return isLast ? refuseNothing(found) : { parent: from, steps: found };
  const labels = isLast && { name: request.name || found.name, note: request.note };
  return { parent: project.iterations.add({ ...found, parent: from, ...labels }), steps: found.steps };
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
