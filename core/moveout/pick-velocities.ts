import { InputError } from '../base/errors.ts';
import { defineTask, type Job } from '../base/job.ts';
import { clamp, extent, interpolate, mean } from '../base/numbers.ts';
import { withHeap } from '../kernels/heap.ts';
import { applyAgc } from '../signal/gain.ts';
import { readSource, type TraceSource } from '../survey/trace-source.ts';
import { analysisSites, spreadOut, type AnalysisSite, type SiteOptions } from './analysis-sites.ts';
import { pickPanel, type VelocityPicks } from './pick-panel.ts';
import { addPanels, dominantPeriod, powerAt, scanVelocities, type VelocityPanel } from './semblance.ts';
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
  /** The slowest and fastest velocity to try, in m/s. */
  readonly range?: Range;
  readonly stretch?: number;
}

/** Stands in when the data show no velocity at all, in m/s. */
const NEUTRAL_VELOCITY = 2500;
const SAMPLES_PER_PERIOD = 6;
const AGC_PERIODS = 16;
/** Supergathers in the first scan, which tries every velocity. */
const SCOUTING_GATHERS = 6;
/** The second scan reaches these factors beyond the picks of the first, which may have missed deep events. */
const SLOWER_MARGIN = 1.35;
const FASTER_MARGIN = 2;
/** Periods from a site's own picks to the nearest that it takes from the trend. */
const BORROWING_GAP = 2;
/** Below this coherence, a band of this many dominant periods is tried too. */
const POOR_COHERENCE = 0.12;
const LOW_BAND_PERIODS = 3.5;
/** The share of the stack power that one function must keep, to serve for the whole survey. */
const SUFFICIENT_SHARE = 0.85;

interface ScanInput {
  readonly source: TraceSource;
  readonly gathers: readonly Int32Array[];
  readonly velocities: readonly number[];
  readonly period: number;
  readonly stretch?: number;
}

export const scanTask = defineTask('moveout/scan', ({ source, gathers, velocities, period, stretch }: ScanInput) =>
  withHeap(() => {
    const { time, survey } = source;
    const balanced = gathers.map((traces) => {
      const block = readSource(source, traces);
      applyAgc(block, (AGC_PERIODS * period) / time.interval);
      return { block, offsets: Float32Array.from(traces, (trace) => survey.offset[trace]) };
    });
    return scanVelocities(balanced, { time, velocities, window: period, stretch });
  }),
);

