import { runTask, type Job } from '../base/job.ts';
import type { VelocityField } from '../moveout/velocity-field.ts';
import { copyCorrections, noCorrections, traceStatic, type Corrections } from '../survey/corrections.ts';
import { SIDES, type Survey } from '../survey/survey.ts';
import type { TraceSource } from '../survey/trace-source.ts';
import { bandOf } from './conditioning.ts';
import { Correlator } from './correlations.ts';
import { decompose } from './decomposition/decompose.ts';
import type { Problem, Statics } from './decomposition/problem.ts';
import type { PassPlanner } from './method.ts';
import type { ReferencePlan } from './reference.ts';
import type { StaticsSettings } from './settings.ts';
import type { Checkpoint, Stage } from './solution.ts';
import { assessTask, type Assessment } from './trust.ts';

export interface SolverOptions {
  /** The user's velocities. */
  readonly velocity?: VelocityField;
  /** Where an earlier run of the same solve stopped. */
  readonly resume?: Checkpoint;
  /** Called after each finished stage. */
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
  readonly #correlator = new Correlator();
  #stageStart = performance.now();

  constructor(conditioned: TraceSource, settings: StaticsSettings, options: SolverOptions) {
    const { resume } = options;
    this.survey = conditioned.survey;
    this.settings = settings;
    this.stages = [...(resume?.stages ?? [])];
    this.corrections = resume ? copyCorrections(resume.corrections) : noCorrections(this.survey);
    this.velocity = resume?.velocity ?? options.velocity;
    this.#conditioned = conditioned;
    this.#options = options;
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
    const { plan, problem, velocity } = await this.measure(job.part(0, 0.9), order);
    const change = await decompose(job.part(0.9, 0.95), plan, problem);
    const assessment = await runTask(job.part(0.95, 1), 'Judging the pass', assessTask, { problem, change });
    return { order, problem, change, assessment, velocity };
  }

  /** Records a trial as a stage, and takes its change if it is kept. */
  record({ order, change, assessment, velocity }: Trial, kept: boolean): Stage {
    if (kept) {
      this.corrections = copyCorrections(this.corrections);
      for (const side of SIDES)
        change[side].forEach((value, station) => (this.corrections.statics[side][station] += value));
      this.velocity = velocity ?? this.velocity;
      this.assessment = assessment;
    }
    const now = performance.now();
    const { correlation, agreement } = assessment;
    const seconds = (now - this.#stageStart) / 1000;
    const stage = {
      name: order.name,
      highCut: order.highCut,
      change: this.rmsPerTrace(change),
      correlation,
      agreement,
      kept,
      seconds,
    };
    this.#stageStart = now;
    this.stages.push(stage);
    this.#options.onCheckpoint?.({ corrections: this.corrections, stages: [...this.stages], velocity: this.velocity });
    return stage;
  }

  rmsPerTrace(statics: Statics): number {
    const { traces } = this.#conditioned;
    const corrections = { ...this.corrections, statics };
    let total = 0;
    for (const trace of traces) total += traceStatic(this.survey, corrections, trace) ** 2;
    return Math.sqrt(total / traces.length);
  }
}
