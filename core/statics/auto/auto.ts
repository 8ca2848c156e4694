import { runTask, type Job } from '../../base/job.ts';
import { bySide, SIDES } from '../../survey/survey.ts';
import type { PassPlanner } from '../method.ts';
import { STATION_FLAGS, type Stage } from '../solution.ts';
import type { Solver, Trial } from '../solver.ts';
import { LEAST_AGREEMENT } from '../trust.ts';
import { conflictTask, type Conflict } from './conflict.ts';
import { holdsAtAllTimes } from './early-late.ts';
import { tryFreshStarts } from './fresh-start.ts';
import { climbLowBands } from './low-bands.ts';
import { AutoReferences } from './references.ts';
import { PILOT_STAGE } from './reflections.ts';
import { flattensStructure, restraintTask, spreadLength, type Earth } from './restraint.ts';
import { Schedule } from './schedule.ts';

/** Most is decided below this multiple of the dominant frequency: sharp enough, and cheaper than the full band. */
const WORKING_BAND = 1.1;
/** A stiffer reference is believed when it correlates at least this well, relative to local planes. */
const LEAST_FIT = 0.86;
/** Below this fit, a wide pass must also change the statics by several times the conflict between offsets. */
const SURE_FIT = 0.93;
const CHANGE_PER_CONFLICT = 4;
/** Changes, in cycles of the working band: one that is worth another pilot pass, and one that shows a misled climb. */
const PILOT_CYCLES = 0.02;
const TROUBLED_CYCLES = 0.1;
/** A structure fit that changes more than this has found long wavelengths too large to finish in one pass. */
const STRUCTURE_CYCLES = 0.06;
const STRUCTURE_SWEEPS = 60;
const WIDE_STAGES = ['wide planes', 'wider planes'];
const MOST_PASSES = { pilot: 3, wide: 5, structure: 3, polish: 5 };

function fits(trial: Trial, local: Stage, share = LEAST_FIT): boolean {
  return trial.assessment.fit >= share * local.correlation;
}

function isTroubled(climb: Stage): boolean {
  return climb.change * climb.highCut > TROUBLED_CYCLES;
}

function isSurelyReversed(flags: number): boolean {
  return (flags & (STATION_FLAGS.reversed | STATION_FLAGS['low-fold'])) === STATION_FLAGS.reversed;
}

/** The staged solve. docs/methods.md gives the reasons for each stage. */
class AutoSolve {
  readonly #solver: Solver;
  readonly #schedule: Schedule;
  readonly #references: AutoReferences;
  /** In Hz. */
  readonly #workingBand: number;

  constructor(job: Job, solver: Solver) {
    const { highCut, firstHighCut, dominantFrequency } = solver.settings;
    this.#solver = solver;
    this.#schedule = new Schedule(job, solver);
    this.#references = new AutoReferences(solver.survey);
    this.#workingBand = Math.min(highCut, Math.max(firstHighCut, WORKING_BAND * dominantFrequency));
  }

