// One pass of a schedule: it is measured, weighed against what is known, and kept or left.
import type { Job } from '../../base/job.ts';
import { clamp } from '../../base/numbers.ts';
import { copyCorrections } from '../../survey/corrections.ts';
import { bySide, SIDES, type BySide } from '../../survey/survey.ts';
import { fitsStructure, type Statics } from '../decomposition/problem.ts';
import type { Sight } from '../estimate/sight.ts';
import { weigh } from '../estimate/weigh.ts';
import type { Sharing } from './held-out.ts';
import { STATION_FLAGS, type Stage, type StageRole } from '../solution.ts';
import type { SolveState, Trial } from './solve-state.ts';
import { LEAST_AGREEMENT } from '../verdict/trust.ts';
import type { Reference } from './schedule.ts';

/** Statics whose rms is under this many of a band's shortest periods seldom skip a cycle in it. */
export const SAFE_CYCLES = 0.16;
/** Changes are taken to die away at least this fast from pass to pass. */
const SLOWEST_DECAY = 0.85;
/**
 * A change is thrown away if held-out traces lose this many standard errors. Their own stations hold them back a
 * little.
 */
const HARM = 1;
/** Few traces do for the multiscale passes for as long as their halves agree this well. */
const AMPLE_AGREEMENT = 0.98;
/** The share of the remaining progress bar that a pass takes, since their number is not known ahead. */
const PASS_SHARE = 0.2;

export interface Pass {
  readonly role: StageRole;
  readonly reference: Reference;
  /** In Hz. */
  readonly highCut: number;
  /** Takes no change so large that stations may have skipped cycles. */
  readonly wary?: boolean;
  /** Makes do with few traces, where the survey has many. */
  readonly isRough?: boolean;
}

export const cyclesOf = ({ change, highCut }: Pick<Stage, 'change' | 'highCut'>): number => change * highCut;

const isStageOf = (stage: Stage | undefined, { role, reference }: Pick<Pass, 'role' | 'reference'>): boolean =>
  stage?.role === role && stage.reach === reference.reach;

function isSurelyReversed(flags: number): boolean {
  return (flags & (STATION_FLAGS.reversed | STATION_FLAGS['low-fold'])) === STATION_FLAGS.reversed;
}

/**
 * Whether a reference, once rebuilt, shows less than a quarter of the gain that its last change promised. A fit with a
 * term for structure promises nothing, since it moves the reference too: it has stalled when it drifts by the same
 * `change` again.
 */
function hasStalled(before: Stage, pass: Pass, { assessment, problem }: Trial, change: number): boolean {
  if (!isStageOf(before, pass) || before.flipped) return false;
  if (fitsStructure(problem.settings)) return Math.min(change / before.change, before.change / change) > SLOWEST_DECAY;
  return assessment.correlation < before.correlation + Math.max(0, before.fit! - before.correlation) / 4;
}

/** A resumed solve asks for the same passes again, and is given those that it had finished. */
export class PassRunner {
  readonly state: SolveState;
  readonly sharing: Sharing;
  /** The last pass that was measured. After one at full band, it holds the trust in the result. */
  trial: Trial | undefined;
  /** After a pass at full band: a further change, to make if that is the last. */
  restraint: Statics | undefined;
  readonly #job: Job;
  readonly #sureReach: number;
  #finished: Stage[];
  #progress = 0;

  constructor(job: Job, state: SolveState, sharing: Sharing, sureReach: number) {
    this.state = state;
    this.sharing = sharing;
    this.#job = job;
    this.#sureReach = sureReach;
    this.#finished = [...state.stages];
  }

