// Stacks of a survey's test gathers through the flows that a design tries.
import { sharedFilter } from '../base/arrays.ts';
import { spans, type Job } from '../base/job.ts';
import { pickVelocities } from '../moveout/pick-velocities.ts';
import type { VelocityField } from '../moveout/velocity-field.ts';
import { enabledSteps, type Flow } from '../processing/flow.ts';
import { FlowPreparer } from '../processing/prepare.ts';
import type { Arrivals } from '../processing/step.ts';
import { treated, type TraceSource } from '../survey/traces/trace-source.ts';
import { clarityOf } from './clarity.ts';
import { stackSpectraTask, type StackSpectra } from './stack-spectra.ts';
import { testGathers, type TestGather } from './test-gathers.ts';

type GatherSet = 'choosing' | 'heldOut';

const SAMPLES_PER_PERIOD = 10;
const GATHERS_PER_TASK = 16;
/** Steps learn from fewer traces than they will in the end. */
const LEARNT_TRACES = 4000;

export class Trials {
  readonly gathers: Record<GatherSet, TestGather[]>;
  readonly #source: TraceSource;
  readonly #preparer: FlowPreparer;
  readonly #arrivals: Arrivals | undefined;
  readonly #period: number;
  #known = new Map<string, StackSpectra[]>();
  #velocity: VelocityField = [];

  constructor(source: TraceSource, arrivals: Arrivals | undefined, period: number, mostGathers: number) {
    this.gathers = testGathers(source, mostGathers);
    const heldOut = new Set(this.gathers.heldOut.flatMap(({ traces }) => [...traces]));
    this.#source = { ...source, traces: sharedFilter(source.traces, (trace) => !heldOut.has(trace)) };
    this.#preparer = new FlowPreparer(this.#source, arrivals, LEARNT_TRACES);
    this.#arrivals = arrivals;
    this.#period = period;
  }

  /**
   * Picks the velocities that later stacks use, on the traces that are not held out. Earlier ones stay if they do
   * better.
   */
  async pickVelocities(job: Job, flow: Flow): Promise<void> {
    const source = treated(this.#source, {
      ...this.#source,
      processing: await this.#preparer.prepare(job.part(0, 0), flow),
    });
    const { simplest } = await pickVelocities(job.local(), source);
    const clarity = async (): Promise<number> => clarityOf((await this.stack(job, [flow], 'choosing'))[0]);
    const earlier = this.#velocity.length > 0 && {
      clarity: await clarity(),
      velocity: this.#velocity,
      known: this.#known,
    };
    [this.#velocity, this.#known] = [simplest, new Map()];
    if (earlier && earlier.clarity > (await clarity()))
      [this.#velocity, this.#known] = [earlier.velocity, earlier.known];
  }

  /** For each flow, the spectra of each gather's stack. */
  async stack(job: Job, flows: readonly Flow[], set: GatherSet): Promise<StackSpectra[][]> {
    const keyOf = (flow: Flow): string =>
      JSON.stringify([set, enabledSteps(flow).map(({ step, values }) => [step, values])]);
    const { start, interval, samples } = this.#source.time;
    const step = Math.max(1, this.#period / SAMPLES_PER_PERIOD / interval);
    const time = { start, interval: step * interval, samples: Math.floor((samples - 1) / step) + 1 };
    const shared = { velocity: this.#velocity, arrivals: this.#arrivals, period: this.#period };
    const gathers = this.gathers[set];
    const orders = [];
    for (const flow of flows) {
      if (this.#known.has(keyOf(flow))) continue;
      this.#known.set(keyOf(flow), []);
      const source = { ...this.#source, time, processing: await this.#preparer.prepare(job.part(0, 0), flow) };
      for (const { first, count } of spans(gathers.length, GATHERS_PER_TASK))
        orders.push({ ...shared, source, gathers: gathers.slice(first, first + count), key: keyOf(flow) });
    }
    const keys = orders.map(({ key }) => key);
    await job
      .local()
      .each('Designing the flow', stackSpectraTask, orders, (spectra, index) =>
        this.#known.get(keys[index])!.push(...spectra),
      );
    return flows.map((flow) => this.#known.get(keyOf(flow))!);
  }
}
