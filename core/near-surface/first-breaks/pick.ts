import { sharedArray } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { runTask, spans, type Job, type Task } from '../../base/job.ts';
import { addTo } from '../../base/numbers.ts';
import { roughly } from '../../base/wording.ts';
import type { Survey } from '../../survey/survey.ts';
import { fittingSample } from '../fit/sample.ts';
import type { PickingParameters } from '../parameters.ts';
import { withEdits, type FirstBreaks } from './first-breaks.ts';
import { expectTask, guideEquations, GuideFit, type Guide } from './guide.ts';
import { firstLobes } from './lobes.ts';
import { matchTask } from './match.ts';
import { offsetClasses } from '../fit/offset-classes.ts';
import { onsetTask, type Expectation, type Picked } from './onsets.ts';
import { periodTask } from './period.ts';
import { looksZeroPhase, PER_PERIOD, sameLobes, STACK_HALF, type Stack, type Wavelet } from './wavelets.ts';

const SAMPLES_PER_TASK = 2 ** 21;
/** Of the memory bound, for each trace that the last round has in hand. A pick does not depend on which those are. */
const BOUND_PER_TRACE = 1024;
const TRACES_PER_EXPECTATION = 2 ** 14;
/** Each round's least tolerance about the guide, in periods. It narrows as the guide firms up. */
const ONSET_TOLERANCES = [1 / 2, 1 / 3];
const MATCH_TOLERANCES = [1 / 4, 1 / 6, 1 / 8];
const LAST_TOLERANCE = 1 / 10;
const ROUNDS = ONSET_TOLERANCES.length + MATCH_TOLERANCES.length + 2;

/** Picks and guide improve each other in turn, on a sample of the traces. Only the last round reads them all. */
class Picker {
  readonly #survey: Survey;
  readonly #sample: Int32Array;
  readonly #period: number;
  readonly #classes: number[];
  #guide: Guide | undefined;

  constructor(survey: Survey, sample: Int32Array, period: number) {
    this.#survey = survey;
    this.#sample = sample;
    this.#period = period;
    this.#classes = offsetClasses(survey, sample);
  }

