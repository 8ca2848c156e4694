import { InputError } from '../base/errors.ts';
import { defineTask, spans, type Job } from '../base/job.ts';
import { clamp, extent, interpolate, mean, sum } from '../base/numbers.ts';
import { withHeap } from '../kernels/heap.ts';
import { balanceRoughly } from '../signal/gain.ts';
import { readSource, type TraceSource } from '../survey/traces/trace-source.ts';
import { analysisSites, spreadOut, type AnalysisSite, type SiteOptions } from './analysis-sites.ts';
import { balanceForCoherence } from './coherence.ts';
import { findPeaks, pathThrough, picksOf, type Peak, type VelocityPicks } from './pick-panel.ts';
import { addIntoPanel, dominantPeriod, scanVelocities, type VelocityPanel } from './semblance.ts';
import { ANY_VELOCITY, trialVelocities } from './trial-velocities.ts';
import { constantVelocity, type VelocityField, type VelocityFunction } from './velocity-field.ts';

export interface PickedFunction extends VelocityFunction, VelocityPicks {}

export interface PickedVelocities {
  /** Always usable. Where nothing could be picked it is one constant velocity, and `coherence` is 0. */
  readonly field: VelocityField;
  /** One function for the whole survey, from the sum of all panels. */
  readonly trend: VelocityField;
  /**
   * The trend where it stacks nearly as well as `field`, and otherwise `field`. Statics are best solved with this one,
   * since velocities that change along the line can hide their long wavelengths.
   */
  readonly simplest: VelocityField;
  /** The functions of `field`, with the semblance of each pick: 0 for one taken from the trend. */
  readonly functions: readonly PickedFunction[];
  /** Mean semblance at the picks, over all places analysed: near 1 for clean hyperbolas, and 0 for noise. */
  readonly coherence: number;
  /** The dominant period of the band that was picked, in seconds. */
  readonly period: number;
}

type Range = readonly [number, number];

export interface PickingOptions extends SiteOptions {
  /** The slowest and fastest velocity to try, in m/s. It takes the place of the source's possible velocities. */
  readonly range?: Range;
  readonly stretch?: number;
}

/** Stands in when the data show no velocity at all, in m/s. */
const NEUTRAL_VELOCITY = 2500;
/**
 * Where there are first breaks, there are other waves from the shot, and those touch hyperbolas at a larger stretch.
 */
const RAW_STRETCH = 0.3;
const SAMPLES_PER_PERIOD = 6;
/** Supergathers in the first scan, which tries every velocity. */
const SCOUTING_GATHERS = 6;
const TASK_GATHERS = 3;
/** The second scan reaches these factors beyond the picks of the first, which may have missed deep events. */
const SLOWER_MARGIN = 1.35;
const FASTER_MARGIN = 2;
/** Periods from a site's own picks to the nearest that it takes from the trend: not a whole number of samples. */
const BORROWING_GAP = 2.001;
/** Below this coherence, a band of this many dominant periods is tried too. */
const POOR_COHERENCE = 0.12;
/** Below this, raw records are scanned again thoroughly. */
const FAINT_COHERENCE = 0.2;
/** So it is with fewer picks than this: a very slow velocity mutes all but a few traces, which may match by chance. */
const ENOUGH_EVENTS = 3;
const LOW_BAND_PERIODS = 3.5;
/** The share of the semblance that one function must keep, to serve for the whole survey. */
const SUFFICIENT_SHARE = 0.85;

interface ScanInput {
  readonly source: TraceSource;
  readonly gathers: readonly Int32Array[];
  readonly velocities: readonly number[];
  readonly period: number;
  readonly stretch?: number;
  readonly wantsPeaks: boolean;
}

export const scanTask = defineTask(
  'moveout/scan',
  ({ source, gathers, velocities, period, stretch, wantsPeaks }: ScanInput) =>
    withHeap(() => {
      const { time, survey } = source;
      const balanced = gathers.map((traces) => {
        const block = readSource(source, traces);
        balanceForCoherence(block, source, period);
        return { block, offsets: Float32Array.from(traces, (trace) => survey.offset[trace]) };
      });
      const panel = scanVelocities(balanced, { time, velocities, window: period, stretch });
      return { panel, peaks: wantsPeaks ? findPeaks(panel, source.possibleVelocities) : [] };
    }),
);

