// From a flow to the `Processing` of one survey: each step learns what it needs from the traces.
import { sharedFilter } from '../base/arrays.ts';
import { defineTask, spans, type Job } from '../base/job.ts';
import { withHeap } from '../kernels/heap.ts';
import { chooseTraces, rankByFold } from '../survey/traces/sample.ts';
import type { Survey } from '../survey/survey.ts';
import type { TraceSource } from '../survey/traces/trace-source.ts';
import { enabledSteps, type Flow } from './flow.ts';
import { spreadOf } from './neighbours.ts';
import { readProcessed, tracesKept, type Processing, type ReadyStep } from './processing.ts';
import type { Arrivals } from './step.ts';
import { stepNamed } from './steps/index.ts';

/**
 * A surface-consistent fit takes about this many traces at a station, and fewer where that would pass the most in all.
 */
const TRACES_PER_STATION = 16;
const MOST_TRACES = 100_000;
const TILE_SAMPLES = 2 ** 19;
/** What is kept of earlier flows, which a design or a user changes a step at a time. */
const KEPT_LESSONS = 16;

interface Lesson {
  readonly survey: Survey;
  readonly before: Processing;
  readonly step: ReadyStep;
  readonly traces: Int32Array;
}

export const observeTask = defineTask('processing/observe', ({ survey, before, step, traces }: Lesson): unknown =>
  withHeap(() => stepNamed(step.step).learning!.observe(readProcessed(survey, before, traces), step.values, survey)),
);

/** Prepares flows for one source, and remembers what steps have learnt. */
export class FlowPreparer {
  readonly #source: TraceSource;
  readonly #arrivals: Arrivals | undefined;
  readonly #mostTraces: number;
  readonly #lessons = new Map<string, unknown>();
  readonly #samples: Partial<Record<'stations' | 'survey', Int32Array>> = {};
  #spread: Processing['spread'];

  /** Steps learn from at most about `mostTraces` of the source's traces. */
  constructor(source: TraceSource, arrivals?: Arrivals, mostTraces = MOST_TRACES) {
    this.#source = source;
    this.#arrivals = arrivals;
    this.#mostTraces = mostTraces;
  }

  async prepare(job: Job, flow: Flow): Promise<Processing> {
    const { survey, traces, corrections } = this.#source;
    const wanted = enabledSteps(flow).map(({ step, values }) => ({ step, values }));
    const needsSpread = wanted.some(({ step }) => stepNamed(step).reach);
    const shared = {
      arrivals: this.#arrivals,
      spread: needsSpread ? (this.#spread ??= spreadOf(survey, traces, corrections)) : undefined,
    };
    const steps: ReadyStep[] = [];
    for (const [index, step] of wanted.entries()) {
      const { learning } = stepNamed(step.step);
      if (!learning) {
        steps.push(step);
        continue;
      }
      const key = JSON.stringify([wanted.slice(0, index), step.step, learning.dependsOn(step.values, survey)]);
      const part = job.part(index / wanted.length, (index + 1) / wanted.length);
      const learnt = this.#lessons.get(key) ?? (await this.#learn(part, { ...shared, steps }, step));
      this.#lessons.delete(key);
      this.#lessons.set(key, learnt);
      if (this.#lessons.size > KEPT_LESSONS) this.#lessons.delete(this.#lessons.keys().next().value!);
      steps.push({ ...step, learnt });
    }
    return { ...shared, steps };
  }

  async #learn(job: Job, before: Processing, step: ReadyStep): Promise<unknown> {
    const { survey } = this.#source;
    const learning = stepNamed(step.step).learning!;
    const sample = (this.#samples[learning.sample] ??=
      learning.sample === 'survey' ? chooseTraces(this.#source) : this.#tracesOfStations());
    const traces = tracesKept(survey, before, sample);
    const size = learning.sample === 'survey' ? traces.length : TILE_SAMPLES / survey.time.samples;
    const lessons = spans(traces.length, size).map(({ first, count }) => ({
      survey,
      before,
      step,
      traces: traces.subarray(first, first + count),
    }));
    const observed: unknown[] = [];
    await job.local().each('Preparing the flow', observeTask, lessons, (seen) => observed.push(seen));
    return learning.fit(observed, traces, survey);
  }

  #tracesOfStations(): Int32Array {
    const { survey, traces } = this.#source;
    const { rankOf } = rankByFold(survey, traces);
    const ample = sharedFilter(traces, (trace) => rankOf(trace, TRACES_PER_STATION) < 1);
    return sharedFilter(ample, (trace) => rankOf(trace, TRACES_PER_STATION) < this.#mostTraces / ample.length);
  }
}