/** The dominant period of a source, in seconds, from a few traces all over the survey. */
export function periodOf(source: TraceSource): number {
  return withHeap(() => {
    const block = readSource(source, Int32Array.from(spreadOut(source.traces, 48)));
    // Strong ground roll and first breaks would otherwise speak for the whole trace.
    applyAgc(block, block.samples / 6);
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
function pickSite({ x, y }: AnalysisSite, panel: VelocityPanel, trend: VelocityPicks): PickedFunction {
  const own = pickPanel(panel, trend);
  const picks = own.times.map((time, k) => ({ time, velocity: own.velocities[k], semblance: own.semblances[k] }));
  const beyond = (end: (typeof picks)[number] | undefined, direction: 1 | -1): typeof picks => {
    if (!end) return [];
    const ratio = end.velocity / interpolate(trend.times, trend.velocities, end.time);
    return trend.times
      .map((time, k) => ({ time, velocity: ratio * trend.velocities[k], semblance: 0 }))
      .filter(({ time }) => direction * (time - end.time) > BORROWING_GAP * panel.window);
  };
  const all = [...beyond(picks.at(0), -1), ...picks, ...beyond(picks.at(-1), 1)];
  return {
    x,
    y,
    times: all.map(({ time }) => time),
    velocities: all.map(({ velocity }) => velocity),
    semblances: all.map(({ semblance }) => semblance),
    coherence: own.coherence,
  };
}

/** The power that the trend's velocities give the sites' events, as a share of what their own picks give them. */
function trendShare(picked: readonly PickedFunction[], panels: readonly VelocityPanel[], trend: VelocityPicks): number {
  let [withTrend, withOwn] = [0, 0];
  picked.forEach(({ times, velocities, semblances }, site) =>
    times.forEach((time, k) => {
      withTrend += semblances[k] * powerAt(panels[site], time, interpolate(trend.times, trend.velocities, time));
      withOwn += semblances[k] * powerAt(panels[site], time, velocities[k]);
    }),
  );
  return withOwn > 0 ? withTrend / withOwn : 1;
}

/** One band of the data, and where it is analysed. */
interface Analysis {
  readonly source: TraceSource;
  readonly period: number;
  readonly sites: readonly AnalysisSite[];
  readonly stretch?: number;
}

/** A panel for each set of gathers, all with the same trial velocities. */
async function scanSets(job: Job, analysis: Analysis, sets: Int32Array[][], range: Range): Promise<VelocityPanel[]> {
  const { source, period, stretch } = analysis;
  const offsets = sets.flat().flatMap((traces) => Array.from(traces, (trace) => source.survey.offset[trace]));
  const velocities = trialVelocities(offsets, source.time, period, range);
  const inputs = sets.map((gathers) => ({ source, gathers, velocities, period, stretch }));
  const panels: VelocityPanel[] = [];
  await job.each('Picking velocities', scanTask, inputs, (panel) => panels.push(panel));
  return panels;
}

/** Narrows the range of velocities, by trying them all on a few supergathers. */
async function scoutRange(job: Job, analysis: Analysis, limits: Range): Promise<Range> {
  const scouts = spreadOut(
    analysis.sites.flatMap((site) => site.gathers),
    SCOUTING_GATHERS,
  );
  const halves = [0, 1].map((half) => scouts.filter((_, k) => k % 2 === half));
  const { velocities } = pickPanel((await scanSets(job, analysis, halves, limits)).reduce(addPanels));
  const [slowest, fastest] = velocities.length ? extent(velocities) : limits;
  return [Math.max(limits[0], slowest / SLOWER_MARGIN), Math.min(limits[1], fastest * FASTER_MARGIN)];
}

async function pickBand(job: Job, analysis: Analysis, limits: Range): Promise<PickedVelocities> {
  const { sites, period } = analysis;
  const range = await scoutRange(job.part(0, 0.3), analysis, limits);
  const sets = sites.map((site) => site.gathers);
  const panels = await scanSets(job.part(0.3, 1), analysis, sets, range);
  const trend = panels.length ? pickPanel(panels.reduce(addPanels)) : undefined;
  if (!trend?.times.length) {
    const field = constantVelocity(clamp(NEUTRAL_VELOCITY, ...limits));
    return { field, trend: field, simplest: field, functions: [], coherence: 0, period };
  }
  const picked = sites.map((site, k) => pickSite(site, panels[k], trend));
  const overall = { x: mean(sites.map(({ x }) => x)), y: mean(sites.map(({ y }) => y)), ...trend };
  const found = picked.filter(({ times }) => times.length > 0);
  const functions = found.length ? found : [overall];
  const plain = ({ x, y, times, velocities }: VelocityFunction): VelocityFunction => ({ x, y, times, velocities });
  const coherence = found.length ? mean(picked.map((site) => site.coherence)) : trend.coherence;
  const [field, single] = [functions.map(plain), [plain(overall)]];
  const simplest = trendShare(picked, panels, trend) >= SUFFICIENT_SHARE ? single : field;
  return { field, trend: single, simplest, functions, coherence, period };
}

/**
 * Stacking velocities for a whole 2D or 3D survey, from a few supergathers at each of a bounded number of sites. One
 * scan over every velocity finds the range; a second, over that range, gives the survey's trend and each site's picks.
 */
export async function pickVelocities(
  job: Job,
  source: TraceSource,
  options: PickingOptions = {},
): Promise<PickedVelocities> {
  const { range = ANY_VELOCITY, stretch } = options;
  const sites = analysisSites(source, options);
  const pickAt = (part: Job, period: number): Promise<PickedVelocities> =>
    pickBand(part, { source: analysisSource(source, period), period, sites, stretch }, range);
  const full = await pickAt(job.part(0, 0.8), periodOf(source));
  if (full.coherence >= POOR_COHERENCE) return full;
  // Statics that scatter the dominant frequencies leave the lowest ones in line.
  const low = await pickAt(job.part(0.8, 1), LOW_BAND_PERIODS * full.period);
  return low.coherence > 2 * full.coherence ? low : full;
}

/** `pickVelocities` for a caller that would rather stop than go on with a made-up velocity. */
export async function requireVelocities(
  job: Job,
  source: TraceSource,
  options?: PickingOptions,
): Promise<PickedVelocities> {
  const picked = await pickVelocities(job, source, options);
  if (picked.functions.length > 0) return picked;
  throw new InputError(
    `No velocities could be picked from ${source.survey.files[0].path}: no hyperbola stands out of the noise. ` +
      'Check that it is prestack and that its geometry is right, or apply statics first.',
  );
}
