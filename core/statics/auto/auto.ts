import type { Job } from '../../base/job.ts';
import { clamp, extent, median } from '../../base/numbers.ts';
import type { VelocityField } from '../../moveout/velocity-field.ts';
import { copyCorrections } from '../../survey/corrections.ts';
import { bySide, SIDES, type BySide } from '../../survey/survey.ts';
import { subtractStatics, type Statics } from '../decomposition/problem.ts';
import type { Sharing } from '../held-out.ts';
import type { PassPlanner } from '../method.ts';
import type { StaticsSettings } from '../fields.ts';
import { STATION_FLAGS, type Stage } from '../solution.ts';
import type { Solver, Trial } from '../solver.ts';
import { LEAST_AGREEMENT } from '../trust.ts';
import { LEAST_FIT } from './estimate.ts';
import { AutoReferences } from './references.ts';
import { weigh } from './weigh.ts';

/** Most passes stay below this multiple of the dominant frequency: sharp enough, and cheaper than the full band. */
const WORKING_BAND = 1.5;
/** Statics whose rms is under this many of a band's shortest periods seldom skip a cycle in it. */
const SAFE_CYCLES = 0.16;
/** The ratio of one band to the last: the smaller the last change, the larger. */
const BAND_RATIO = { least: 1.3, most: 2.2 };
/** A reference is done with once it changes less than this many of the working band's shortest periods, or after this many passes. */
const SETTLED_PERIODS = 0.01;
const MOST_PASSES = 6;
/** Changes are taken to die away at least this fast from pass to pass. */
const SLOWEST_DECAY = 0.85;
/** A change is thrown away if held-out traces lose this many standard errors. Their own stations hold them back a little. */
const HARM = 1;
/** Few traces do for the climb for as long as their halves agree this well. */
const AMPLE_AGREEMENT = 0.98;
/** The first bands of fresh starts, as shares of the working band. */
const FRESH_BANDS = [0.4, 0.6];
/** Solutions that differ only in what the data cannot see fit alike, to about this factor. */
const CLEAR_GAIN = 1.003;
/** The share of the remaining progress bar that a pass takes, since their number is not known ahead. */
const PASS_SHARE = 0.2;

const [CLIMB, FULL_BAND] = ['local planes', 'full band'];
const WIDE_STAGES = ['wide planes', 'wider planes'];

export function workingBand({ highCut, firstHighCut, dominantFrequency }: StaticsSettings): number {
  return Math.min(highCut, Math.max(firstHighCut, WORKING_BAND * dominantFrequency));
}

function isSurelyReversed(flags: number): boolean {
  return (flags & (STATION_FLAGS.reversed | STATION_FLAGS['low-fold'])) === STATION_FLAGS.reversed;
}

const cyclesOf = ({ change, highCut }: Pick<Stage, 'change' | 'highCut'>): number => change * highCut;

/** Whether a reference, once rebuilt, shows less than a quarter of the gain that its last change promised. */
function hasStalled(
  { name: last, flipped, correlation: before, fit = 0 }: Stage,
  name: string,
  correlation: number,
): boolean {
  return last === name && !flipped && correlation < before + Math.max(0, fit - before) / 4;
}

/** Whether two sets of velocities are those of one kind of wave. Ground roll has under half the speed of reflections. */
function areAlike(...fields: VelocityField[]): boolean {
  const [slower, faster] = extent(fields.map((field) => median(field.flatMap(({ velocities }) => velocities))));
  return faster < 1.5 * slower;
}

interface Pass {
  readonly name: string;
  /** In Hz. */
  readonly highCut: number;
  /** Of the patches, in metres; the local one unless given. */
  readonly span?: number;
  /** In place of planes. */
  readonly planner?: PassPlanner;
  /** Takes no change so large that stations may have skipped cycles. */
  readonly wary?: boolean;
  /** Makes do with few traces, where the survey has many. */
  readonly isRough?: boolean;
}

/**
 * Feeds one estimate with passes in ever higher bands and wider patches. What comes next follows from the stages'
 * figures alone, so a resumed solve steps over those that are finished and goes on as it would have.
 */
class AutoSolve {
  /** The last pass at full band, with the trust in its result. */
  last: Trial | undefined;
  readonly #job: Job;
  readonly #solver: Solver;
  readonly #sharing: Sharing;
  readonly #references: AutoReferences;
  #finished: Stage[];
  #progress = 0;
  #restraint: Statics | undefined;

