import type { Job } from '../../base/job.ts';
import { mean } from '../../base/numbers.ts';
import { spreadOut } from '../../moveout/analysis-sites.ts';
import type { VelocityField } from '../../moveout/velocity-field.ts';
import { noCorrections } from '../../survey/corrections.ts';
import { bySide, type BySide, type Side } from '../../survey/survey.ts';
import { workingBand } from '../engine/schedule.ts';
import { AutoReferences } from '../methods/auto.ts';
import { weigh } from '../estimate/weigh.ts';
import type { Statics } from '../decomposition/problem.ts';
import { matchesOf, riseOf } from '../engine/held-out.ts';
import type { PassPlanner } from '../methods/method.ts';
import type { StackMatch, StationTrust } from '../solution.ts';
import type { SolveState } from '../engine/solve-state.ts';

/** What a verdict rests on. */
export interface Evidence {
  readonly trust: BySide<StationTrust>;
  readonly agreement: number;
  /** The rms change, in seconds, that a second opinion asks for. */
  readonly objection: number;
}

/**
 * On synthetic surveys a pass leaves each station wrong by about this share of the change that it made to the traces.
 */
const LEFT_BY_A_PASS = 0.2;
/** The least number, and share, of the survey's tiles in which the stack is judged. */
const JUDGED = { tiles: 4, share: 0.03 };
/** Velocities alone do not raise a match by this factor. */
const CLEAR_RISE = 1.25;

function widened({ assessment }: SolveState, extra: (side: Side, station: number) => number): BySide<StationTrust> {
  return bySide((side) => {
    const own = assessment!.trust[side];
    return { ...own, uncertainty: own.uncertainty.map((value, k) => Math.hypot(value, extra(side, k))) };
  });
}

/** For a solve against reference traces that are taken to be right at every wavelength. */
export function ownEvidence(state: SolveState): Evidence {
  const left = LEFT_BY_A_PASS * state.stages.at(-1)!.change;
  return { trust: widened(state, () => left), agreement: state.assessment!.agreement, objection: 0 };
}

/**
 * Asks local planes what they make of a method's result, and what they leave open. A reference that holds a station's
 * own traces, or has been iterated into a cycle skip, agrees with itself however wrong it is.
 */
export async function secondOpinion(job: Job, state: SolveState): Promise<Evidence> {
  const other = state.afresh();
  other.corrections = state.corrections;
  const references = new AutoReferences(state.survey, state.traces);
  const [planner, reach] = [references.planes(), references.reachOf()];
  const trial = await other.attempt(job.part(0, 0.95), {
    name: 'check',
    planner,
    highCut: state.stages.at(-1)!.highCut,
    settings: {
      decomposition: 'super-trace',
      sweeps: 2,
      picker: 'peak',
      normalisation: 'power',
      minContributions: 1,
      longestWavelength: 0,
    },
    halved: true,
  });
  const knowledge = { sight: { reach, sureReach: reach, fit: 1 }, expectation: state.expectation, mayEnd: true };
  const { change, ending } = await weigh(job.part(0.95, 1), trial, knowledge);
  const trust = widened(state, (side, k) => Math.hypot(change[side][k], ending!.uncertainty[side][k]));
  return { trust, agreement: trial.assessment.agreement, objection: state.rmsPerTrace(change) };
}

/**
 * Correlates traces with the CMP stack of the others, without the solve's statics and with them. Velocities favour the
 * statics that they were picked with, so unless the rise is clear, those of before and of after are both tried.
 */
export async function matchToStack(job: Job, state: SolveState, unseen?: Uint8Array): Promise<StackMatch> {
  const { survey, settings } = state;
  const { pilot } = new AutoReferences(survey, state.traces);
  const match = async (
    part: Job,
    statics: Statics,
    velocity?: VelocityField,
  ): Promise<[Float32Array, VelocityField?]> => {
    const other = state.afresh();
    other.corrections = { statics, polarity: state.corrections.polarity };
    const planner: PassPlanner = async (input) => {
      const planned = await pilot(velocity ? { ...input, velocity, velocityGiven: true } : input);
      const { tiles } = planned.plan;
      const count = Math.max(JUDGED.tiles, Math.ceil(JUDGED.share * tiles.length));
      const judged = spreadOut(tiles, count).map((tile) =>
        unseen ? { ...tile, traces: tile.traces.filter((trace) => unseen[trace]) } : tile,
      );
      return { ...planned, plan: { ...planned.plan, tiles: judged } };
    };
    const order = {
      name: 'stack',
      planner,
      highCut: workingBand(settings),
      unseen,
      settings: { maxShift: 0, normalisation: 'power' },
    } as const;
    const { problem, velocity: used } = await other.measure(part, order);
    return [matchesOf(unseen ? problem.correlations.heldOut : problem.correlations), used];
  };
  const [none, found] = [noCorrections(survey).statics, state.corrections.statics];
  const [solved, velocity] = await match(job.part(0, 0.3), found);
  let after = solved;
  let [before] = await match(job.part(0.3, 0.5), none, velocity);
  if (mean(after) < CLEAR_RISE * mean(before)) {
    const [own, suited] = await match(job.part(0.5, 0.8), none);
    const [other] = await match(job.part(0.8, 1), found, suited);
    [before, after] = [before.map((value, k) => (value + own[k]) / 2), after.map((value, k) => (value + other[k]) / 2)];
  }
  return {
    before: mean(before),
    after: mean(after),
    error: riseOf(before, after).error,
    traces: after.length,
    heldOut: unseen !== undefined,
  };
}
