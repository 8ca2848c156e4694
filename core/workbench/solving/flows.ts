// Which flow traces are read through, as the commands, the window and the library all choose it.
import { InputError } from '../../base/errors.ts';
import { runTask, type Job } from '../../base/job.ts';
import { writeWholeOutput } from '../../base/output-file.ts';
import { parseParameters } from '../../base/parameters.ts';
import { designFlow } from '../../flow-design/design.ts';
import { treatmentOf } from '../../flow-design/ground.ts';
import { looksRawTask } from '../../near-surface/first-breaks/raw.ts';
import type { NearSurface } from '../../near-surface/model.ts';
import { nearSurfaceStatics } from '../../near-surface/near-surface.ts';
import { nearSurfaceParameters } from '../../near-surface/parameters.ts';
import { checkFlow, type GivenStep } from '../../processing/check-flow.ts';
import { flowText, readFlow } from '../../processing/flow-file.ts';
import { followsFirstBreaks, NO_FLOW, type Flow } from '../../processing/flow.ts';
import type { Iteration } from '../../project/iterations.ts';
import type { Project } from '../../project/project.ts';
import type { Corrections } from '../../survey/corrections.ts';
import type { OpenedSurvey } from '../../survey/opened-survey.ts';
import { SIDES, type Survey } from '../../survey/survey.ts';
import { surveySource, treated, type TraceSource } from '../../survey/traces/trace-source.ts';
import { flowOf, nearSurfaceOf } from '../iterations/lineage.ts';
import { firstBreaksOf } from './near-surface.ts';

/** As a user gives it: "auto", "saved", "none", the path of a file, or steps. */
export type GivenFlow = string | { readonly steps: readonly GivenStep[]; readonly origin?: unknown };
/** The same once any file has been read and checked. */
export type FlowChoice = 'auto' | 'saved' | Flow;

/** What traces are read with: statics, and any flow and near-surface model that came with them. */
export interface Basis {
  readonly corrections?: Corrections;
  readonly flow?: Flow;
  readonly model?: NearSurface;
  /** Whether the first breaks are those of vibroseis. It is asked only for a design. */
  readonly isZeroPhase?: () => boolean | undefined;
}

export function basisOf(project: Project, iteration: Iteration): Basis {
  return {
    corrections: iteration.corrections,
    flow: flowOf(project, iteration.id),
    model: nearSurfaceOf(project, iteration),
    isZeroPhase: () => project.firstBreaks()?.zeroPhase,
  };
}

/** Call it before long work, so that a wrong file fails at once. */
export function flowChoiceOf(given: GivenFlow | undefined, survey: Survey): FlowChoice | undefined {
  if (given === undefined || given === 'auto' || given === 'saved') return given;
  if (typeof given !== 'string') return checkFlow(given ?? {}, survey);
  return given === 'none' ? NO_FLOW : readFlow(given, survey);
}

/** For a raw survey whose statics came with no model, such as from a table. */
async function withFirstBreaks(job: Job, opened: OpenedSurvey, basis: Basis): Promise<Basis> {
  if (basis.model || !(await runTask(job.part(0, 0), 'Looking for first breaks', looksRawTask, opened.survey)))
    return basis;
  const picks = await firstBreaksOf(job.part(0, 0.7), opened, undefined, { parameters: {} });
  const parameters = parseParameters(nearSurfaceParameters, {});
  const found = await nearSurfaceStatics(job.part(0.7, 1), { opened, picks, parameters, start: basis.corrections });
  const hasStatics = SIDES.some((side) => basis.corrections?.statics[side].some(Boolean));
  const corrections = hasStatics ? basis.corrections : found.corrections;
  return { corrections, model: found.model, isZeroPhase: () => picks.zeroPhase };
}

export function designedFor(
  job: Job,
  { survey }: OpenedSurvey,
  { corrections, model, isZeroPhase }: Basis,
): Promise<Flow> {
  return designFlow(job, surveySource(survey, corrections), { model, isZeroPhase: isZeroPhase?.() });
}

/** The basis with the chosen flow, and with the model that this needs. A saved design is not made again. */
export async function withFlow(job: Job, opened: OpenedSurvey, basis: Basis, choice?: FlowChoice): Promise<Basis> {
  if (choice === 'saved' && !basis.flow)
    throw new InputError(
      'There is no saved flow: only an iteration from "eomap solve" has one. Give --flow auto, or a file.',
    );
  const isSaved =
    choice === undefined || choice === 'saved' || (choice === 'auto' && basis.flow?.origin === 'designed');
  const flow = isSaved ? basis.flow : choice;
  const needsModel = flow === 'auto' || followsFirstBreaks(flow);
  const known = needsModel ? await withFirstBreaks(job.part(0, 0.5), opened, basis) : basis;
  return {
    ...basis,
    model: known.model,
    flow: flow === 'auto' ? await designedFor(job.part(0.5, 1), opened, known) : flow,
  };
}

export async function processedSource(
  job: Job,
  survey: Survey,
  { corrections, flow, model }: Basis,
): Promise<TraceSource> {
  const source = surveySource(survey, corrections);
  return treated(source, await treatmentOf(job, source, flow, model));
}

/** Call it where traces are about to be stacked or imaged. */
export async function hintIfRaw(job: Job, { survey }: OpenedSurvey, { flow }: Basis): Promise<void> {
  if (flow || !(await runTask(job.part(0, 0).local(), 'Looking for first breaks', looksRawTask, survey))) return;
  job.warn(
    'These records look raw, and have no processing flow. "--flow auto" designs one, and "--flow none" ends this hint.',
  );
}

/** Saves a flow as a new iteration, with the statics of `parent`. Returns its id. */
export function saveFlow(project: Project, parent: number, flow: Flow): number {
  const { corrections, trust, panel, velocity } = project.iterations.get(parent);
  const name = flow.origin === 'designed' ? 'Designed flow' : 'Edited flow';
  return project.iterations.add({ parent, kind: 'edit', name, corrections, trust, panel, velocity, flow });
}

export function writeFlow(path: string, flow: Flow, origin: string, inputs: readonly string[]): Promise<void> {
  return writeWholeOutput(path, inputs, flowText(flow, origin));
}
