// What a caller may ask of a solve or of picking, alike for a survey and a project.
import type { z } from 'zod';
import { withoutGaps } from '../base/objects.ts';
import { parseParameters } from '../base/parameters.ts';
import { writeFirstBreaks } from '../near-surface/first-breaks/files.ts';
import { nearSurfaceParameters, pickingParameters } from '../near-surface/parameters.ts';
import type { Project } from '../project/project.ts';
import { staticsParameters, type StaticsParameters } from '../statics/settings/parameters.ts';
import type { OpenedSurvey } from '../survey/opened-survey.ts';
import { flowChoiceOf, type GivenFlow } from '../workbench/solving/flows.ts';
import { firstBreaksOf } from '../workbench/solving/near-surface.ts';
import type { TotalRequest } from '../workbench/solving/total-solve.ts';
import { describedVelocity } from '../workbench/solving/velocity-choice.ts';
import { warnerOf, withJob, type RunOptions } from './run.ts';

export interface SolveRequest extends StaticsParameters {
  /** Rms velocity in m/s, or the path of a velocity file, or "picks" for a project's. The default method needs none. */
  readonly velocity?: number | string;
  /** As --flow takes it, or the steps themselves. */
  readonly flow?: GivenFlow;
}

export type PickRequest = z.input<typeof pickingParameters>;

export interface SolveAllRequest extends SolveRequest, z.input<typeof nearSurfaceParameters> {
  /** The path of a file of first breaks, to use in place of picking. */
  readonly picks?: string;
  /** False to stop before residual statics. */
  readonly residual?: boolean;
}

export interface FirstBreaks {
  /** For each trace in file order; NaN for no pick. */
  readonly timesMs: Float32Array;
  /** From 0 to 1. */
  readonly quality: Float32Array;
  /** As pyGIMLi's .sgt if the name ends so, and else as CSV. */
  write(path: string): Promise<void>;
}

export interface SurveySize {
  readonly traces: number;
  readonly samples: number;
  readonly intervalMs: number;
  readonly sources: number;
  readonly receivers: number;
}

export function sizeOf({ survey: { traceCount, time, stations } }: OpenedSurvey): SurveySize {
  return {
    traces: traceCount,
    samples: time.samples,
    intervalMs: 1000 * time.interval,
    sources: stations.source.count,
    receivers: stations.receiver.count,
  };
}

/** A survey, and the project that holds it if there is one. */
export interface Subject {
  readonly opened: OpenedSurvey;
  readonly project?: Project;
}

/** Without the keys that are undefined, which a project would record as given. */
export function givenIn(values: object): Record<string, unknown> {
  return withoutGaps({ ...values });
}

export function residualRequest(
  { opened, project }: Subject,
  { velocity, flow, ...parameters }: SolveRequest,
  run: RunOptions,
): Omit<TotalRequest, 'nearSurface'> {
  parseParameters(staticsParameters, parameters);
  return {
    parameters: givenIn(parameters),
    flow: flowChoiceOf(flow, opened.survey),
    ...describedVelocity(velocity, opened, project, { warn: warnerOf(run) }),
  };
}

export function totalRequest(
  subject: Subject,
  { picks, residual, ...rest }: SolveAllRequest,
  run: RunOptions,
): TotalRequest {
  const own = (isNear: boolean): Record<string, unknown> =>
    Object.fromEntries(Object.entries(givenIn(rest)).filter(([key]) => key in nearSurfaceParameters.shape === isNear));
  return { ...residualRequest(subject, own(false), run), nearSurface: { parameters: own(true), picks }, residual };
}

export async function pickBreaks(
  { opened, project }: Subject,
  request: PickRequest,
  run: RunOptions,
): Promise<FirstBreaks> {
  const parameters = givenIn(request);
  parseParameters(pickingParameters, parameters);
  const picks = await withJob(run, (job) => firstBreaksOf(job, opened, project, { parameters }));
  const inputs = project?.inputFiles() ?? opened.inputs;
  return {
    timesMs: picks.times.map((time) => 1000 * time),
    quality: picks.quality.slice(),
    write: (path) => writeFirstBreaks(path, opened, picks, inputs),
  };
}
