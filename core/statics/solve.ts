import { InputError } from '../base/errors.ts';
import type { Job } from '../base/job.ts';
import { clamp, dot, rms, sum } from '../base/numbers.ts';
import { copyCorrections, noCorrections, type Corrections } from '../survey/corrections.ts';
import { bySide, type BySide, type Side, type Survey } from '../survey/survey.ts';
import { withoutTilt } from '../survey/tilt.ts';
import { surveySource, type TraceSource } from '../survey/trace-source.ts';
import { solveAutomatically } from './auto/auto.ts';
import { climb } from './climb.ts';
import { conditionTraces } from './conditioning.ts';
import { addStatics, staticLimit, type Statics } from './decomposition/problem.ts';
import { matchToStack, ownEvidence, secondOpinion, type Evidence } from './evidence.ts';
import type { StaticsSettings } from './fields.ts';
import { shareOut } from './held-out.ts';
import { referenceMethods, type PlainMethodName } from './methods/index.ts';
import type { StaticsParameters } from './parameters.ts';
import { externalPlanner } from './references/external.ts';
import { deriveSettings } from './settings.ts';
import { STATION_FLAGS, type Solution, type StationTrust } from './solution.ts';
import { Solver, type SolverOptions } from './solver.ts';
import { addTrimStatics } from './trim.ts';
import { unknownStatic } from './trust.ts';
import { blindness, judge } from './verdict.ts';
import { withinOffsets } from './zone.ts';

export interface SolveOptions extends SolverOptions {
  /** Field statics or an earlier iteration. The solution includes them. */
  readonly start?: Corrections;
  /**
   * Each trace's first arrival as recorded, before any static, in seconds; NaN where unknown. Its wavetrain is muted,
   * unless the parameters give a mute.
   */
  readonly firstBreaks?: Float32Array;
  /** True when the import found the geometry suspect. The verdict is then never good. */
  readonly doubtfulGeometry?: boolean;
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
  const isLean = method === 'auto' && maxTrim === 0 && decomposition === 'super-trace';
  const missing = traceCount * BYTES_PER_TRACE[isLean ? 'auto' : 'other'] - job.tableBytes;
  if (missing <= 0) return;
  throw new InputError(
    `A solve of ${traceCount} traces does not fit in the memory bound. Raise --memory to ` +
      `${Math.ceil((job.memoryBytes + 2 * missing) / 2 ** 30)}GB, or use fewer --threads.`,
  );
}

interface Solved {
  readonly solver: Solver;
  readonly evidence: Evidence;
  /** 1 for each trace that was held out. */
  readonly unseen?: Uint8Array;
}

/** Runs the passes, on conditioned traces that have the starting statics built in. */
async function runPasses(
  job: Job,
  survey: Survey,
  parameters: StaticsParameters,
  options: SolveOptions,
): Promise<Solved> {
  // Trim statics belong to the solution that they were measured on.
  const start = options.start && copyCorrections({ ...options.start, trim: undefined });
  const { settings, probe } = await deriveSettings(job.part(0, 0.02), survey, parameters, { ...options, start });
  refuseTooMany(job, survey, settings);
  const isMuted = parameters.muteTime !== undefined || parameters.muteVelocity !== undefined;
  const source = withinOffsets(surveySource(survey, start), settings);
  const conditioned = (part: Job, traces: Int32Array): Promise<TraceSource> =>
    conditionTraces(
      part.part(0.02, 0.1),
      { ...source, traces },
      settings,
      probe,
      isMuted ? undefined : options.firstBreaks,
    );
  const { referenceSurvey, onCheckpoint } = options;
  if (referenceSurvey || settings.method !== 'auto') {
    const solver = new Solver(await conditioned(job, source.traces), settings, options);
    if (referenceSurvey) {
      await climb(job.part(0.1, 1), solver, 'reference', externalPlanner(survey, referenceSurvey, probe));
      return { solver, evidence: ownEvidence(solver) };
    }
    await climb(
      job.part(0.1, 0.9),
      solver,
      settings.method,
      referenceMethods[settings.method as PlainMethodName].createPlanner(),
    );
    return { solver, evidence: await secondOpinion(job.part(0.9, 1), solver) };
  }
  let { resume } = options;
  for (let fold = resume?.fold ?? (settings.maxTrim > 0 ? Infinity : AMPLE_FOLD), rest = job; ; fold *= 4) {
    const sharing = shareOut(survey, source.traces, fold);
    const { traces, unseen } = sharing;
    const isWhole = traces.length === source.traces.length;
    const part = isWhole ? rest : rest.part(0, 0.8);
    const solver = new Solver(await conditioned(part, traces), settings, {
      ...options,
      resume,
      onCheckpoint: (checkpoint) => onCheckpoint?.({ ...checkpoint, ...(Number.isFinite(fold) && { fold }) }),
    });
    await solveAutomatically(part.part(0.1, 1), solver, sharing, parameters.firstHighCut);
    const evidence = { ...solver.assessment!, objection: 0 };
    const isSettled = !blindness(evidence) && evidence.scatter * settings.dominantFrequency < WANTED_PERIODS;
    if (isWhole || isSettled) return { solver, evidence, unseen };
    [resume, rest] = [undefined, rest.part(0.8, 1)];
  }
}