  async run(job: Job, { source, leastLobe }: PickingParameters): Promise<FirstBreaks> {
    const [survey, sample] = [this.#survey, this.#sample];
    const share = (ROUNDS * sample.length) / (ROUNDS * sample.length + survey.live.length);
    const stacks = await this.#learn(job.part(0, share), leastLobe / 100);
    const zeroPhase = source === 'auto' ? looksZeroPhase(stacks) : source === 'vibroseis';
    const wavelets = sameLobes(stacks, zeroPhase);
    const times = sharedArray(Float32Array, survey.traceCount).fill(NaN);
    const quality = sharedArray(Float32Array, survey.traceCount);
    const { live } = survey;
    for (const { first, count } of spans(live.length, job.memoryBytes / BOUND_PER_TRACE)) {
      const part = job.part(share, 1).part(first / live.length, (first + count) / live.length);
      const picks = await this.#match(part, live.subarray(first, first + count), LAST_TOLERANCE, wavelets);
      for (let k = 0; k < count; k++) {
        times[live[first + k]] = picks.times[k];
        quality[live[first + k]] = picks.quality[k];
      }
    }
    return { times, quality, edited: sharedArray(Uint8Array, survey.traceCount), period: this.#period, zeroPhase };
  }

  /** Leaves a guide, and gives the stack of each class of offset. */
  async #learn(job: Job, leastLobe: number): Promise<Stack[]> {
    const [sample, period] = [this.#sample, this.#period];
    const equations = await guideEquations(job.part(0, 0), {
      geometry: this.#survey,
      traces: sample,
      classes: this.#classes,
      period,
    });
    const refit = async (part: Job, picks: Picked): Promise<void> => {
      this.#guide = await new GuideFit(equations, picks, this.#guide).run(part.part(1, 1));
    };
    let round = 0;
    const next = (): Job => job.part(round / ROUNDS, ++round / ROUNDS);

    for (const tolerance of [Infinity, ...ONSET_TOLERANCES]) {
      const part = next();
      await refit(part, await this.#pass(part, onsetTask, sample, tolerance));
    }
    let { stacks } = await this.#match(next(), sample, 0);
    for (const tolerance of MATCH_TOLERANCES) {
      const part = next();
      const isLast = tolerance === MATCH_TOLERANCES.at(-1);
      const wavelets = isLast ? sameLobes(stacks) : firstLobes(stacks, this.#guide!, period, leastLobe);
      const matched = await this.#match(part, sample, tolerance, wavelets);
      // The guide's curve follows the picks to their new point on the wavelet.
      wavelets.forEach(({ shift }, k) => (this.#guide!.values[k] += (shift * period) / PER_PERIOD));
      await refit(part, matched);
      stacks = matched.stacks;
    }
    return stacks;
  }

  async #expected(job: Job, traces: Int32Array, tolerance: number): Promise<Expectation | undefined> {
    if (!this.#guide) return undefined;
    const [geometry, guide, parts] = [this.#survey, this.#guide, spans(traces.length, TRACES_PER_EXPECTATION)];
    const orders = parts.map(({ first, count }) => ({
      geometry,
      guide,
      tolerance: tolerance * this.#period,
      traces: traces.subarray(first, first + count),
    }));
    const [times, deviations] = [new Float32Array(traces.length), new Float32Array(traces.length)];
    await job.part(0, 0).each('Fitting first breaks', expectTask, orders, (part, k) => {
      times.set(part.times, parts[k].first);
      deviations.set(part.deviations, parts[k].first);
    });
    return { times, deviations };
  }

  async #match(
    job: Job,
    traces: Int32Array,
    tolerance: number,
    wavelets?: Wavelet[],
  ): Promise<Picked & { stacks: Stack[] }> {
    const stacks = this.#classes.map(() => ({ samples: new Float64Array(2 * STACK_HALF + 1), weight: 0 }));
    const picks = await this.#pass(job, matchTask, traces, tolerance, wavelets, (output) =>
      output.stacks.forEach(({ samples, weight }, kind) => {
        addTo(stacks[kind].samples, samples);
        stacks[kind].weight += weight;
      }),
    );
    return { ...picks, stacks };
  }

  async #pass<Output extends Picked>(
    job: Job,
    task: Task<Parameters<typeof matchTask.run>[0], Output>,
    traces: Int32Array,
    tolerance: number,
    wavelets?: Wavelet[],
    take?: (output: Output) => void,
  ): Promise<Picked> {
    const expected = await this.#expected(job, traces, tolerance);
    const tiles = spans(traces.length, SAMPLES_PER_TASK / this.#survey.time.samples);
    const orders = tiles.map(({ first, count }) => ({
      survey: this.#survey,
      period: this.#period,
      classes: this.#classes,
      wavelets,
      traces: traces.slice(first, first + count),
      expected: (expected && {
        times: expected.times.slice(first, first + count),
        deviations: expected.deviations.slice(first, first + count),
      })!,
    }));
    const [times, quality] = [new Float32Array(traces.length), new Float32Array(traces.length)];
    await job.each('Picking first breaks', task, orders, (output, index) => {
      times.set(output.times, tiles[index].first);
      quality.set(output.quality, tiles[index].first);
      take?.(output);
    });
    return { times, quality };
  }
}

export async function periodOf(job: Job, survey: Survey, hertz?: number): Promise<number> {
  if (hertz === undefined) return runTask(job, 'Measuring first arrivals', periodTask, survey);
  const { interval, samples } = survey.time;
  const [lowest, highest] = [2 / (samples * interval), 0.25 / interval];
  if (hertz >= lowest && hertz <= highest) return 1 / hertz;
  throw new InputError(
    `${survey.files[0].path} cannot hold first arrivals of ${hertz} Hz. Give --first-break-frequency between ` +
      `${roughly(lowest)} and ${roughly(highest)}, or leave it out.`,
  );
}

/** Picks every live trace. The user's edits of `earlier` picks stay. */
export async function pickFirstBreaks(
  job: Job,
  survey: Survey,
  parameters: PickingParameters,
  earlier?: FirstBreaks,
): Promise<FirstBreaks> {
  if (!survey.live.some((trace) => survey.offset[trace] > 0)) {
    throw new InputError(
      `Every trace of ${survey.files[0].path} has its source and receiver at one place. First breaks are picked on ` +
        'shot records: give their geometry with --sps or --stations.',
    );
  }
  const period = await periodOf(job.part(0, 0.02), survey, parameters.firstBreakFrequency);
  const picker = new Picker(survey, fittingSample(survey, survey.live), period);
  return withEdits(await picker.run(job.part(0.02, 1), parameters), earlier);
}
