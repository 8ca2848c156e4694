import type { Job } from '../base/job.ts';
import { clamp, dot, rms, sum } from '../base/numbers.ts';
import { copyCorrections, noCorrections, type Corrections } from '../survey/corrections.ts';
import { bySide, type BySide, type Side, type Survey } from '../survey/survey.ts';
import { withoutTilt } from '../survey/tilt.ts';
import { surveySource } from '../survey/trace-source.ts';
import { solveAutomatically } from './auto/auto.ts';
import { climb } from './climb.ts';
import { conditionTraces } from './conditioning.ts';
import { addStatics, staticLimit, type Statics } from './decomposition/problem.ts';
import { matchToStack, ownEvidence, secondOpinion, type Evidence } from './evidence.ts';
import { holdOut, type Sharing } from './held-out.ts';
import { referenceMethods, type PlainMethodName } from './methods/index.ts';
import type { StaticsParameters } from './parameters.ts';
import type { Probe } from './probe/probe.ts';
import { externalPlanner } from './references/external.ts';
import { deriveSettings } from './settings.ts';
import { STATION_FLAGS, type Solution, type StationTrust } from './solution.ts';
import { Solver, type SolverOptions } from './solver.ts';
import { addTrimStatics } from './trim.ts';
import { unknownStatic } from './trust.ts';
import { blindness, judge } from './verdict.ts';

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

/** Conditions the traces, with the starting statics built in, and gives a solver that is ready for its first pass. */
async function startSolver(
  job: Job,
  survey: Survey,
  parameters: StaticsParameters,
  options: SolveOptions,
): Promise<{ solver: Solver; probe: Probe }> {
  // Trim statics belong to the solution that they were measured on.
  const start = options.start && copyCorrections({ ...options.start, trim: undefined });
  const { settings, probe } = await deriveSettings(job.part(0, 0.2), survey, parameters, { ...options, start });
  const isMuted = parameters.muteTime !== undefined || parameters.muteVelocity !== undefined;
  const firstBreaks = isMuted ? undefined : options.firstBreaks;
  const conditioned = await conditionTraces(
    job.part(0.2, 1),
    surveySource(survey, start),
    settings,
    probe,
    firstBreaks,
  );
  return { solver: new Solver(conditioned, settings, options), probe };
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
  const { solver, probe } = await startSolver(job.part(0, 0.08), survey, parameters, options);
  const { settings, stages } = solver;
  const { referenceSurvey, start = noCorrections(survey) } = options;
  const passes = job.part(0.08, 0.88);
  let evidence: Evidence;
  let heldOut: Sharing | undefined;
  if (referenceSurvey) {
    await climb(passes, solver, 'reference', externalPlanner(survey, referenceSurvey, probe));
    evidence = ownEvidence(solver);
  } else if (settings.method === 'auto') {
    heldOut = holdOut(survey, solver.traces);
    await solveAutomatically(passes, solver, heldOut, parameters.firstHighCut);
    evidence = { ...solver.assessment!, objection: 0 };
  } else {
    await climb(
      passes.part(0, 0.9),
      solver,
      settings.method,
      referenceMethods[settings.method as PlainMethodName].createPlanner(),
    );
    evidence = await secondOpinion(passes.part(0.9, 1), solver);
  }
  const added = addedTo(start, solver, evidence, heldOut !== undefined);
  solver.corrections = copyCorrections({ ...solver.corrections, statics: added });
  const statics = addStatics(added, start.statics);
  const match = await matchToStack(job.part(0.88, 0.97), solver, heldOut?.whole);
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
  if (heldOut) solver.velocity = options.velocity;
  if (settings.maxTrim > 0) await addTrimStatics(job.part(0.97, 1), solver);
  const corrections = { ...copyCorrections({ ...start, statics }), trim: solver.corrections.trim };
  return { ...common, corrections, trust: evidence.trust, velocity: solver.velocity };
}
