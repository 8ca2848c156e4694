import { basename } from 'node:path';
import { runTask, type Job } from '../../base/job.ts';
import { treatmentOf } from '../../flow-design/ground.ts';
import { withStackingVelocity } from '../../moveout/converted-waves.ts';
import { looksRawTask } from '../../near-surface/first-breaks/raw.ts';
import type { NearSurface } from '../../near-surface/model.ts';
import { fitBehind } from '../../project/ancestry.ts';
import { flowInput, polarityInputs, surveyInputs } from '../../project/inputs.ts';
import type { Iteration, NewIteration } from '../../project/iterations.ts';
import { ROOT_ITERATION } from '../../project/project-file.ts';
import type { Project } from '../../project/project.ts';
import type { SolveRequest } from '../../project/unfinished-solves.ts';
import { verdictFrom } from '../../statics/verdict/whole-verdict.ts';
import { subtractStatics, type Statics } from '../../statics/decomposition/problem.ts';
import { faultFlags } from '../../statics/verdict/pick-trust.ts';
import type { Checkpoint, Solution } from '../../statics/solution.ts';
import { solveStatics, type SolveOptions } from '../../statics/solve-statics.ts';
import type { Corrections } from '../../survey/corrections.ts';
import { openSurvey } from '../../survey/import/open-survey.ts';
import type { OpenedSurvey } from '../../survey/opened-survey.ts';
import { requirePrestack } from '../../survey/suitability.ts';
import { SIDES } from '../../survey/survey.ts';
import { surveySource } from '../../survey/traces/trace-source.ts';
import { basisOf, withFlow, type FlowChoice } from './flows.ts';
import { checkElevations } from '../../statics/verdict/near-surface-verdict.ts';
import { nearestIn } from '../iterations/lineage.ts';
import { freeName } from './naming.ts';

interface Start extends Pick<SolveOptions, 'start' | 'solvedBefore' | 'resume' | 'onCheckpoint' | 'firstBreaks'> {
  /** The model behind the starting statics. */
  readonly nearSurface?: NearSurface;
  /** One for the flow alone, where those have none. */
  readonly model?: NearSurface;
}

/** A solve as a user asks for it. Its flow may still have to be designed. */
export type AskedSolve = Omit<SolveRequest, 'flow' | 'parent'> & { readonly flow?: FlowChoice };

/** Solves residual statics without a project. */
export async function solveSurvey(
  job: Job,
  { survey, isGeometryDoubted }: Pick<OpenedSurvey, 'survey' | 'isGeometryDoubted'>,
  request: Omit<SolveRequest, 'parent'>,
  { nearSurface, model = nearSurface, ...options }: Start,
): Promise<Solution> {
  requirePrestack(survey);
  const { reference } = request;
  const { parameters, velocity } = withStackingVelocity(request.parameters, request.velocity);
  const referenceSurvey = reference ? (await openSurvey(job.part(0, 0.02), [reference])).survey : undefined;
  const treatment = await treatmentOf(job.part(0, 0), surveySource(survey, options.start), request.flow, model);
  const solution = await solveStatics(job, survey, parameters, {
    treatment,
    firstBreaks: nearSurface?.modelled,
    startUncertainty: options.start?.parts?.refraction && nearSurface?.uncertainty,
    doubtfulGeometry: isGeometryDoubted,
    flags: nearSurface && faultFlags(nearSurface),
    ...options,
    velocity,
    referenceSurvey,
  });
  const { verdict, corrections } = solution;
  const checks = [...(request.checks ?? []), ...verdict.checks!, ...checkElevations(survey, solution)];
  const hasNearSurface =
    request.checks !== undefined && Object.keys(corrections.parts ?? {}).some((part) => part !== 'field');
  return { ...solution, verdict: verdictFrom(checks, verdict, hasNearSurface) };
}

/** Residual statics alone, as an iteration that no project holds. */
export async function solveAlone(
  job: Job,
  opened: OpenedSurvey,
  asked: AskedSolve,
  start?: Corrections,
): Promise<Omit<NewIteration, 'parent'>> {
  const { flow, model } = await withFlow(job.part(0, 0), opened, { corrections: start }, asked.flow);
  const request = { ...asked, flow };
  return iterationOf(request, await solveSurvey(job, opened, request, { start, model }));
}

