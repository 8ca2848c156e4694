import type { Job } from '../../base/job.ts';
import { clamp } from '../../base/numbers.ts';
import type { Stage } from '../solution.ts';
import type { PassOrder, Solver, Trial } from '../solver.ts';

/** The next band's shortest period is this many times the last change, within these ratios of the last band. */
const PERIOD_PER_CHANGE = 25;
const BAND_RATIO = { least: 1.3, most: 2.2 };
/** Passes stop once they change less than this share of the dominant period. */
const SETTLED_PERIODS = 0.007;
/** The share of the remaining progress bar that a full-band pass takes, since their number is not known ahead. */
const PASS_SHARE = 0.25;

/** Decides on a trial: gives it back, perhaps altered, to keep it. */
export type Judge = (trial: Trial, job: Job) => Trial | undefined | Promise<Trial | undefined>;

export interface Outcome {
  readonly trial: Trial;
  readonly kept: boolean;
}

/** The smaller the last change, the bolder the step. */
export function nextBand(last: Stage, top: number): number {
  const ratio = clamp(1 / (PERIOD_PER_CHANGE * last.change * last.highCut), BAND_RATIO.least, BAND_RATIO.most);
  const band = ratio * last.highCut;
  return band * Math.sqrt(BAND_RATIO.least) > top ? top : band;
}

/**
 * Runs a solve's stages in turn. Those that an interrupted run finished are stepped over, so a procedure that decides
 * from its stages' figures alone goes on where it stopped.
 */
export class Schedule {
  readonly solver: Solver;
  readonly #job: Job;
  #finished: Stage[];
  #progress = 0;

  constructor(job: Job, solver: Solver) {
    this.solver = solver;
    this.#job = job;
    this.#finished = [...solver.stages];
  }

  /** The next part of the progress bar, for work of this many full-band passes. */
  nextPart(passes: number): Job {
    const from = this.#progress;
    this.#progress = 1 - (1 - from) * (1 - PASS_SHARE) ** passes;
    return this.#job.part(from, this.#progress);
  }

  async stage(name: string, passes: number, run: (job: Job) => Promise<Outcome>): Promise<Stage> {
    const job = this.nextPart(passes);
    if (this.#finished[0]?.name === name) return this.#finished.shift()!;
    this.#finished = [];
    const { trial, kept } = await run(job);
    return this.solver.record(trial, kept);
  }

  pass(order: PassOrder, judge?: Judge): Promise<Stage> {
    return this.stage(order.name, Math.sqrt(order.highCut / this.solver.settings.highCut), async (job) => {
      const trial = await this.solver.attempt(job, order);
      const kept = judge ? await judge(trial, job.part(1, 1)) : trial;
      return { trial: kept ?? trial, kept: kept !== undefined };
    });
  }

  isSettled(stage: Stage): boolean {
    return stage.change * this.solver.settings.dominantFrequency < SETTLED_PERIODS;
  }
}
