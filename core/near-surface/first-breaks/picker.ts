import { sharedArray } from '../../base/arrays.ts';
import { spans, type Job, type Task } from '../../base/job.ts';
import { addTo, clamp } from '../../base/numbers.ts';
import type { Survey } from '../../survey/survey.ts';
import { fittingSample } from '../fit/sample.ts';
import { DEPARTURE_STEPS, dropUnsupported, isAlike, secondTries } from './agreement.ts';
import type { Band } from './band.ts';
import { expectTask, guideEquations, GuideFit, type Guide, type GuideEquations } from './guide.ts';
import { firstLobes } from './lobes.ts';
import { matchTask, type Matched } from './match.ts';
import { offsetClasses } from '../fit/offset-classes.ts';
import { onsetTask, type Expectation, type Picked } from './onsets.ts';
import type { Snap } from './own-lobe.ts';
import { Search } from './search.ts';
import { emptyStack, PER_PERIOD, sameLobes, type Stack, type Wavelet } from './wavelets.ts';

const SAMPLES_PER_TASK = 2 ** 21;
/** Of the memory bound, for each trace that the last round has in hand. A pick does not depend on which those are. */
const BOUND_PER_TRACE = 1024;
const TRACES_PER_EXPECTATION = 2 ** 14;
/** Each round's least tolerance about the guide, in periods. It narrows as the guide firms up. */
const ONSET_TOLERANCES = [1 / 2, 1 / 3];
/** About a guide that was drawn, which knows nothing of the stations' delays. */
const DRAWN_TOLERANCE = 2 / 3;
/** A pick up to this many periods before the shot is put at the shot, and an earlier one is deleted. */
const BEFORE_THE_SHOT = 1 / 8;
const MATCH_TOLERANCES = [1 / 4, 1 / 6, 1 / 8];
const LAST_TOLERANCE = 1 / 10;
const ROUNDS = ONSET_TOLERANCES.length + MATCH_TOLERANCES.length + 2;

type Pass = Picked & { readonly expected?: Float32Array };
type Round = Pick<Parameters<typeof matchTask.run>[0], 'wavelets' | 'snap'> & {
  readonly tolerance: number;
  /** For each trace, the periods by which it is expected after the guide. The tolerance is then all that it has. */
  readonly later?: readonly number[];
};

/** Picks and guide improve each other in turn, on a sample of the traces. Only the last round reads them all. */
export class Picker {
  readonly #survey: Survey;
  readonly #search: Search;
  readonly #band: Band;
  readonly #sample: Int32Array;
  readonly #classes: number[];
  #equations: GuideEquations | undefined;
  #guide: Guide | undefined;

  constructor(survey: Survey, search: Search, band: Band) {
    this.#survey = survey;
    this.#search = search;
    this.#band = band;
    this.#sample = fittingSample(survey, search.traces);
    this.#classes = offsetClasses(survey, this.#sample);
  }

