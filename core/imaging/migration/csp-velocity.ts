import type { Job } from '../../base/job.ts';
import { dot, extent, interpolate, mean, sum } from '../../base/numbers.ts';
import { halfOffsetShare } from '../../mapping/mapping.ts';
import { profileSampler } from '../../mapping/time-relations.ts';
import { spreadOut } from '../../moveout/analysis-sites.ts';
import { hasGammas } from '../../moveout/converted-waves.ts';
import { pickPanel, type VelocityPicks } from '../../moveout/pick-panel.ts';
import { analysisSource, periodOf } from '../../moveout/pick-velocities.ts';
import { sumOfPanels, type VelocityPanel } from '../../moveout/semblance.ts';
import { trialVelocities } from '../../moveout/trial-velocities.ts';
import type { VelocityField, VelocityFunction } from '../../moveout/velocity-field.ts';
import { endTime } from '../../signal/time-axis.ts';
import type { TraceSource } from '../../survey/traces/trace-source.ts';
import { startingVelocity, type VelocityInput } from './choices.ts';
import { cspScanTask, offsetClasses, storeBalanced } from './csp-semblance.ts';
import { fitField } from './fit-field.ts';
import { planMigration, type MigrationChoices } from './plan.ts';
import { bothDirections, gammasFrom } from './shear.ts';
import { cspSites, usualSpacing, type Site } from './sites.ts';

export interface CspAnalysisChoices extends MigrationChoices {
  readonly rounds: number;
  /** Metres between velocity functions. */
  readonly analysisSpacing?: number;
  /** Draws the field onto the ridges of semblance. Statics do better without, since it would follow their errors. */
  readonly fitted?: boolean;
}

export interface CspVelocities {
  /** P velocities against P-P time. Those that the analysis started from, where it found no event at all. */
  readonly field: VelocityField;
  /**
   * The last round's panel at the middle site and its function, in the time and velocity of the gathers' hyperbolas.
   */
  readonly middle: { readonly site: Site; readonly panel: VelocityPanel; readonly picks?: VelocityFunction };
}

/** The scan reaches these factors beyond the starting velocities. Dip only ever raises a stacking velocity. */
const SCAN_RANGE = [0.65, 1.3] as const;
/** Knots of a smoothed function are this many periods apart. */
const KNOT_PERIODS = 2;
/** Degrees. Steeper rays add more cost and stretch than they add to the measure. */
const ANALYSIS_DIP_LIMIT = 60;

/** Picks count over about this many periods, and this share of the distance to the next site. */
const SMOOTHING = { periods: 4, sites: 0.8 };
/** The trend counts as much as a pick of this semblance, and so takes over far from any. */
const TREND_WEIGHT = 0.05;

/** A function at the given times, averaged over about `duration` seconds each way. */
function smoothFunction(picks: VelocityPicks, times: readonly number[], duration: number): number[] {
  const values = times.map((time) => interpolate(picks.times, picks.velocities, time));
  return times.map((time) => {
    const weights = times.map((other) => Math.exp(-(((other - time) / duration) ** 2)));
    return dot(weights, values) / sum(weights);
  });
}

/**
 * Picks the panels, and gives each site the survey's trend, scaled as the picks around it depart from that. With it
 * come the times of the trend's first and last picks. Undefined when nothing was picked.
 */
function pickField(
  sites: readonly Site[],
  panels: readonly VelocityPanel[],
  times: number[],
): { field: VelocityField; span: [number, number] } | undefined {
  const overall = pickPanel(sumOfPanels(panels));
  const picks = panels.map((panel) => pickPanel(panel, overall.times.length ? overall : undefined));
  const trend = overall.times.length ? overall : picks.toSorted((a, b) => b.coherence - a.coherence)[0];
  if (trend.times.length === 0) return undefined;
  const duration = SMOOTHING.periods * panels[0].window;
  const smoothed = smoothFunction(trend, times, 2 * duration);
  const trendAt = (time: number): number => interpolate(times, smoothed, time);
  const field = sites.map(({ x, y }) => {
    const distances = sites.map((site) => Math.hypot(site.x - x, site.y - y));
    const length = SMOOTHING.sites * Math.min(...distances.filter((distance) => distance > 0));
    const velocities = times.map((time) => {
      let [departure, total] = [0, TREND_WEIGHT];
      picks.forEach((pick, site) =>
        pick.times.forEach((at, k) => {
          const weight =
            pick.semblances[k] * Math.exp(-(((at - time) / duration) ** 2) - (distances[site] / length) ** 2);
          departure += weight * Math.log(pick.velocities[k] / trendAt(at));
          total += weight;
        }),
      );
      return trendAt(time) * Math.exp(departure / total);
    });
    return { x, y, times, velocities };
  });
  return { field, span: extent(trend.times) };
}

