// From parameters to the end of the passes: which traces are used, and by which method.
import { InputError } from '../../base/errors.ts';
import type { Job } from '../../base/job.ts';
import { hasStep } from '../../processing/processing.ts';
import { copyCorrections, type Corrections } from '../../survey/corrections.ts';
import type { BySide, Survey } from '../../survey/survey.ts';
import { surveySource, type TraceSource, type Treatment } from '../../survey/traces/trace-source.ts';
import { runSchedule } from './run-schedule.ts';
import { runFixedPasses } from './fixed-passes.ts';
import { conditionTraces } from './conditioning.ts';
import { ownEvidence, secondOpinion, type Evidence } from '../verdict/evidence.ts';
import type { StaticsSettings } from '../settings/fields.ts';
import { shareOut } from './held-out.ts';
import type { ReferenceMethod } from '../methods/method.ts';
import { referenceMethods, scheduleOf, type PlainMethodName } from '../methods/index.ts';
import type { StaticsParameters } from '../settings/parameters.ts';
import { polaritiesOf } from './polarity.ts';
import { externalPlanner } from '../references/external.ts';
import { deriveSettings } from '../settings/derive-settings.ts';
import { SolveState, type StateOptions } from './solve-state.ts';
import { blindness } from '../verdict/residual-verdict.ts';
import { withinOffsets } from '../settings/zone.ts';

export interface SolveOptions extends StateOptions {
  /** Field statics or an earlier iteration. The solution includes them. */
  readonly start?: Corrections;
  /**
   * Each trace's first arrival as recorded, before any static, in seconds; NaN where unknown. Its wavetrain is muted,
   * unless the parameters or the flow give a mute.
   */
  readonly firstBreaks?: Float32Array;
  readonly treatment?: Treatment;
  /** True when the import found the geometry suspect. The verdict is then never good. */
  readonly doubtfulGeometry?: boolean;
  /** Station flags from before this solve, such as for mistimed shots. They count among the suspects. */
  readonly flags?: BySide<Uint8Array>;
  /** Reference traces of the same geometry, used in place of those that the method would make. */
  readonly referenceSurvey?: Survey;
}

/** On good data a station's static is settled by this many traces. */
const AMPLE_FOLD = 64;
/** Traces that were left out are called on if a typical station's random error is over this many dominant periods. */
const WANTED_PERIODS = 0.01;
/** Memory for each trace of a survey. Other methods, and trim statics, hold picks and tiles for every trace. */
const BYTES_PER_TRACE = { auto: 50, other: 150 };

function refuseTooMany(job: Job, { traceCount }: Survey, { method, maxTrim, decomposition }: StaticsSettings): void {
  const isCompact = method === 'auto' && maxTrim === 0 && decomposition === 'super-trace';
  const missing = traceCount * BYTES_PER_TRACE[isCompact ? 'auto' : 'other'] - job.tableBytes;
  if (missing <= 0) return;
  throw new InputError(
    `A solve of ${traceCount} traces does not fit in the memory bound. Raise --memory to ` +
      `${Math.ceil((job.memoryBytes + 2 * missing) / 2 ** 30)}GB, or use fewer --threads.`,
  );
}

interface Solved {
  readonly state: SolveState;
  readonly evidence: Evidence;
  /** 1 for each trace that was held out. */
  readonly unseen?: Uint8Array;
}

/** Runs the passes, on conditioned traces that have the starting statics built in. */
export async function runMethod(
  job: Job,
  survey: Survey,
  parameters: StaticsParameters,
  given: SolveOptions,
): Promise<Solved> {
  // Trim statics belong to the solution that they were measured on.
  const start = given.start && copyCorrections({ ...given.start, trim: undefined });
  const { settings, probe } = await deriveSettings(job.part(0, 0.02), survey, parameters, { ...given, start });
  refuseTooMany(job, survey, settings);
  const source = withinOffsets(surveySource(survey, start, given.treatment), settings);
  const polarities = given.firstBreaks && (await polaritiesOf(job.part(0.02, 0.02), source, given.firstBreaks));
  const options = { ...given, polarities };
  const isMuted =
    parameters.muteTime !== undefined ||
    parameters.muteVelocity !== undefined ||
    hasStep(source.processing, 'top-mute');
  const conditioned = (part: Job, traces: Int32Array): Promise<TraceSource> =>
    conditionTraces(
      part.part(0.02, 0.1),
      { ...source, traces },
      settings,
      probe,
      isMuted ? undefined : options.firstBreaks,
    );
  const { referenceSurvey, onCheckpoint } = options;
  const method: ReferenceMethod | undefined =
    settings.method === 'auto' ? undefined : referenceMethods[settings.method as PlainMethodName];
  if (referenceSurvey || (method && parameters.passes !== undefined)) {
    const state = new SolveState(await conditioned(job, source.traces), settings, options);
    if (referenceSurvey) {
      await runFixedPasses(job.part(0.1, 1), state, 'reference', externalPlanner(survey, referenceSurvey, probe));
      return { state, evidence: ownEvidence(state) };
    }
    await runFixedPasses(job.part(0.1, 0.9), state, settings.method, method!.createPlanner());
    return { state, evidence: await secondOpinion(job.part(0.9, 1), state) };
  }
  let { resume } = options;
  const thins = settings.maxTrim === 0 && (!method || method.thins);
  for (let fold = resume?.fold ?? (thins ? AMPLE_FOLD : Infinity), rest = job; ; fold *= 4) {
    const sharing = shareOut(survey, source.traces, fold);
    const { traces, unseen } = sharing;
    const isWhole = traces.length === source.traces.length;
    const part = isWhole ? rest : rest.part(0, 0.8);
    const state = new SolveState(await conditioned(part, traces), settings, {
      ...options,
      resume,
      onCheckpoint: (checkpoint) => onCheckpoint?.({ ...checkpoint, ...(Number.isFinite(fold) && { fold }) }),
    });
    await runSchedule(part.part(0.1, method ? 0.9 : 1), state, sharing, scheduleOf(state), parameters.firstHighCut);
    const evidence = method ? await secondOpinion(part.part(0.9, 1), state) : { ...state.assessment!, objection: 0 };
    const isSettled = !blindness(evidence) && state.assessment!.scatter * settings.dominantFrequency < WANTED_PERIODS;
    if (isWhole || isSettled) return { state, evidence, unseen };
    [resume, rest] = [undefined, rest.part(0.8, 1)];
  }
}