  async run(): Promise<void> {
    const references = this.#references;
    const { localSpan, wholeSpan, pilot } = references;
    const spread = spreadLength(this.#solver.survey);
    const local = await climbLowBands(this.#schedule, references, this.#workingBand);
    if (local.agreement < LEAST_AGREEMENT) return;
    const stacked = await this.#tryMoveout(local);
    if (isTroubled(local)) {
      await tryFreshStarts(this.#schedule, stacked ? pilot : references.planes(), this.#workingBand);
    }
    const widest = await this.#widen(local);
    if (stacked && !widest) await this.#fitStructure();
    // Conversion points can fall outside the bins, where there is no stack.
    const stackIsBetter = stacked && stacked.correlation > local.correlation && this.#solver.settings.wave === 'pp';
    const conflict = await (stackIsBetter
      ? this.#polish(pilot, spread)
      : this.#polish(references.planes(localSpan, false), localSpan));
    const resolved = widest === wholeSpan ? Infinity : Math.max(localSpan, widest, stacked ? spread : 0);
    await this.#restrain(conflict, resolved, widest ? 'planar' : stacked ? 'hyperbolic' : 'complex');
  }

  #conflictOf(job: Job, { problem, change }: Trial, span: number): Promise<Conflict> {
    return runTask(job, 'Comparing near and far offsets', conflictTask, { problem, change, span });
  }

  /** Uses the CMP stack, which reaches longer wavelengths, if the data are hyperbolic. Gives its last stage if so. */
  async #tryMoveout(local: Stage): Promise<Stage | undefined> {
    const order = { name: PILOT_STAGE, planner: this.#references.pilot, highCut: this.#workingBand };
    let stage = await this.#schedule.pass(order, (trial, job) => this.#judgePilot(job, trial, local));
    if (!stage.kept) return undefined;
    for (let pass = 1; pass < MOST_PASSES.pilot && stage.change * stage.highCut > PILOT_CYCLES; pass++) {
      stage = await this.#schedule.pass(order);
    }
    return stage;
  }

  async #judgePilot(job: Job, trial: Trial, local: Stage): Promise<Trial | undefined> {
    if (!fits(trial, local)) return undefined;
    // While stations are still changing cycles, the two windows differ for that reason alone.
    if (isTroubled(local)) return trial;
    if (this.#solver.rmsPerTrace(trial.change) * local.highCut < PILOT_CYCLES) return trial;
    return (await holdsAtAllTimes(job, this.#solver, trial, this.#references.localSpan / 2)) ? trial : undefined;
  }

  /** Tries ever wider planes for as long as the data bear them out. Gives the widest span kept, or 0. */
  async #widen(local: Stage): Promise<number> {
    let widest = 0;
    for (const span of this.#references.wideSpans) {
      const name = WIDE_STAGES[widest ? 1 : 0];
      const order = { name, planner: this.#references.planes(span, false), highCut: this.#workingBand };
      const next = (): Promise<Stage> =>
        this.#schedule.pass(order, (trial, job) => this.#judgeWide(job, trial, local, span));
      const first = await next();
      let last = first;
      for (let pass = 1; pass < MOST_PASSES.wide && last.kept && !this.#schedule.isSettled(last); pass++)
        last = await next();
      // Statics are soon used up. A change that keeps coming is structure, which is being flattened bit by bit.
      if (!last.kept) return last.change < first.change / 2 ? span : widest;
      widest = span;
    }
    return widest;
  }

  async #judgeWide(job: Job, trial: Trial, local: Stage, span: number): Promise<Trial | undefined> {
    const { problem, change } = trial;
    if (!fits(trial, local) || flattensStructure(problem, change, this.#references.localSpan)) return undefined;
    if (fits(trial, local, SURE_FIT)) return trial;
    const { typical } = await this.#conflictOf(job, trial, span);
    return this.#solver.rmsPerTrace(change) > CHANGE_PER_CONFLICT * typical ? trial : undefined;
  }

  /** Under folds only the stack shows long wavelengths. A fit with a structure term finds them. */
  async #fitStructure(): Promise<void> {
    // The traces are in line by now, so a pick further off than a quarter of a period is noise.
    const maxShift = 250 / this.#solver.settings.dominantFrequency;
    const settings = { decomposition: 'picks', terms: 3, sweeps: STRUCTURE_SWEEPS, maxShift } as const;
    const order = { name: 'structure fit', planner: this.#references.pilot, highCut: this.#workingBand, settings };
    for (let pass = 0; pass < MOST_PASSES.structure; pass++) {
      const { change, highCut } = await this.#schedule.pass(order);
      if (change * highCut < STRUCTURE_CYCLES) return;
    }
  }

  /** Full-band passes, which also find reversed stations. They leave alone what their reference cannot resolve. */
  async #polish(planner: PassPlanner, longestWavelength: number): Promise<Conflict> {
    const order = {
      name: 'full band',
      planner,
      highCut: this.#solver.settings.highCut,
      settings: { longestWavelength },
    };
    let conflict: Conflict | undefined;
    // A stage that is stepped over on resuming gives no conflict, but it was not the last.
    for (let pass = 0, done = false; !conflict || !(done || pass >= MOST_PASSES.polish); pass++) {
      let flipped = false;
      const stage = await this.#schedule.pass(order, async (trial, job) => {
        conflict = await this.#conflictOf(job, trial, this.#references.localSpan);
        const { trust } = trial.assessment;
        flipped = SIDES.some((side) => trust[side].flags.some(isSurelyReversed));
        const polarity = bySide((side) =>
          this.#solver.corrections.polarity[side].map((sign, k) =>
            isSurelyReversed(trust[side].flags[k]) ? -sign : sign,
          ),
        );
        return { ...trial, polarity };
      });
      done = this.#schedule.isSettled(stage) && !flipped;
    }
    return conflict;
  }

  async #restrain(conflict: Conflict, resolved: number, earth: Earth): Promise<void> {
    const { survey: geometry, settings, corrections, solvedBefore } = this.#solver;
    const { statics, polarity } = corrections;
    const assessment = this.#solver.assessment!;
    const span = this.#references.localSpan;
    const wide = this.#solver.stages.filter(({ name }) => WIDE_STAGES.includes(name));
    const unsettled = earth === 'planar' ? Math.min(...wide.map(({ change }) => change)) : 0;
    const order = {
      geometry,
      settings,
      statics,
      trust: assessment.trust,
      conflict,
      span,
      resolved,
      earth,
      unsettled,
      solvedBefore,
    };
    const job = this.#schedule.nextPart(Infinity);
    const { change, uncertainty } = await runTask(job, 'Weighing long wavelengths', restraintTask, order);
    const trust = bySide((side) => {
      const own = assessment.trust[side];
      return {
        ...own,
        uncertainty: own.uncertainty.map((value, k) => Math.hypot(value, uncertainty[side][k])),
        flags: own.flags.map((flags, k) => (polarity[side][k] < 0 ? flags | STATION_FLAGS.reversed : flags)),
      };
    });
    this.#solver.finish('long wavelengths', change, { ...assessment, trust });
  }
}

export function solveAutomatically(job: Job, solver: Solver): Promise<void> {
  return new AutoSolve(job, solver).run();
}