  constructor(job: Job, solver: Solver, sharing: Sharing, references: AutoReferences) {
    this.#job = job;
    this.#solver = solver;
    this.#sharing = sharing;
    this.#references = references;
    this.#finished = [...solver.stages];
  }

  /** Begins in the given band, or else in the highest that is safe. `planner` serves the climb, and `velocity` the rest. */
  async run(first?: number, planner?: PassPlanner, velocity?: VelocityField): Promise<void> {
    const { settings } = this.#solver;
    const top = workingBand(settings);
    let stage = await (first
      ? this.#pass({ name: CLIMB, highCut: Math.min(top, first), planner, isRough: true })
      : this.#firstPass(top));
    let [repeats, isRough] = [0, stage.highCut < top || this.#sharing.rough !== undefined];
    while (isRough || (stage.kept && cyclesOf(stage) > SAFE_CYCLES / 2 && ++repeats < MOST_PASSES)) {
      const band = stage.highCut * clamp(SAFE_CYCLES / 4 / cyclesOf(stage), BAND_RATIO.least, BAND_RATIO.most);
      isRough = band * Math.sqrt(BAND_RATIO.least) <= top;
      stage = await this.#pass({ name: CLIMB, highCut: isRough ? band : top, planner, isRough });
    }
    if (velocity && areAlike(velocity, this.#solver.velocity ?? velocity)) this.#solver.velocity = velocity;
    for (const [k, span] of this.#references.wideSpans.entries()) {
      if (this.#relativeFit((await this.#settle({ name: WIDE_STAGES[k], highCut: top, span })).fit) < LEAST_FIT) break;
    }
    while (!this.last) await this.#settle({ name: FULL_BAND, highCut: settings.highCut });
    const restrained = {
      ...this.last,
      order: { ...this.last.order, name: 'long wavelengths' },
      change: this.#restraint!,
    };
    if (this.#solver.rmsPerTrace(restrained.change) * workingBand(settings) > SETTLED_PERIODS)
      this.#solver.record(restrained, true);
  }

  /** Low bands hold the delays of other waves and of the sources themselves, so it goes no lower than it must. */
  async #firstPass(highCut: number): Promise<Stage> {
    const lowest = this.#solver.settings.firstHighCut;
    const stage = await this.#pass({ name: CLIMB, highCut, wary: highCut > lowest, isRough: true });
    if (highCut <= lowest || stage.kept || cyclesOf(stage) <= SAFE_CYCLES) return stage;
    return this.#firstPass(Math.max(lowest, SAFE_CYCLES / stage.change / BAND_RATIO.least));
  }

  async #settle(pass: Pass): Promise<Stage> {
    for (let count = 1; ; count++) {
      const stage = await this.#pass(pass);
      const settled = !stage.kept || stage.change * workingBand(this.#solver.settings) < SETTLED_PERIODS;
      if (count === MOST_PASSES || (settled && !stage.flipped)) return stage;
    }
  }

  /** The sum of the changes that the last wide planes had yet to make, at the rate that they were dying away. */
  #unsettled(): number {
    const wide = this.#solver.stages.filter(({ name }) => WIDE_STAGES.includes(name));
    const [last, before] = wide.filter(({ name }) => name === wide.at(-1)!.name).toReversed();
    // A jump to another cycle is no part of that.
    return last && cyclesOf(last) < SAFE_CYCLES / 2
      ? last.change / (1 - Math.min(SLOWEST_DECAY, before ? last.change / before.change : 0.5))
      : 0;
  }

  #relativeFit(fit = 0): number {
    return clamp(fit / (this.#solver.stages.findLast(({ name }) => name === CLIMB)?.fit ?? 1) || 1, 0.1, 1);
  }

  async #pass({
    name,
    highCut,
    span,
    wary,
    isRough,
    planner = this.#references.planes(span, name === CLIMB),
  }: Pass): Promise<Stage> {
    const [solver, references] = [this.#solver, this.#references];
    const job = this.#job.part(this.#progress, (this.#progress += PASS_SHARE * (1 - this.#progress)));
    if (this.#finished[0]?.name === name) return this.#finished.shift()!;
    this.#finished = [];
    const trial = await solver.attempt(job.part(0, 0.95), {
      name,
      planner,
      highCut,
      traces:
        isRough && solver.stages.every(({ agreement }) => agreement >= AMPLE_AGREEMENT)
          ? this.#sharing.rough
          : undefined,
      unseen: this.#sharing.unseen,
      halved: true,
      settings: { zeroMean: false },
    });
    const { change: lags, assessment } = trial;
    if (wary && cyclesOf({ change: solver.rmsPerTrace(lags), highCut }) > SAFE_CYCLES)
      return solver.record(trial, false);
    const { change, gain, measured, ending } = await weigh(job.part(0.95, 1), trial, {
      sight: {
        reach: references.reachOf(span),
        sureReach: references.reachOf(),
        fit: span ? this.#relativeFit(assessment.fit) : 1,
        unsettled: this.#unsettled(),
        wideFit: this.#relativeFit(
          solver.stages.findLast((stage) => WIDE_STAGES.includes(stage.name))?.fit ?? Infinity,
        ),
      },
      // Each band of the climb has delays of its own, so what a lower one measured is no evidence here.
      measured: name === CLIMB ? undefined : solver.measured,
      expectation: solver.expectation,
      mayEnd: name === FULL_BAND,
    });
    solver.measured = measured;
    this.#restraint = ending?.restraint;
    // A band that holds only noise would scatter the statics, and leave the next band more to do.
    if (name === CLIMB) return solver.record({ ...trial, change }, assessment.agreement >= LEAST_AGREEMENT);
    const kept = gain > -HARM && !hasStalled(solver.stages.at(-1)!, name, assessment.correlation);
    return ending
      ? this.#finish({ ...trial, change }, ending.uncertainty, kept)
      : solver.record({ ...trial, change }, kept);
  }

  /** Records a pass at full band, where a reversed station shows. It is solved as if flipped from then on. */
  #finish(trial: Trial, uncertainty: BySide<Float64Array>, kept: boolean): Stage {
    const { assessment } = trial;
    const { statics, polarity: before } = this.#solver.corrections;
    const polarity = bySide((side) =>
      before[side].map((sign, k) => (isSurelyReversed(assessment.trust[side].flags[k]) ? -1 : sign)),
    );
    const trust = bySide((side) => ({
      ...assessment.trust[side],
      uncertainty: Float32Array.from(uncertainty[side]),
      flags: assessment.trust[side].flags.map((flags, k) =>
        polarity[side][k] < 0 ? flags | STATION_FLAGS.reversed : flags,
      ),
    }));
    this.#solver.corrections = copyCorrections({ statics, polarity });
    this.last = { ...trial, assessment: { ...assessment, trust } };
    return this.#solver.record(
      this.last,
      kept,
      SIDES.some((side) => polarity[side].some((sign, k) => sign !== before[side][k])),
    );
  }
}

/**
 * Leaves its statics and their assessment in the solver. At low frequencies ground roll, and the phase of the sources
 * themselves, can lead whole groups of stations a cycle astray, where no single pick can leave. So if stations jump after
 * the first pass, it climbs again from higher up with the CMP stack, and keeps whatever fits the full band best.
 */
export async function solveAutomatically(
  job: Job,
  solver: Solver,
  sharing: Sharing,
  firstHighCut?: number,
): Promise<void> {
  const references = new AutoReferences(solver.survey, solver.traces);
  await new AutoSolve(job.part(0, 0.9), solver, sharing, references).run(firstHighCut);
  const later = solver.stages.slice(solver.stages.findIndex(({ kept }) => kept) + 1);
  if (!later.some((stage) => stage.agreement >= LEAST_AGREEMENT && cyclesOf(stage) > SAFE_CYCLES)) return;
  for (const share of FRESH_BANDS) {
    const [other, assessment] = [solver.afresh(), solver.assessment!];
    const again = new AutoSolve(job.part(0.9, 0.9), other, sharing, references);
    // Other velocities would mute the traces otherwise, and the fits could not be compared.
    await again.run(share * workingBand(solver.settings), references.pilot, solver.velocity);
    const last = again.last!;
    const better = last.assessment.fit > CLEAR_GAIN * assessment.fit;
    solver.record(
      {
        ...last,
        order: { ...last.order, name: 'fresh start' },
        change: subtractStatics(other.corrections.statics, solver.corrections.statics),
      },
      better,
    );
    if (better) solver.corrections = other.corrections;
    else solver.assessment = assessment;
  }
}
