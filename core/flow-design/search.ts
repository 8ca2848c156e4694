import type { Job } from '../base/job.ts';
import { extent, sum } from '../base/numbers.ts';
import { grouped } from '../base/wording.ts';
import { enabledSteps, withStep, type Flow, type FlowStep } from '../processing/flow.ts';
import { stepNamed } from '../processing/steps/index.ts';
import type { TraceSource } from '../survey/traces/trace-source.ts';
import { FIRST_STEPS, LEAST_RISE, type Choice, type Scales } from './candidates.ts';
import { clarityOf, gainOf } from './clarity.ts';
import type { StackSpectra } from './stack-spectra.ts';
import type { Trials } from './trials.ts';

/** A step stays if the held-out gathers lose this share of their clarity without it. */
const LEAST_LOSS = 0.005;
/** Standard errors by which a new setting must gain on the gathers that chose it, and an added step on the others. */
const SIGNIFICANCE = { setting: 1, step: 0.5 };

export const REASONS = {
  untried: 'Not suited to these records.',
  noGain: 'Reflections gained too little, or nothing.',
  notHeld: 'The gain did not hold on other traces.',
  blind: 'No reflections stand out to judge by.',
};

export const stepOf = (flow: Flow, name: string): FlowStep => flow.steps.find(({ step }) => step === name)!;

export function changed(flow: Flow, name: string, { values, ...change }: Partial<FlowStep>): Flow {
  const step = stepOf(flow, name);
  return withStep(flow, { ...step, ...change, values: { ...step.values, ...values } });
}

/** One search for a flow, which keeps the best so far. */
export class Search {
  flow: Flow;
  readonly trials: Trials;
  /** Gives the next part of the progress bar. */
  readonly #job: () => Job;
  readonly #scales: Scales;
  readonly #source: TraceSource;
  #pickedWith: Flow['steps'] = [];

  constructor(job: () => Job, source: TraceSource, scales: Scales, trials: Trials, flow: Flow) {
    this.flow = flow;
    this.trials = trials;
    this.#job = job;
    this.#scales = scales;
    this.#source = source;
  }

  /** Picks velocities, unless they were picked with these steps. */
  async pick(): Promise<void> {
    const steps = enabledSteps(this.flow).map(({ step, values }) => ({ step, values, enabled: true }));
    if (JSON.stringify(steps) !== JSON.stringify(this.#pickedWith))
      await this.trials.pickVelocities(this.#job(), this.flow);
    this.#pickedWith = steps;
  }

  async spectra(set: 'choosing' | 'heldOut'): Promise<StackSpectra[]> {
    return (await this.trials.stack(this.#job(), [this.flow], set))[0];
  }

  /** Takes each choice's best setting in turn, if it is surely better than what the flow has. */
  async choose(...choices: Choice[]): Promise<void> {
    for (const { step, tries, leastRise = LEAST_RISE, insteadOf } of choices) {
      const base = insteadOf ? changed(this.flow, insteadOf, { enabled: false, reason: REASONS.noGain }) : this.flow;
      const flows = tries(this.#scales)
        .map((values) => changed(base, step, { enabled: true, values }))
        .filter((flow) => !stepNamed(step).fault?.(stepOf(flow, step).values, this.#source.survey));
      if (flows.length === 0) continue;
      const [now, ...tried] = await this.trials.stack(this.#job(), [this.flow, ...flows], 'choosing');
      const scores = tried.map(clarityOf);
      const best = scores.indexOf(extent(scores)[1]);
      const { rise, error } = gainOf(now, tried[best]);
      // A new step is still to be proved on other traces. A new setting gets no second test.
      const isBetter = rise > Math.max(leastRise, stepOf(this.flow, step).enabled ? SIGNIFICANCE.setting * error : 0);
      this.flow = changed(isBetter ? flows[best] : this.flow, step, { reason: REASONS.noGain });
    }
  }

  /** Takes away, the worst first, each step without which the held-out gathers are no less clear. */
  async prove(): Promise<Flow> {
    const traces = grouped(sum(this.trials.gathers.heldOut.map((gather) => gather.traces.length)));
    for (;;) {
      const names = enabledSteps(this.flow).map(({ step }) => step);
      const others = names.map((name) => changed(this.flow, name, { enabled: false, reason: REASONS.notHeld }));
      const [whole, ...without] = await this.trials.stack(this.#job(), [this.flow, ...others], 'heldOut');
      const gains = without.map((spectra) => gainOf(spectra, whole));
      const margins = gains.map(
        ({ rise, error }, k) =>
          rise - Math.max(LEAST_LOSS, FIRST_STEPS.includes(names[k]) ? 0 : SIGNIFICANCE.step * error),
      );
      const least = extent(margins)[0];
      if (least < 0) this.flow = others[margins.indexOf(least)];
      else {
        const reasonOf = (k: number): string =>
          `Without it, reflections are ${Math.round(100 * gains[k].rise)}% less clear on ${traces} held-out traces.`;
        return names.reduce((flow, name, k) => changed(flow, name, { reason: reasonOf(k) }), this.flow);
      }
    }
  }
}
