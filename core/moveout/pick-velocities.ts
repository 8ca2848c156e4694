import { defineTask, type Job } from '../base/job.ts';
import { clamp, extent, mean } from '../base/numbers.ts';
import { withHeap } from '../kernels/heap.ts';
import { applyAgc } from '../signal/gain.ts';
import { readSource, type TraceSource } from '../survey/trace-source.ts';
import { analysisSites, spreadOut, type AnalysisSite, type SiteOptions } from './analysis-sites.ts';
import { pickPanel, type VelocityPicks } from './pick-panel.ts';
import { addPanels, dominantPeriod, scanVelocities, type VelocityPanel } from './semblance.ts';
import { ANY_VELOCITY, trialVelocities } from './trial-velocities.ts';
import { constantVelocity, type VelocityField, type VelocityFunction } from './velocity-field.ts';

export interface PickedFunction extends VelocityFunction, VelocityPicks {}

export interface PickedVelocities {
  /** Always usable. Where nothing could be picked it is one constant velocity, and `coherence` is 0. */
  readonly field: VelocityField;
  /** One function for the whole survey, from the sum of all panels. */
  readonly trend: VelocityField;
  /** The functions of `field`, each with the semblance of its picks. */
  readonly functions: readonly PickedFunction[];
  /** Mean semblance at the picks, over all places analysed: near 1 for clean hyperbolas, and 0 for noise. */
  readonly coherence: number;
  /** The dominant period of the data, in seconds. */
  readonly period: number;
}

export interface PickingOptions extends SiteOptions {
  /** The slowest and fastest velocity to try, in m/s. */
  readonly range?: readonly [number, number];
  readonly stretch?: number;
}

/** Stands in when the data show no velocity at all, in m/s. */
const NEUTRAL_VELOCITY = 2500;
const SAMPLES_PER_PERIOD = 6;
const AGC_PERIODS = 16;
/** Supergathers in the first scan, which tries every velocity. */
const SCOUTING_GATHERS = 6;
/** The second scan reaches this factor beyond the picks of the first. */
const RANGE_MARGIN = 1.35;

interface ScanInput {
  readonly source: TraceSource;
  readonly gathers: readonly Int32Array[];
  readonly velocities: readonly number[];
  readonly period: number;
  readonly stretch?: number;
}

export const scanTask = defineTask('scan velocities', ({ source, gathers, velocities, period, stretch }: ScanInput) =>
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

/** A site's own picks, or none where they are too few to say more than the trend does. */
function pickSite({ x, y }: AnalysisSite, panel: VelocityPanel, trend: VelocityPicks): PickedFunction {
  const picks = pickPanel(panel, trend);
  if (picks.times.length === 0) return { x, y, ...picks };
  // Above and below its own events, a site follows the trend.
  const reach = 6 * panel.window;
  const borrow = (wanted: (time: number) => boolean, key: 'times' | 'velocities' | 'semblances'): number[] =>
    trend[key].filter((_, k) => wanted(trend.times[k]));
  const extended = (key: 'times' | 'velocities' | 'semblances'): number[] => [
    ...borrow((time) => time < Math.min(0.7 * picks.times[0], picks.times[0] - reach), key),
    ...picks[key],
    ...borrow((time) => time > Math.max(1.4 * picks.times.at(-1)!, picks.times.at(-1)! + reach), key),
  ];
  return {
    x,
    y,
    ...picks,
    times: extended('times'),
    velocities: extended('velocities'),
    semblances: extended('semblances'),
  };
}

/**
 * Stacking velocities for a whole 2D or 3D survey, from a few supergathers at each of a bounded number of sites. One
 * scan over every velocity finds the range; a second, over that range, gives the survey's trend and each site's picks.
 */
export async function pickVelocities(
  job: Job,
  fullSource: TraceSource,
  options: PickingOptions = {},
): Promise<PickedVelocities> {
  const period = periodOf(fullSource);
  const source = analysisSource(fullSource, period);
  const sites = analysisSites(source, options);
  const scouts = spreadOut(
    sites.flatMap((site) => site.gathers),
    SCOUTING_GATHERS,
  );
  const offsets = scouts.flatMap((traces) => Array.from(traces, (trace) => source.survey.offset[trace]));
  const scan = async (part: Job, sets: Int32Array[][], range: readonly [number, number]): Promise<VelocityPanel[]> => {
    const velocities = trialVelocities(offsets, source.time, period, range);
    const inputs = sets.map((gathers) => ({ source, gathers, velocities, period, stretch: options.stretch }));
    const panels: VelocityPanel[] = [];
    await part.each('Picking velocities', scanTask, inputs, (panel) => panels.push(panel));
    return panels;
  };

  const limits = options.range ?? ANY_VELOCITY;
  const halves = [0, 1].map((half) => scouts.filter((_, k) => k % 2 === half));
  const scouted = pickPanel((await scan(job.part(0, 0.3), halves, limits)).reduce(addPanels));
  const [slowest, fastest] = scouted.times.length ? extent(scouted.velocities) : limits;
  const range = [Math.max(limits[0], slowest / RANGE_MARGIN), Math.min(limits[1], fastest * RANGE_MARGIN)] as const;
  const sets = sites.map((site) => site.gathers);
  const panels = await scan(job.part(0.3, 1), sets, range);
  const trend = panels.length ? pickPanel(panels.reduce(addPanels)) : scouted;
  if (trend.times.length === 0) {
    const field = constantVelocity(clamp(NEUTRAL_VELOCITY, ...limits));
    return { field, trend: field, functions: [], coherence: 0, period };
  }

  const picked = sites.map((site, k) => pickSite(site, panels[k], trend));
  const overall = { x: mean(sites.map(({ x }) => x)), y: mean(sites.map(({ y }) => y)), ...trend };
  const found = picked.filter(({ times }) => times.length > 0);
  const functions = found.length ? found : [overall];
  const plain = ({ x, y, times, velocities }: VelocityFunction): VelocityFunction => ({ x, y, times, velocities });
  const coherence = found.length ? mean(picked.map((site) => site.coherence)) : trend.coherence;
  return { field: functions.map(plain), trend: [plain(overall)], functions, coherence, period };
}
