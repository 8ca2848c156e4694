import { InputError } from '../../base/errors.ts';
import { runTask, type Job } from '../../base/job.ts';
import { clamp, extent, interpolate, mean } from '../../base/numbers.ts';
import { withoutGaps } from '../../base/objects.ts';
import { parseParameters } from '../../base/parameters.ts';
import { pickVelocities } from '../../moveout/pick-velocities.ts';
import type { VelocityField } from '../../moveout/velocity-field.ts';
import { hasStep } from '../../processing/processing.ts';
import { AGC_PERIODS } from '../../signal/gain.ts';
import { endTime } from '../../signal/time-axis.ts';
import type { Corrections } from '../../survey/corrections.ts';
import type { Survey } from '../../survey/survey.ts';
import { surveySource, type TraceSource, type Treatment } from '../../survey/traces/trace-source.ts';
import type { GivenParameters, StaticsSettings } from './fields.ts';
import { horizonTimes } from './horizon.ts';
import { referenceMethods } from '../methods/index.ts';
import { gammaOf } from '../methods/mapping-velocity.ts';
import { staticsParameters, type StaticsParameters } from './parameters.ts';
import { probeTask, type Probe } from '../probe/probe.ts';
import { windowAxis, withinOffsets } from './zone.ts';

const STATIC_LIMIT_PERIODS = 1.2;
const HORIZON_PERIODS = 8;
const HORIZON_STRETCH = 2;
/** The first band's shortest period, in largest statics: two stations at half of theirs make a quarter of a cycle. */
const FIRST_PERIOD_STATICS = 4;
/** The least ratio of a band's edges that holds enough signal. */
const NARROWEST_BAND = 1.3;
/** Samples per period at the high cut, in the store. */
const STORED_SAMPLES_PER_PERIOD = 2.5;

const rounded = (value: number): number => Number(value.toPrecision(3));

function generalSettings(
  { survey, processing }: TraceSource,
  { zone, spectrum, roll }: Probe,
  given: GivenParameters,
): StaticsSettings {
  const period = 1000 / spectrum.dominant;
  const gamma = given.gamma ?? (given.wave === 'ps' ? 2 : 1);
  const sideRatio = given.wave === 'ps' ? gamma : 1;
  const maxStatic = given.maxStatic ?? rounded(STATIC_LIMIT_PERIODS * period * sideRatio);
  const maxSourceStatic = given.maxSourceStatic ?? rounded(maxStatic / sideRatio);
  const maxReceiverStatic = given.maxReceiverStatic ?? maxStatic;
  const maxShift = (given.holdSources ? 0 : maxSourceStatic) + maxReceiverStatic;
  const highCut = given.highCut ?? rounded(Math.min(spectrum.high, 0.4 / survey.time.interval));
  const lowCut = given.lowCut ?? rounded(Math.min(spectrum.low, highCut / 4));
  const firstHighCut = 2000 / (FIRST_PERIOD_STATICS * maxShift);
  return {
    gamma,
    maxStatic,
    maxSourceStatic,
    maxReceiverStatic,
    holdSources: false,
    passes: 12,
    maxTrim: 0,
    windowStart: Number((1000 * survey.time.start).toFixed(3)),
    windowEnd: Number((1000 * endTime(survey.time)).toFixed(3)),
    lowCut,
    highCut,
    firstHighCut: rounded(Math.min(highCut, Math.max(firstHighCut, NARROWEST_BAND * lowCut))),
    suppressGroundRoll: roll !== undefined,
    whitening: 50,
    agc: hasStep(processing, 'agc') ? 0 : rounded(AGC_PERIODS.traces * period),
    solveInterval: Math.max(1000 * survey.time.interval, rounded(1000 / (STORED_SAMPLES_PER_PERIOD * highCut))),
    maxShift,
    normalisation: 'power',
    untapered: false,
    picker: 'peak',
    lobeThreshold: 30,
    minContributions: 1,
    decomposition: 'super-trace',
    terms: 2,
    sweeps: given.decomposition === 'picks' ? 10 : 2,
    jacobiShare: 0,
    damping: 0.1,
    zeroMean: true,
    longestWavelength: 0,
    ...withoutGaps(zone),
    ...given,
    dominantFrequency: rounded(spectrum.dominant),
  };
}