/** Call it before a solve of residual statics alone. */
export async function warnIfRaw(
  job: Job,
  { survey, appliedStatics }: OpenedSurvey,
  start?: Corrections,
): Promise<void> {
  const hasStatics = start && SIDES.some((side) => start.statics[side].some(Boolean));
  if (
    hasStatics ||
    appliedStatics ||
    !(await runTask(job.part(0, 0), 'Looking for first breaks', looksRawTask, survey))
  )
    return;
  job.warn(
    'This survey looks raw: it has first breaks, and no statics yet. Residual statics leave most of what hills and ' +
      'weathering do. "eomap solve" finds datum and refraction statics first.',
  );
}

interface Interrupted {
  readonly id: number;
  readonly seconds: number;
  readonly checkpoint: Checkpoint;
}

/** What solves and edits have added, up to an iteration, to the field statics that they started from. */
function solvedUpTo(project: Project, last: Iteration): Statics {
  const base = nearestIn(project, last, ({ kind }) => kind !== 'solve' && kind !== 'edit')!;
  return subtractStatics(last.corrections.statics, base.corrections.statics);
}

/** Solves, saving each stage as it finishes, and returns the id of the new iteration. */
export async function solveInProject(
  job: Job,
  project: Project,
  asked: AskedSolve & Pick<SolveRequest, 'parent'>,
  earlier?: Interrupted,
): Promise<number> {
  project.checkWritable();
  project.checkFiles();
  const opened = project.readableSurvey();
  const started = performance.now();
  const seconds = (): number => (earlier?.seconds ?? 0) + (performance.now() - started) / 1000;
  let record = earlier?.id;
  try {
    const parent = project.iterations.get(asked.parent);
    const basis = basisOf(project, parent);
    const { flow, model } = await withFlow(job.part(0, 0), opened, basis, asked.flow);
    const fit = fitBehind(project.iterations.list(), parent.id);
    const request = { checks: fit?.verdict?.checks, ...asked, flow };
    const solution = await solveSurvey(job, opened, request, {
      start: parent.corrections,
      nearSurface: basis.model,
      model,
      solvedBefore: solvedUpTo(project, parent),
      resume: earlier?.checkpoint,
      onCheckpoint: (checkpoint) => (record = project.unfinished.save(record, request, checkpoint, seconds())),
    });
    // A whole solve that could fit nothing has no fit to answer for the picks.
    const picks = request.steps && !fit ? project.picksChecksum : undefined;
    const inputs = {
      ...surveyInputs(opened),
      ...polarityInputs(parent.corrections),
      ...(picks !== undefined && { picks }),
      flow: flowInput(flow),
    };
    const made = { ...iterationOf(request, solution), parent: parent.id, inputs, seconds: seconds() };
    return project.write(() => {
      if (record !== undefined) project.unfinished.remove(record);
      return project.iterations.add({
        ...made,
        name: request.name || (request.steps ? freeName(project, made) : made.name),
      });
    });
  } catch (error) {
    if (record !== undefined) job.warn('The finished stages are saved in the project, so the solve can be resumed.');
    throw error;
  }
}

export function iterationOf(
  { parameters, velocity, velocityChoice, reference, steps, flow, name, note }: Omit<SolveRequest, 'parent'>,
  solution: Solution,
): Omit<NewIteration, 'parent'> {
  const usualName = steps
    ? `${solution.corrections.parts?.datum ? 'Total' : 'Residual'} statics`
    : String(solution.parameters.method);
  const inputs = { ...velocityChoice, ...(reference && { reference }) };
  return {
    ...solution,
    // A whole solve's table has a column for each part, even if it is zero.
    corrections: { ...(steps && { parts: {} }), ...solution.corrections },
    steps,
    flow,
    kind: 'solve',
    name: name || (reference ? `Against ${basename(reference)}` : usualName),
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
