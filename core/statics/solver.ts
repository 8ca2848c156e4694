import { runTask, type Job } from '../base/job.ts';
import type { VelocityField } from '../moveout/velocity-field.ts';
import { copyCorrections, noCorrections, traceStatic, type Corrections } from '../survey/corrections.ts';
import type { Survey } from '../survey/survey.ts';
import type { TraceSource } from '../survey/trace-source.ts';
import { bandOf } from './conditioning.ts';
import { Correlator } from './correlations.ts';
import { decompose } from './decomposition/decompose.ts';
import { addStatics, subtractStatics, type Problem, type Statics } from './decomposition/problem.ts';
import type { PassPlanner } from './method.ts';
import type { ReferencePlan } from './reference.ts';
import type { StaticsSettings } from './settings.ts';
import type { Checkpoint, Stage } from './solution.ts';
import { assessTask, type Assessment } from './trust.ts';

export interface SolverOptions {
  /** The user's velocities. */
  readonly velocity?: VelocityField;
  /** The part of the starting statics that earlier solves found. What they left unresolved is still in doubt. */
  readonly solvedBefore?: Statics;
  /** Where an earlier run of the same solve stopped. */
  readonly resume?: Checkpoint;
  /** Called between stages, but not after the last: a resumed solve always has a pass left to judge trust from. */
  readonly onCheckpoint?: (checkpoint: Checkpoint) => void;
}

/** One pass: which reference, in which band, with which departures from the solve's settings. */
export interface PassOrder {
  readonly name: string;
  readonly planner: PassPlanner;
  readonly highCut: number;
  readonly settings?: Partial<StaticsSettings>;
}

/** A pass that has been measured, and whose change is yet to be taken or left. */
export interface Trial {
  readonly order: PassOrder;
  readonly problem: Problem;
  readonly change: Statics;
  readonly assessment: Assessment;
  readonly velocity?: VelocityField;
  /** Replaces the solve's polarities when the trial is kept. */
  readonly polarity?: Corrections['polarity'];
}

/** The state of a solve between passes: what it has added to the starting statics, and the stages so far. */
export class Solver {
  readonly survey: Survey;
  readonly settings: StaticsSettings;
  readonly stages: Stage[];
  corrections: Corrections;
  velocity: VelocityField | undefined;
  /** That of the last pass that was kept. */
  assessment: Assessment | undefined;
  readonly #conditioned: TraceSource;
  readonly #options: SolverOptions;
  #correlator = new Correlator();
  #stagesSaved: number;
  #stageStart = performance.now();

  constructor(conditioned: TraceSource, settings: StaticsSettings, options: SolverOptions) {
    const { resume } = options;
    this.survey = conditioned.survey;
    this.settings = settings;
    this.stages = [...(resume?.stages ?? [])];
    this.corrections = resume ? copyCorrections(resume.corrections) : noCorrections(this.survey);
    this.velocity = resume?.velocity ?? options.velocity;
    this.#stagesSaved = this.stages.length;
    this.#conditioned = conditioned;
    this.#options = options;
  }

  /** A solver that starts over on the same traces, and leaves no checkpoints. The two must take turns. */
  afresh(): Solver {
    const other = new Solver(this.#conditioned, this.settings, { velocity: this.#options.velocity });
    other.#correlator = this.#correlator;
    return other;
  }

  /** The conditioned traces below `highCut` Hz, with the statics so far. */
  band(highCut: number): TraceSource {
    return { ...bandOf(this.#conditioned, highCut, this.settings), corrections: this.corrections };
  }

  /** Plans a pass's reference, and correlates every trace with it. */
  async measure(
    job: Job,
    order: PassOrder,
  ): Promise<{ plan: ReferencePlan; problem: Problem; velocity?: VelocityField }> {
    const settings = { ...this.settings, ...order.settings };
    const { plan, velocity } = await order.planner({
      job: job.part(0, 0.3),
      source: this.band(order.highCut),
      settings,
      velocity: this.velocity,
      velocityGiven: this.#options.velocity !== undefined,
    });
    const label = `${order.name} to ${Number(order.highCut.toPrecision(2))} Hz`;
    const correlations = await this.#correlator.measure(job.part(0.3, 1), label, plan, settings);
    return {
      plan,
      velocity,
      problem: { geometry: this.survey, correlations, statics: this.corrections.statics, settings },
    };
  }

  async attempt(job: Job, order: PassOrder): Promise<Trial> {
    const { corrections, stages, velocity: picked } = this;
    if (stages.length > this.#stagesSaved)
      this.#options.onCheckpoint?.({ corrections, stages: [...stages], velocity: picked });
    this.#stagesSaved = stages.length;
    const { plan, problem, velocity } = await this.measure(job.part(0, 0.9), order);
    const change = await decompose(job.part(0.9, 0.95), plan, problem);
    const assessment = await runTask(job.part(0.95, 1), 'Judging the pass', assessTask, { problem, change });
    return { order, problem, change, assessment, velocity };
  }

  /** Records a trial as a stage, and takes its change if it is kept. */
  record({ order, change, assessment, velocity, polarity }: Trial, kept: boolean): Stage {
    if (kept) {
      this.#take(change, assessment, polarity);
      this.velocity = velocity ?? this.velocity;
    }
    return this.#addStage(order.name, order.highCut, change, assessment, kept);
  }

  /** Takes a last change that comes from no pass. Velocities that served only the passes are dropped. */
  finish(name: string, change: Statics, assessment: Assessment): void {
    this.#take(change, assessment);
    this.velocity = this.#options.velocity;
    this.#addStage(name, this.settings.highCut, change, assessment, true);
  }

  #take(change: Statics, assessment: Assessment, polarity = this.corrections.polarity): void {
    const statics = addStatics(this.corrections.statics, change);
    this.corrections = copyCorrections({ statics, polarity });
    this.assessment = assessment;
  }

  #addStage(name: string, highCut: number, change: Statics, assessment: Assessment, kept: boolean): Stage {
    const { correlation, agreement } = assessment;
    const now = performance.now();
    const seconds = (now - this.#stageStart) / 1000;
    const stage = { name, highCut, change: this.rmsPerTrace(change), correlation, agreement, kept, seconds };
    this.#stageStart = now;
    this.stages.push(stage);
    return stage;
  }

  get solvedBefore(): Statics | undefined {
    return this.#options.solvedBefore;
  }

  /** The change that would bring the solve's statics to these. */
  changeTo(statics: Statics): Statics {
    return subtractStatics(statics, this.corrections.statics);
  }

  rmsPerTrace(statics: Statics): number {
    const { traces } = this.#conditioned;
    const corrections = { ...this.corrections, statics };
    let total = 0;
    for (const trace of traces) total += traceStatic(this.survey, corrections, trace) ** 2;
    return Math.sqrt(total / traces.length);
  }
}
