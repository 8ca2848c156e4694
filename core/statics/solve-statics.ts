import type { Job } from '../base/job.ts';
import { clamp, dot, rms, sum } from '../base/numbers.ts';
import { copyCorrections, noCorrections, type Corrections } from '../survey/corrections.ts';
import { bySide, type BySide, type Side, type Survey } from '../survey/survey.ts';
import { withoutTilt } from '../survey/tilt.ts';
import { addStatics, staticLimit, type Statics } from './decomposition/problem.ts';
import { matchToStack, type Evidence } from './verdict/evidence.ts';
import type { StaticsParameters } from './settings/parameters.ts';
import { runMethod, type SolveOptions } from './engine/run-method.ts';
import { STATION_FLAGS, type Solution, type StationTrust } from './solution.ts';
import type { SolveState } from './engine/solve-state.ts';
import { addTrimStatics } from './engine/trim.ts';
import { unknownStatic } from './verdict/trust.ts';
import { blindness, judge } from './verdict/residual-verdict.ts';

export type { SolveOptions };

/**
 * Flags the stations that first breaks show reversed and, if reflections are `heard`, those that the passes flipped. A
 * deep trough at a station whose first breaks are sound is a doubt of its cycle.
 */
function withReversals(
  trust: BySide<StationTrust>,
  { corrections, expectation }: SolveState,
  heard = false,
): BySide<StationTrust> {
  const { reversed, 'cycle-skip': skipped } = STATION_FLAGS;
  return bySide((side) => ({
    ...trust[side],
    flags: trust[side].flags.map((flags, k) => {
      const known = expectation.polarities?.[side][k] ?? 0;
      if (known > 0) return flags & reversed ? (flags & ~reversed) | skipped : flags;
      return known < 0 || (heard && corrections.polarity[side][k] < 0) ? flags | reversed : flags;
    }),
  }));
}

/** How far to trust the starting statics, when they are kept. */
function trustInStart(evidence: Evidence, { settings, corrections, expectation }: SolveState): BySide<StationTrust> {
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
  { survey, corrections, settings }: SolveState,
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
  const { state, evidence: found, unseen } = await runMethod(job.part(0, 0.92), survey, parameters, options);
  const withKnownFlags = (trust: BySide<StationTrust>): BySide<StationTrust> =>
    bySide((side) => ({
      ...trust[side],
      flags: trust[side].flags.map((bits, k) => bits | (options.flags?.[side][k] ?? 0)),
    }));
  const evidence = { ...found, trust: withKnownFlags(withReversals(found.trust, state, true)) };
  const { settings, stages } = state;
  const { start = noCorrections(survey) } = options;
  const added = addedTo(start, state, evidence, unseen !== undefined);
  state.corrections = copyCorrections({ ...state.corrections, statics: added });
  const statics = addStatics(added, start.statics);
  const match = await matchToStack(job.part(0.92, 0.97), state, unseen);
  const verdict = judge(
    evidence,
    match,
    state,
    rms([...statics.source, ...statics.receiver]),
    options.doubtfulGeometry,
  );
  const common = { stages, parameters: settings, panel: state.assessment!.panel, verdict };
  if (!verdict.supported)
    return {
      ...common,
      corrections: copyCorrections(start),
      trust: withKnownFlags(withReversals(trustInStart(evidence, state), state)),
    };
  // The velocities of auto's planes served only its passes.
  if (settings.method === 'auto' && unseen) state.velocity = options.velocity;
  if (settings.maxTrim > 0) await addTrimStatics(job.part(0.97, 1), state);
  const corrections = { ...copyCorrections({ ...start, statics }), trim: state.corrections.trim };
  return { ...common, corrections, trust: evidence.trust, velocity: state.velocity };
}