  /** The share of the work that learning takes. */
  get learningShare(): number {
    return 1 / (1 + this.#search.traces.length / (ROUNDS * this.#sample.length));
  }

  /** Leaves a guide, and gives the stack of each class of offset. */
  async learn(job: Job, least?: number): Promise<Stack[]> {
    const [traces, { period }, { guide, allows }] = [this.#sample, this.#band, this.#search];
    const order = { geometry: this.#survey, traces, classes: this.#classes, period };
    this.#equations = await guideEquations(job.part(0, 0), order);
    let round = 0;
    const next = (): Job => job.part(round / ROUNDS, ++round / ROUNDS);

    for (const tolerance of [guide ? DRAWN_TOLERANCE : Infinity, ...ONSET_TOLERANCES]) {
      const part = next();
      await this.#refit(part, await this.#pass(part, onsetTask, traces, { tolerance }));
    }
    let { stacks } = await this.#match(next(), traces, { tolerance: 0 });
    for (const tolerance of MATCH_TOLERANCES.slice(0, -1))
      stacks = await this.follow(next(), firstLobes(stacks, this.#guide!, { period, least, allows }), tolerance);
    return this.follow(next(), sameLobes(stacks));
  }

  /** Moves picks and guide to the wavelets' point, and gives the stacks about it. */
  async follow(job: Job, wavelets: Wavelet[], tolerance = MATCH_TOLERANCES.at(-1)!): Promise<Stack[]> {
    const matched = await this.#match(job, this.#sample, { tolerance, wavelets });
    wavelets.forEach(({ shift }, k) => (this.#guide!.values[k] += (shift * this.#band.period) / PER_PERIOD));
    await this.#refit(job, matched);
    return matched.stacks;
  }

  async #refit(job: Job, picks: Picked): Promise<void> {
    this.#guide = await new GuideFit(this.#equations!, picks, this.#guide).run(job.part(1, 1));
  }

  async pickAll(job: Job, wavelets: Wavelet[], snap: Snap): Promise<Picked> {
    const [survey, { traces, allows }, { period }] = [this.#survey, this.#search, this.#band];
    // Their memory is wanted for the picks.
    this.#equations = undefined;
    const times = sharedArray(Float32Array, survey.traceCount).fill(NaN);
    const quality = sharedArray(Float32Array, survey.traceCount);
    const departures = new Int8Array(survey.traceCount);
    const match = async (whole: Job, all: Int32Array, later?: readonly number[]): Promise<void> => {
      for (const { first, count } of spans(all.length, job.memoryBytes / BOUND_PER_TRACE)) {
        const [some, wanted] = [all.subarray(first, first + count), later?.slice(first, first + count)];
        const part = whole.part(first / all.length, (first + count) / all.length);
        const picks = await this.#match(part, some, { tolerance: LAST_TOLERANCE, wavelets, snap, later: wanted });
        some.forEach((trace, k) => {
          const [time, expected] = [picks.times[k], picks.expected![k]];
          const departure = (time - expected) / period;
          if (!(time > -BEFORE_THE_SHOT * period) || !allows(survey.offset[trace], time, expected)) return;
          if (wanted && !isAlike(departure, wanted[k])) return;
          times[trace] = Math.max(0, time + picks.toTop[k]);
          quality[trace] = picks.quality[k];
          departures[trace] = clamp(Math.round(DEPARTURE_STEPS * departure), -127, 127);
        });
      }
    };
    await match(job.part(0, 0.95), traces);
    const tries = secondTries(survey, traces, { times, quality, departures });
    await match(
      job.part(0.95, 1),
      Int32Array.from(tries, ([trace]) => trace),
      tries.map(([, later]) => later),
    );
    dropUnsupported(survey, traces, { times, quality, departures });
    return { times, quality };
  }

  async #expected(job: Job, traces: Int32Array, tolerance: number): Promise<Expectation | undefined> {
    const { guide: drawn, window } = this.#search;
    const seconds = Math.min(tolerance * this.#band.period, window / 2);
    if (!this.#guide) {
      const times = drawn && Float32Array.from(traces, (trace) => drawn(this.#survey.offset[trace]));
      return times && { times, deviations: times.map(() => seconds) };
    }
    const [geometry, guide, parts] = [this.#survey, this.#guide, spans(traces.length, TRACES_PER_EXPECTATION)];
    const orders = parts.map(({ first, count }) => ({
      geometry,
      guide,
      tolerance: seconds,
      traces: traces.subarray(first, first + count),
    }));
    const [times, deviations] = [new Float32Array(traces.length), new Float32Array(traces.length)];
    await job.part(0, 0).each('Fitting first breaks', expectTask, orders, (part, k) => {
      times.set(part.times, parts[k].first);
      deviations.set(part.deviations, parts[k].first);
    });
    return { times, deviations };
  }

  async #match(job: Job, traces: Int32Array, round: Round): Promise<Pass & Matched> {
    const [stacks, toTop] = [this.#classes.map(emptyStack), new Float32Array(traces.length)];
    const picks = await this.#pass(job, matchTask, traces, round, (output, first) => {
      toTop.set(output.toTop, first);
      output.stacks.forEach((part, kind) => {
        addTo(stacks[kind].samples, part.samples);
        for (const key of ['weight', 'offsets', 'times'] as const) stacks[kind][key] += part[key];
      });
    });
    return { ...picks, toTop, stacks };
  }

  async #pass<Output extends Picked>(
    job: Job,
    task: Task<Parameters<typeof matchTask.run>[0], Output>,
    traces: Int32Array,
    { tolerance, later, ...round }: Round,
    take?: (output: Output, first: number) => void,
  ): Promise<Pass> {
    const { period } = this.#band;
    const guided = await this.#expected(job, traces, tolerance);
    const expected = !later
      ? guided
      : {
          times: guided!.times.map((time, k) => time + later[k] * period),
          deviations: guided!.deviations.fill(tolerance * period),
        };
    const tiles = spans(traces.length, SAMPLES_PER_TASK / this.#survey.time.samples);
    const orders = tiles.map(({ first, count }) => ({
      survey: this.#survey,
      band: this.#band,
      classes: this.#classes,
      ...round,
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
      take?.(output, tiles[index].first);
    });
    return { times, quality, expected: guided?.times };
  }
}