/** The end of a window that holds a horizon, in ms. Further out on its moveout it is stretched too much to be used. */
function horizonEnd(horizon: string, survey: Survey): number {
  const [earliest, latest] = extent(horizonTimes(horizon, survey));
  if (latest < survey.time.start || earliest > endTime(survey.time)) {
    throw new InputError(
      `The horizon, at about ${rounded(1000 * latest)} ms, lies outside the traces. Give its times in ms.`,
    );
  }
  return rounded(1000 * Math.min(endTime(survey.time), HORIZON_STRETCH * latest));
}

async function horizonSettings(
  job: Job,
  source: TraceSource,
  general: StaticsSettings,
  given?: VelocityField,
): Promise<Partial<StaticsSettings>> {
  const time = mean(horizonTimes(general.horizon!, source.survey));
  const horizonWindow = rounded((1000 * HORIZON_PERIODS) / general.dominantFrequency);
  if (general.horizonVelocity) return { horizonWindow };
  const inZone = { ...withinOffsets(source, general), time: windowAxis(source.time, general) };
  const field = given ?? (await pickVelocities(job, inZone, { spacing: Infinity, gamma: gammaOf(general) })).trend;
  return {
    horizonWindow,
    horizonVelocity: rounded(mean(field.map(({ times, velocities }) => interpolate(times, velocities, time)))),
  };
}

function checkSettings(settings: StaticsSettings, survey: Survey): void {
  const { windowStart, windowEnd, lowCut, highCut, maxShift, solveInterval } = settings;
  const [first, last] = [1000 * survey.time.start, 1000 * endTime(survey.time)];
  const length = clamp(windowEnd, first, last) - clamp(windowStart, first, last);
  const nyquist = 500 / Math.max(solveInterval, 1000 * survey.time.interval);
  if (length < 8 * solveInterval) {
    throw new InputError(
      `The window from ${windowStart} to ${windowEnd} ms holds too little of traces that run from ${first} to ` +
        `${rounded(last)} ms. Change --window-start or --window-end.`,
    );
  }
  if (lowCut >= Math.min(highCut, nyquist)) {
    throw new InputError(
      `The low cut, ${lowCut} Hz, must lie below the high cut, ${highCut} Hz, and the Nyquist frequency, ` +
        `${rounded(nyquist)} Hz. Change --low-cut, --high-cut or --solve-interval.`,
    );
  }
  if (withinOffsets(surveySource(survey), settings).traces.length === 0) {
    const [nearest, farthest] = extent(Float32Array.from(survey.live, (trace) => survey.offset[trace])).map(rounded);
    throw new InputError(
      `No trace lies within the offsets given: the survey's run from ${nearest} to ${farthest} m. Change --min-offset or --max-offset.`,
    );
  }
  if (maxShift > last - first) {
    throw new InputError(`Shifts of ${maxShift} ms are longer than the traces. Lower --max-static or --max-shift.`);
  }
}

/** Fills in every parameter that was left out, from the survey's spectrum and geometry and from the method. */
export async function deriveSettings(
  job: Job,
  survey: Survey,
  parameters: StaticsParameters,
  {
    start,
    velocity,
    treatment,
  }: { readonly start?: Corrections; readonly velocity?: VelocityField; readonly treatment?: Treatment } = {},
): Promise<{ settings: StaticsSettings; probe: Probe }> {
  const given = withoutGaps(parseParameters(staticsParameters, parameters));
  if (given.horizon !== undefined) {
    const end = horizonEnd(given.horizon, survey);
    given.windowEnd ??= end;
  }
  const source = surveySource(survey, start, treatment);
  if (source.traces.length === 0) throw new InputError('Every station is excluded. Include some, and solve again.');
  const probe = await runTask(job, 'Looking for reflections', probeTask, {
    source,
    // A flow has dealt with ground roll, if that helps.
    given: { ...(source.processing && { suppressGroundRoll: false }), ...given },
  });
  if (!(probe.spectrum.dominant > 0)) {
    throw new InputError(`The live traces of ${survey.files[0].path} hold no signal. Check the sample format.`);
  }
  const general = generalSettings(source, probe, given);
  const own = given.method === 'auto' ? {} : referenceMethods[given.method].defaults(general, survey);
  const around = given.horizon === undefined ? {} : await horizonSettings(job.part(1, 1), source, general, velocity);
  const settings = { ...general, ...withoutGaps(own), ...around, ...given };
  checkSettings(settings, survey);
  return { settings, probe };
}
