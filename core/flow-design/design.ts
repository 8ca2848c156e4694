// Designs a flow: settings are chosen on one set of gathers, and each step must then prove itself on another.
import type { Job } from '../base/job.ts';
import { spreadOut } from '../moveout/analysis-sites.ts';
import { periodOf as reflectionPeriod } from '../moveout/pick-velocities.ts';
import { periodOf as firstArrivalPeriod } from '../near-surface/first-breaks/pick.ts';
import type { NearSurface } from '../near-surface/model.ts';
import type { Flow, FlowStep } from '../processing/flow.ts';
import { receiverLines } from '../processing/neighbours.ts';
import { STEPS } from '../processing/steps/index.ts';
import { endTime } from '../signal/time-axis.ts';
import type { TraceSource } from '../survey/traces/trace-source.ts';
import { CHOICES, FIRST_STEPS, firstGuesses, highBand, type Scales } from './candidates.ts';
import { clarityOf, sureClarityOf } from './clarity.ts';
import { arrivalsOf, possibleVelocities, refractorVelocities } from './ground.ts';
import { changed, REASONS, Search, stepOf } from './search.ts';
import { Trials } from './trials.ts';

/** What is known of the ground and the source when a flow is designed. */
export interface Known {
  readonly model?: NearSurface;
  /** True for correlated vibroseis. */
  readonly isZeroPhase?: boolean;
}

/** Gathers in each set: as a rule, and where reflections are faint. */
const GATHERS = { usual: 24, faint: 96 };
const FAINT_CLARITY = 0.045;
/** Of the sure clarity. */
const LEAST_CLARITY = 0.003;
/** In m/s, for want of first arrivals. */
const USUAL_SPEED = 2000;
const LEAST_GATHERS = 2;

async function scalesOf(job: Job, source: TraceSource, { model, isZeroPhase = false }: Known): Promise<Scales> {
  const { survey } = source;
  return {
    period: 1000 * (model ? await firstArrivalPeriod(job.local(), survey) : reflectionPeriod(source)),
    duration: 1000 * (endTime(survey.time) - survey.time.start),
    nyquist: 0.5 / survey.time.interval,
    offsets: spreadOut(source.traces, 2000).map((trace) => survey.offset[trace]),
    firstArrivals: model && arrivalsOf(survey, model)?.usual,
    speed: model ? refractorVelocities(model).at(-1)! : USUAL_SPEED,
    spacing: receiverLines(survey).spacing,
    isZeroPhase,
  };
}

function firstFlow(scales: Scales): Flow {
  const guesses = firstGuesses(scales);
  const steps = STEPS.map(({ name, fields }): FlowStep => {
    const values = Object.entries(fields).map(([key, field]) => [key, guesses[name]?.[key] ?? field.default!] as const);
    const enabled = FIRST_STEPS.includes(name) && (name !== 'top-mute' || scales.firstArrivals !== undefined);
    return { step: name, enabled, values: Object.fromEntries(values), reason: REASONS.untried };
  });
  return { origin: 'designed', steps };
}

/** Every step, turned off, with values that suit the survey: a start for a flow of one's own. */
export async function guessedSteps(job: Job, source: TraceSource, known: Known): Promise<FlowStep[]> {
  return firstFlow(await scalesOf(job, source, known)).steps.map(({ step, values }) => ({
    step,
    enabled: false,
    values,
  }));
}

/** A flow for a source that has its refraction statics. It lists every step, on or off, with the reason. */
export async function designFlow(job: Job, recorded: TraceSource, known: Known = {}): Promise<Flow> {
  const { survey } = recorded;
  const { model } = known;
  const source = { ...recorded, possibleVelocities: model && possibleVelocities(survey, model) };
  const [scales, arrivals] = [await scalesOf(job.part(0, 0), source, known), model && arrivalsOf(survey, model)];
  const first = firstFlow(scales);
  const blind = { ...first, steps: first.steps.map((step) => ({ ...step, enabled: false, reason: REASONS.blind })) };
  let done = 0;
  // How many rounds there will be is not known, so the bar slows as it fills.
  const nextPart = (): Job => job.part(1 - 0.92 ** done, 1 - 0.92 ** ++done);
  const begin = async (flow: Flow, gathers: number): Promise<[Search, number]> => {
    const trials = new Trials(source, arrivals, scales.period / 1000, gathers);
    const search = new Search(nextPart, source, scales, trials, flow);
    if (trials.gathers.heldOut.length < LEAST_GATHERS) return [search, 0];
    await search.pick();
    await search.choose(CHOICES.innerMute);
    await search.pick();
    return [search, clarityOf(await search.spectra('choosing'))];
  };
  let [search, clarity] = await begin(first, GATHERS.usual);
  if (clarity < FAINT_CLARITY) {
    const starts = [
      await begin(first, GATHERS.faint),
      await begin(changed(first, 'band-pass', { values: highBand(scales) }), GATHERS.faint),
    ];
    [search, clarity] = starts.sort(([, a], [, b]) => b - a)[0];
  }
  if (clarity === 0) return blind;
  const { lowCut, highCut, innerMute, topMute, agc, deconvolution, stationFilters, ...others } = CHOICES;
  await search.choose(lowCut, topMute, ...(clarity < FAINT_CLARITY ? [innerMute] : []));
  await search.pick();
  await search.choose(highCut, agc, ...Object.values(others), deconvolution);
  if (stepOf(search.flow, 'deconvolution').enabled) await search.choose(stationFilters, highCut);
  return sureClarityOf(await search.spectra('heldOut')) < LEAST_CLARITY ? blind : search.prove();
}