/** How far to trust the starting statics, when they are kept. */
function trustInStart(evidence: Evidence, { settings, corrections, expectation }: Solver): BySide<StationTrust> {
  const blind = blindness(evidence) !== undefined;
  return bySide((side) => {
    const trust = evidence.trust[side];
    const known = expectation.startUncertainty?.[side];
    if (!blind) {
      const off = (value: number, k: number): number =>
        Math.min(known?.[k] ?? Infinity, Math.hypot(value, corrections.statics[side][k]));
      return { ...trust, uncertainty: trust.uncertainty.map(off) };
    }
    if (known) return { ...trust, uncertainty: Float32Array.from(known), flags: trust.flags.map(() => 0) };
    return {
      ...trust,
      uncertainty: trust.uncertainty.map(() => unknownStatic(settings, side)),
      flags: trust.flags.map(() => STATION_FLAGS.unsupported),
    };
  });
}

/** What the solve adds to the starting statics. A station that is excluded, or has too few traces, keeps its own. */
function addedTo(
  start: Corrections,
  { survey, corrections, settings }: Solver,
  { trust }: Evidence,
  levels: boolean,
): Statics {
  const isKept = (side: Side, k: number): boolean =>
    start.polarity[side][k] === 0 ||
    (settings.minContributions > 1 && levels && trust[side].fold[k] < settings.minContributions);
  // Held sources pin the tilt.
  const statics =
    levels && !settings.holdSources ? withoutTilt(survey.stations, corrections.statics) : corrections.statics;
  return bySide((side) => {
    const [limit, { fold }] = [staticLimit(settings, side), trust[side]];
    const level = levels ? dot(statics[side], fold) / (sum(fold) || 1) : 0;
    return statics[side].map((value, k) => (isKept(side, k) ? 0 : clamp(value - level, -limit, limit)));
  });
}

/** Solves a survey's surface-consistent residual statics. */
export async function solveStatics(
  job: Job,
  survey: Survey,
  parameters: StaticsParameters = {},
  options: SolveOptions = {},
): Promise<Solution> {
  const { solver, evidence, unseen } = await runPasses(job.part(0, 0.92), survey, parameters, options);
  const { settings, stages } = solver;
  const { start = noCorrections(survey) } = options;
  const added = addedTo(start, solver, evidence, unseen !== undefined);
  solver.corrections = copyCorrections({ ...solver.corrections, statics: added });
  const statics = addStatics(added, start.statics);
  const match = await matchToStack(job.part(0.92, 0.97), solver, unseen);
  const verdict = judge(
    evidence,
    match,
    solver,
    rms([...statics.source, ...statics.receiver]),
    options.doubtfulGeometry,
  );
  const common = { stages, parameters: settings, panel: solver.assessment!.panel, verdict };
  if (!verdict.supported)
    return { ...common, corrections: copyCorrections(start), trust: trustInStart(evidence, solver) };
  // The velocities of auto's planes served only its passes.
  if (unseen) solver.velocity = options.velocity;
  if (settings.maxTrim > 0) await addTrimStatics(job.part(0.97, 1), solver);
  const corrections = { ...copyCorrections({ ...start, statics }), trim: solver.corrections.trim };
  return { ...common, corrections, trust: evidence.trust, velocity: solver.velocity };
}
