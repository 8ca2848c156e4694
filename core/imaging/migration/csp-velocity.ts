import { defineTask, type Job } from '../../base/job.ts';
import { interpolate, median } from '../../base/numbers.ts';
import { withHeap } from '../../kernels/heap.ts';
import { gatherChoices, offsetsOfBins } from '../../mapping/csp-gather.ts';
import { formGathers } from '../../mapping/gathers.ts';
import { velocityRange } from '../../mapping/plan.ts';
import { timeRelation, type TimeMapping } from '../../mapping/time-relations.ts';
import { pickPanel, type VelocityPicks } from '../../moveout/pick-panel.ts';
import { analysisSource, periodOf } from '../../moveout/pick-velocities.ts';
import { addPanels, scanVelocities, type VelocityPanel } from '../../moveout/semblance.ts';
import { trialVelocities } from '../../moveout/trial-velocities.ts';
import type { VelocityField } from '../../moveout/velocity-field.ts';
import { applyAgc } from '../../signal/gain.ts';
import type { TraceSource } from '../../survey/trace-source.ts';
import { planMigration, type MigrationChoices } from './plan.ts';
import { cspSites, type Site } from './sites.ts';

export interface CspAnalysisChoices extends MigrationChoices {
  readonly rounds: number;
  /** Metres between velocity functions. */
  readonly analysisSpacing?: number;
}

export interface CspVelocities {
  /** P velocities against P-P time. Those that the analysis started from, where it found no event at all. */
  readonly field: VelocityField;
  /** The last round's panel at the middle site and its picks, in the time and velocity of the gathers' hyperbolas. */
  readonly middle: { readonly site: Site; readonly panel: VelocityPanel; readonly picks: VelocityPicks };
}

interface SiteScan {
  readonly source: TraceSource;
  readonly mapping: TimeMapping;
  readonly site: Site;
  readonly velocities: readonly number[];
  readonly period: number;
}

const AGC_PERIODS = 16;
/** The scan reaches these factors beyond the starting velocities. Dip only ever raises a stacking velocity. */
const SCAN_RANGE = [0.6, 1.4] as const;
/** Knots of a smoothed function are this many periods apart. */
const KNOT_PERIODS = 5;

export const cspScanTask = defineTask('imaging/csp-scan', (scan: SiteScan): VelocityPanel =>
  withHeap(() => {
    const { source, mapping, velocities, period } = scan;
    const offsets = offsetsOfBins(mapping);
    const blocks = formGathers(source, mapping, timeRelation(source.survey, mapping), scan.site.places);
    for (const block of blocks) applyAgc(block, (AGC_PERIODS * period) / mapping.time.interval);
    const gathers = blocks.map((block) => ({ block, offsets }));
    return scanVelocities(gathers, { time: mapping.time, velocities, window: period });
  }),
);

/**
 * Each site's velocities as the median of its own and its nearest neighbours'. A migration gathers over a whole
 * aperture, so that one stray pick would cut a step into the image.
 */
function smoothAcross(sites: readonly Site[], picks: readonly VelocityPicks[], times: number[]): VelocityField {
  const picked = sites.map((site, k) => ({ site, ...picks[k] })).filter((pick) => pick.times.length > 0);
  return picked.map(({ site: { x, y } }) => {
    const distanceTo = ({ site }: { site: Site }): number => Math.hypot(site.x - x, site.y - y);
    const byDistance = picked.toSorted((a, b) => distanceTo(a) - distanceTo(b));
    const near = byDistance.filter((other) => distanceTo(other) <= 1.5 * distanceTo(byDistance[1] ?? other));
    const velocities = times.map((time) => median(near.map((pick) => interpolate(pick.times, pick.velocities, time))));
    return { x, y, times, velocities };
  });
}

/**
 * The loop of Li (1999), 5.3.4: form CSP gathers with the velocities so far, and pick new ones from their semblance.
 * Gathers depend little on the velocity that formed them, and their moveout does not depend on dip.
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
  const { aperture } = gatherChoices(source, true, choices);
  let field = start;
  for (let round = 0; ; round++) {
    const { mapping } = planMigration(source, field, { ...choices, aperture });
    const [slowest, fastest] = velocityRange(field).map((velocity, end) => share * velocity * SCAN_RANGE[end]);
    const velocities = trialVelocities(offsetsOfBins(mapping), mapping.time, period, [slowest, fastest]);
    const scans = sites.map((site) => ({ source, mapping, site, velocities, period }));
    const panels: VelocityPanel[] = [];
    const part = job.part(round / rounds, (round + 1) / rounds);
    await part.each('Picking CSP velocities', cspScanTask, scans, (panel) => panels.push(panel));
    const trend = pickPanel(panels.reduce(addPanels));
    const picks = panels.map((panel) => pickPanel(panel, trend.times.length ? trend : undefined));
    const knots = Math.ceil((mapping.time.samples * mapping.time.interval) / (KNOT_PERIODS * period));
    const times = Array.from({ length: knots + 1 }, (_, k) => mapping.time.start + k * KNOT_PERIODS * period);
    const found = smoothAcross(sites, picks, times).map((one) => ({
      ...one,
      times: one.times.map((time) => share * time),
      velocities: one.velocities.map((velocity) => velocity / share),
    }));
    if (found.length > 0) field = found;
    const middle = sites.length >> 1;
    if (round + 1 >= rounds)
      return { field, middle: { site: sites[middle], panel: panels[middle], picks: picks[middle] } };
  }
}