/**
 * The loop of Li (1999), 5.3.4: form CSP gathers with the velocities so far, and pick new ones from their semblance.
 * Gathers depend little on the velocity that formed them, and their moveout does not depend on dip. A start
 * that has Vp/Vs keeps its P velocities, and the picks give the S velocities instead.
 */
export async function analyseCspVelocities(
  job: Job,
  fullSource: TraceSource,
  start: VelocityField,
  choices: CspAnalysisChoices,
): Promise<CspVelocities> {
  const { gamma = 1, rounds } = choices;
  const period = periodOf(fullSource);
  const source = analysisSource(fullSource, period);
  const sites = cspSites(source, gamma, choices.analysisSpacing);
  // A hyperbola's velocity is this share of the P velocity, and P-P time this share of its time.
  const share = 2 / (1 + gamma);
  const halves = gamma === 1 ? [source] : bothDirections(source);
  const classSets = halves.map((half) => offsetClasses(half));
  const offsets = spreadOut(source.traces, 2000).map(
    (trace) => 2 * halfOffsetShare(gamma) * source.survey.offset[trace],
  );
  const dipLimit = Math.min(choices.dipLimit ?? 90, ANALYSIS_DIP_LIMIT);
  // Statics analyse in every pass, and each store would stay until the job ends.
  const balanced = choices.fitted ? await storeBalanced(job.part(0, 0), source, period) : undefined;
  let field = start;
  for (let round = 0; ; round++) {
    const migration = planMigration(source, field, { ...choices, dipLimit });
    const { time } = migration;
    const profileAt = profileSampler(field, gamma, time);
    const [slowest, fastest] = extent(sites.flatMap((site) => [...profileAt(site).velocities])).map(
      (velocity, end) => velocity * SCAN_RANGE[end],
    );
    const velocities = trialVelocities(offsets, time, period, [slowest, fastest]);
    const scans = classSets.flatMap((classes) =>
      sites.map(({ places }) => ({ migration, classes, places, velocities, period, balanced })),
    );
    const panels = halves.map((): VelocityPanel[] => []);
    const part = job.part(round / rounds, (round + 1) / rounds);
    await part.each('Picking CSP velocities', cspScanTask, scans, (panel, scan) =>
      panels[Math.floor(scan / sites.length)].push(panel),
    );
    const knots = Math.ceil(endTime(time) / (KNOT_PERIODS * period));
    const times = Array.from({ length: knots + 1 }, (_, k) => k * KNOT_PERIODS * period);
    const found = panels.flatMap((half) => {
      const rough = pickField(sites, half, times);
      if (!rough || !choices.fitted) return rough ?? [];
      return { ...rough, field: fitField(rough.field, half, usualSpacing(source)) };
    });
    const picked = found.at(0)?.field.map((one, site) => ({
      ...one,
      velocities: times.map((_, k) => mean(found.map((half) => half.field[site].velocities[k]))),
    }));
    if (picked && gamma !== 1 && hasGammas(start))
      field = gammasFrom(picked, extent(found.flatMap(({ span }) => span)), field, start);
    else if (picked) {
      const own = times.map((knot) => share * knot);
      field = picked.map((one) => ({
        ...one,
        times: own,
        velocities: one.velocities.map((velocity) => velocity / share),
      }));
    }
    const middle = sites.length >> 1;
    if (round + 1 >= rounds)
      return {
        field,
        middle: {
          site: sites[middle],
          panel: sumOfPanels(panels.map((half) => half[middle])),
          picks: picked?.[middle],
        },
      };
  }
}

/** Migration velocities, from any that are known or else from stacking velocities. */
export async function pickOnCspGathers(
  job: Job,
  input: VelocityInput,
  choices: CspAnalysisChoices,
): Promise<CspVelocities> {
  const start = await startingVelocity(job.part(0, 0.2), input, choices.gamma ?? 1);
  const picks = await analyseCspVelocities(job.part(0.2, 1), input.source, start, { ...choices, fitted: true });
  if (picks.field === start) job.warn('No event stood out on the CSP gathers, so the starting velocities were kept.');
  return picks;
}
