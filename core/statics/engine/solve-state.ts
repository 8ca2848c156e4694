import type { Job } from '../../base/job.ts';
import type { VelocityField } from '../../moveout/velocity-field.ts';
import { copyCorrections, noCorrections, traceStatic, type Corrections } from '../../survey/corrections.ts';
import { chooseTraces } from '../../survey/traces/sample.ts';
import { bySide, type BySide, type Survey } from '../../survey/survey.ts';
import type { TraceSource } from '../../survey/traces/trace-source.ts';
import type { Expectation } from '../estimate/prior.ts';
import { bandOf } from './conditioning.ts';
import { Correlator } from '../correlation/correlations.ts';
import { decompose } from '../decomposition/decompose.ts';
import { addStatics, type Problem, type Statics } from '../decomposition/problem.ts';
import { stackHalves } from '../correlation/halves.ts';
import type { PassPlanner } from '../methods/method.ts';
import type { Polarities } from './polarity.ts';
import type { ReferencePlan } from '../references/reference.ts';
import type { StaticsSettings } from '../settings/fields.ts';
import type { Checkpoint, Stage, Variances } from '../solution.ts';
import { assess, type Assessment } from '../verdict/trust.ts';

export interface StateOptions extends Expectation {
  /** The user's velocities. */
  readonly velocity?: VelocityField;
  /** Where an earlier run of the same solve stopped. */
  readonly resume?: Checkpoint;
  /** Called between stages, but not after the last: a resumed solve always has a pass left to judge trust from. */
  readonly onCheckpoint?: (checkpoint: Checkpoint) => void;
}

/** One pass: which reference, in which band, with which departures from the solve's settings. */
export interface PassOrder extends Pick<Stage, 'name' | 'role' | 'reach'> {
  readonly planner: PassPlanner;
  readonly highCut: number;
  readonly settings?: Partial<StaticsSettings>;
  /** Some of the solve's traces, to use in place of all. */
  readonly traces?: Int32Array;
  /** 1 for each trace to keep out of the reference and of the fit. */
  readonly unseen?: Uint8Array;
  /** Also correlates the earlier half of each trace. */
  readonly halved?: boolean;
}

/** A pass that has been measured, and whose change is yet to be taken or left. */
export interface Trial {
  readonly order: PassOrder;
  readonly problem: Problem;
  readonly change: Statics;
  readonly halves: BySide<Float32Array>;
  readonly assessment: Assessment;
  readonly velocity?: VelocityField;
}

/** Enough to tell an rms to a third of a percent. */
const SAMPLED_TRACES = 50_000;

function flipped(corrections: Corrections, polarities?: Polarities): Corrections {
  if (!polarities) return corrections;
  return copyCorrections({ ...corrections, polarity: bySide((side) => polarities[side].map((sign) => sign || 1)) });
}

/** The state of a solve between passes: what it has added to the starting statics, and the stages so far. */
export class SolveState {
  readonly survey: Survey;
  readonly settings: StaticsSettings;
  readonly stages: Stage[];
  corrections: Corrections;
  velocity: VelocityField | undefined;
  /** That of the last pass. */
  assessment: Assessment | undefined;
  measured: Variances | undefined;
  readonly #conditioned: TraceSource;
  readonly #options: StateOptions;
  #correlator = new Correlator();
  #sample: Int32Array | undefined;
  #stagesSaved: number;
  #stageStart = performance.now();

  constructor(conditioned: TraceSource, settings: StaticsSettings, options: StateOptions) {
    const { resume } = options;
    this.survey = conditioned.survey;
    this.settings = settings;
    this.stages = [...(resume?.stages ?? [])];
    this.corrections = resume
      ? copyCorrections(resume.corrections)
      : flipped(noCorrections(this.survey), options.polarities);
    this.velocity = resume?.velocity ?? options.velocity;
    this.measured = resume?.measured;
    this.#stagesSaved = this.stages.length;
    this.#conditioned = conditioned;
    this.#options = options;
  }

  /** A solve that starts over on the same traces, and leaves no checkpoints. The two must take turns. */
  afresh(): SolveState {
    const other = new SolveState(this.#conditioned, this.settings, {
      ...this.expectation,
      velocity: this.#options.velocity,
    });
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
      source: { ...this.band(order.highCut), traces: order.traces ?? this.traces },
      settings,
      velocity: this.velocity,
      velocityGiven: this.#options.velocity !== undefined,
      unseen: order.unseen,
      role: order.role,
    });
    const label = `${order.name} to ${Number(order.highCut.toPrecision(2))} Hz`;
    const correlations = await this.#correlator.measure(job.part(0.3, 1), label, plan, settings, order);
    return {
      plan,
      velocity,
      problem: {
        geometry: this.survey,
        correlations,
        statics: this.corrections.statics,
        settings,
        startUncertainty: this.#options.startUncertainty,
      },
    };
  }

  async attempt(job: Job, order: PassOrder): Promise<Trial> {
    const { corrections, stages, velocity: picked, measured } = this;
    if (stages.length > this.#stagesSaved)
      this.#options.onCheckpoint?.({ corrections, stages: [...stages], velocity: picked, measured });
    this.#stagesSaved = stages.length;
    const { plan, problem, velocity } = await this.measure(job.part(0, 0.9), order);
    const change = await decompose(job.part(0.9, 0.95), plan, problem);
    const halves = await stackHalves(job.part(0.95, 0.99), problem, change);
    const assessment = await assess(job.part(0.99, 1), problem, change, halves);
    return { order, problem, change, halves, assessment, velocity };
  }

  /** Records a trial as a stage, and takes its change if it is kept. */
  record(
    { order: { name, highCut, role, reach }, change, assessment, velocity }: Trial,
    kept: boolean,
    hasFlipped = false,
  ): Stage {
    if (kept) {
      this.corrections = copyCorrections({
        ...this.corrections,
        statics: addStatics(this.corrections.statics, change),
      });
      this.velocity = velocity ?? this.velocity;
    }
    this.assessment = assessment;
    const { correlation, agreement, fit } = assessment;
    const now = performance.now();
    const seconds = (now - this.#stageStart) / 1000;
    this.#stageStart = now;
    this.stages.push({
      name,
      highCut,
      change: this.rmsPerTrace(change),
      correlation,
      agreement,
      fit,
      kept,
      seconds,
      ...(role && { role, reach }),
      ...(hasFlipped && { flipped: true }),
    });
    return this.stages.at(-1)!;
  }

  get traces(): Int32Array {
    return this.#conditioned.traces;
  }

  get expectation(): Expectation {
    const { solvedBefore, startUncertainty, polarities } = this.#options;
    return { solvedBefore, startUncertainty, polarities };
  }

  rmsPerTrace(statics: Statics): number {
    const traces = (this.#sample ??= chooseTraces(this.#conditioned, SAMPLED_TRACES));
    const corrections = { ...this.corrections, statics };
    let total = 0;
    for (const trace of traces) total += traceStatic(this.survey, corrections, trace) ** 2;
    return Math.sqrt(total / traces.length);
  }
}