  /** One that starts over on the same traces. */
  afresh(): PassRunner {
    return new PassRunner(this.#nextJob(), this.state.afresh(), this.sharing, this.#sureReach);
  }

  /** The stage that an earlier run made of this pass, if it got so far. */
  finished(pass: Pick<Pass, 'role' | 'reference'>): Stage | undefined {
    if (!isStageOf(this.#finished[0], pass)) this.#finished = [];
    return this.#finished.shift();
  }

  /** A correlation as a share of the fit that the multiscale passes ended with. */
  relativeFit(fit = 0): number {
    return clamp(fit / (this.state.stages.findLast(({ role }) => role === 'climb')?.fit ?? 1) || 1, 0.1, 1);
  }

  async run(pass: Pass): Promise<Stage> {
    const { state, sharing } = this;
    const { role, reference, highCut, wary, isRough } = pass;
    const job = this.#nextJob();
    const finished = this.finished(pass);
    if (finished) return finished;
    const agrees = state.stages.every(({ agreement }) => agreement >= AMPLE_AGREEMENT);
    const trial = (this.trial = await state.attempt(job.part(0, 0.95), {
      ...reference,
      role,
      highCut,
      traces: isRough && agrees ? sharing.rough : undefined,
      unseen: sharing.unseen,
      halved: true,
      settings: { ...reference.settings, zeroMean: false },
    }));
    const isUnsafe = wary && cyclesOf({ change: state.rmsPerTrace(trial.change), highCut }) > SAFE_CYCLES;
    if (role === 'scout' || isUnsafe) return state.record(trial, false);
    const { change, gain, measured, ending } = await weigh(job.part(0.95, 1), trial, {
      sight: this.#sightOf(pass, trial),
      // Each multiscale band has delays of its own, so what a lower one measured is no evidence here.
      measured: role === 'climb' ? undefined : state.measured,
      expectation: state.expectation,
      mayEnd: role === 'finish',
    });
    state.measured = measured;
    this.restraint = ending?.restraint;
    // A band that holds only noise would scatter the statics, and leave the next band more to do.
    const kept =
      role === 'climb'
        ? trial.assessment.agreement >= LEAST_AGREEMENT
        : gain > -HARM && !hasStalled(state.stages.at(-1)!, pass, trial, state.rmsPerTrace(change));
    return ending
      ? this.#finish({ ...trial, change }, ending.uncertainty, kept)
      : state.record({ ...trial, change }, kept);
  }

  #nextJob(): Job {
    return this.#job.part(this.#progress, (this.#progress += PASS_SHARE * (1 - this.#progress)));
  }

  #sightOf({ role, reference }: Pass, { assessment }: Trial): Sight {
    const { stages } = this.state;
    // The reference that has had the last word on long wavelengths.
    const last = stages.findLast((stage) => stage.role === 'wide' || (stage.role === 'fallback' && stage.kept));
    const before = stages.findLast((stage) => stage !== last && stage.role === 'wide' && stage.reach === last?.reach);
    // Its changes to come are a geometric series. A jump to another cycle is no part of that.
    const isDecaying = last?.role === 'wide' && cyclesOf(last) < SAFE_CYCLES / 2;
    return {
      reach: reference.reach,
      longest: reference.longest,
      sureReach: this.#sureReach,
      fit: role === 'wide' ? this.relativeFit(assessment.fit) : 1,
      unsettled: isDecaying
        ? last.change / (1 - Math.min(SLOWEST_DECAY, before ? last.change / before.change : 0.5))
        : 0,
      wideFit: this.relativeFit(last?.fit ?? Infinity),
    };
  }

  /**
   * At full band a reversed station shows. Unless its first breaks say otherwise, it is solved as if flipped from then
   * on.
   */
  #finish(trial: Trial, uncertainty: BySide<Float64Array>, kept: boolean): Stage {
    const { state } = this;
    const { assessment } = trial;
    const { statics, polarity: before } = state.corrections;
    const known = state.expectation.polarities;
    const polarity = bySide((side) =>
      before[side].map((sign, k) =>
        !known?.[side][k] && isSurelyReversed(assessment.trust[side].flags[k]) ? -1 : sign,
      ),
    );
    const trust = bySide((side) => ({ ...assessment.trust[side], uncertainty: Float32Array.from(uncertainty[side]) }));
    state.corrections = copyCorrections({ statics, polarity });
    this.trial = { ...trial, assessment: { ...assessment, trust } };
    const hasFlipped = SIDES.some((side) => polarity[side].some((sign, k) => sign !== before[side][k]));
    return state.record(this.trial, kept, hasFlipped);
  }
}