/** The dominant period of a source, in seconds, from a few traces all over the survey. */
export function periodOf(source: TraceSource): number {
  return withHeap(() => {
    const block = readSource(source, Int32Array.from(spreadOut(source.traces, 48)));
    balanceRoughly(block);
    return dominantPeriod(block, source.time.interval);
  });
}

/** The same traces with just enough samples for semblance, so that its cost follows the band and not the recording. */
export function analysisSource(source: TraceSource, period: number): TraceSource {
  const { start, interval, samples } = source.time;
  const step = Math.max(1, period / SAMPLES_PER_PERIOD / interval);
  const time = { start, interval: step * interval, samples: Math.floor((samples - 1) / step) + 1 };
  return { ...source, time, highCut: Math.min(source.highCut ?? Infinity, 1.8 / period) };
}

/** A site's own picks. Above and below them it runs parallel to the trend, which has seen more events. */
function completed(path: readonly Peak[], trend: VelocityPicks, period: number): VelocityPicks {
  const beyond = (end: Peak | undefined, direction: 1 | -1): Omit<Peak, 'profile'>[] => {
    if (!end) return [];
    const ratio = end.velocity / interpolate(trend.times, trend.velocities, end.time);
    return trend.times
      .map((time, k) => ({ time, velocity: ratio * trend.velocities[k], semblance: 0, power: 0 }))
      .filter(({ time }) => direction * (time - end.time) > BORROWING_GAP * period);
  };
  return picksOf([...beyond(path.at(0), -1), ...path, ...beyond(path.at(-1), 1)]);
}

/** The semblance that the trend's velocities give these events, as a share of what their own give them. */
function trendShare(events: readonly Peak[], trend: VelocityPicks, trials: ArrayLike<number>): number {
  const total = (velocityOf: (event: Peak) => number): number =>
    sum(events.map((event) => event.power * interpolate(trials, event.profile, velocityOf(event))));
  return total(({ time }) => interpolate(trend.times, trend.velocities, time)) / total(({ velocity }) => velocity);
}

/** One band of the data, and where it is analysed. */
interface Analysis {
  readonly source: TraceSource;
  readonly period: number;
  readonly sites: readonly AnalysisSite[];
  readonly stretch?: number;
}

interface Scanned {
  /** The sum of all panels. Single ones are not kept, since they are large. */
  readonly total: VelocityPanel;
  readonly trend: VelocityPicks;
  readonly ofSets: Peak[][];
}

/** Finds the peaks in each set of gathers, and picks them all together. One set alone is shared out among tasks. */
async function scanSets(
  job: Job,
  { source, period, stretch }: Analysis,
  sets: Int32Array[][],
  range: Range,
): Promise<Scanned> {
  const all = sets.flat();
  const offsets = all.flatMap((traces) => Array.from(traces, (trace) => source.survey.offset[trace]));
  const velocities = trialVelocities(offsets, source.time, period, range);
  const wantsPeaks = sets.length > 1;
  const parts = wantsPeaks
    ? sets
    : spans(all.length, TASK_GATHERS).map(({ first, count }) => all.slice(first, first + count));
  const inputs = parts.map((gathers) => ({ source, gathers, velocities, period, stretch, wantsPeaks }));
  let total: VelocityPanel | undefined;
  const ofSets: Peak[][] = [];
  await job.each('Picking velocities', scanTask, inputs, ({ panel, peaks }) => {
    total = total ? addIntoPanel(total, panel) : panel;
    ofSets.push(peaks);
  });
  total ??= scanVelocities([], { time: source.time, velocities, window: period });
  const ofTotal = findPeaks(total, source.possibleVelocities);
  return { total, trend: picksOf(pathThrough(ofTotal, period)), ofSets: wantsPeaks ? ofSets : [ofTotal] };
}

/** Narrows the range of velocities, by trying them all on a few supergathers. */
async function scoutRange(job: Job, analysis: Analysis, limits: Range): Promise<Range> {
  const scouts = spreadOut(
    analysis.sites.flatMap((site) => site.gathers),
    SCOUTING_GATHERS,
  );
  const { velocities } = (await scanSets(job, analysis, [scouts], limits)).trend;
  const [slowest, fastest] = velocities.length ? extent(velocities) : limits;
  return [Math.max(limits[0], slowest / SLOWER_MARGIN), Math.min(limits[1], fastest * FASTER_MARGIN)];
}

async function pickBand(job: Job, analysis: Analysis, limits: Range): Promise<PickedVelocities> {
  const { sites, period } = analysis;
  const range = await scoutRange(job.part(0, 0.3), analysis, limits);
  const sets = sites.map((site) => site.gathers);
  const { total, trend, ofSets } = await scanSets(job.part(0.3, 1), analysis, sets, range);
  if (trend.times.length === 0) {
    const field = constantVelocity(clamp(NEUTRAL_VELOCITY, ...limits));
    return { field, trend: field, simplest: field, functions: [], coherence: 0, period };
  }
  const paths = ofSets.map((own) => pathThrough(own, period, trend));
  const picked = sites.map(({ x, y }, k) => ({ x, y, ...completed(paths[k], trend, period) }));
  const overall = { x: mean(sites.map(({ x }) => x)), y: mean(sites.map(({ y }) => y)), ...trend };
  const found = picked.filter(({ times }) => times.length > 0);
  const functions = found.length ? found : [overall];
  const plain = ({ x, y, times, velocities }: VelocityFunction): VelocityFunction => ({ x, y, times, velocities });
  const coherence = found.length ? mean(picked.map((site) => site.coherence)) : trend.coherence;
  const [field, single] = [functions.map(plain), [plain(overall)]];
  const simplest = trendShare(paths.flat(), trend, total.velocities) < SUFFICIENT_SHARE ? field : single;
  return { field, trend: single, simplest, functions, coherence, period };
}

/**
 * Stacking velocities for a whole 2D or 3D survey, from a few supergathers at each of a bounded number of sites. One
 * scan over every velocity finds the range; a second, over that range, gives the survey's trend and each site's picks.
 */
export async function pickVelocities(
  job: Job,
  given: TraceSource,
  options: PickingOptions = {},
): Promise<PickedVelocities> {
  const { stretch = given.possibleVelocities && RAW_STRETCH } = options;
  const source = options.range ? { ...given, possibleVelocities: undefined } : given;
  const limits = source.possibleVelocities;
  const range = options.range ?? [limits ? extent(limits.slowest)[0] : ANY_VELOCITY[0], ANY_VELOCITY[1]];
  const pickAt = (part: Job, period: number, thorough = false): Promise<PickedVelocities> => {
    const sites = analysisSites(source, { ...options, thorough });
    return pickBand(part, { source: analysisSource(source, period), period, sites, stretch }, range);
  };
  const full = await pickAt(job.part(0, 0.8), periodOf(source));
  const events = ({ trend }: PickedVelocities): number => Math.min(ENOUGH_EVENTS, trend[0].times.length);
  // Raw records have their refraction statics, and their lowest frequencies are ground roll.
  if (limits) return full.coherence < FAINT_COHERENCE ? pickAt(job.part(0.8, 1), full.period, true) : full;
  if (full.coherence >= POOR_COHERENCE && events(full) === ENOUGH_EVENTS) return full;
  // Statics that scatter the dominant frequencies leave the lowest ones in line.
  const low = await pickAt(job.part(0.8, 1), LOW_BAND_PERIODS * full.period);
  return low.coherence * events(low) > 2 * full.coherence * events(full) ? low : full;
}

/** A warning, where picks may be of noise. */
export function weaknessOf({ coherence }: Pick<PickedVelocities, 'coherence'>): string | undefined {
  if (coherence >= POOR_COHERENCE) return undefined;
  return `The velocity picks are weak, with a mean coherence of ${coherence.toFixed(2)}. Check them before you rely on the result.`;
}

/** `pickVelocities` for a caller that would rather stop than go on with a made-up velocity. */
export async function requireVelocities(
  job: Job,
  source: TraceSource,
  options?: PickingOptions,
): Promise<PickedVelocities> {
  const picked = await pickVelocities(job, source, options);
  const weakness = weaknessOf(picked);
  if (picked.functions.length > 0 && weakness) job.warn(weakness);
  if (picked.functions.length > 0) return picked;
  throw new InputError(
    `No velocities could be picked from ${source.survey.files[0].path}: no hyperbola stands out of the noise. ` +
      'Check that it is prestack and that its geometry is right, or apply statics first.',
  );
}
