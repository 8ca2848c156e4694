import { sharedFilter } from '../../base/arrays.ts';
import type { Job } from '../../base/job.ts';
import { counted, grouped } from '../../base/wording.ts';
import type { NearSurface } from '../model.ts';
import { pairsOf } from '../pairs.ts';
import { meanCurve, whyNotFirstArrivals } from '../refraction/branches.ts';
import { chooseFit } from './choose.ts';
import { misplacedStations, moveToApparentPosition } from './faults.ts';
import { offsetClasses } from './offset-classes.ts';
import { modelOf } from './result.ts';
import { fittingSample } from './sample.ts';
import { observationsOf, siteOf, type FitOrder } from './site.ts';

const ROUNDS = { last: 2, moving: 5 };
/** The share of a period by which picks may typically miss the model, and still be trusted. */
const WORST_MISFIT = 0.2;
const LEAST_PICKS_PER_STATION = 2;
const JUDGING_PICKS = 200;

/** How many traces have picks that count, those to fit, and more to judge each station by. */
function samplesOf({ geometry, picks, traces, refractorOffsets }: FitOrder): {
  count: number;
  traces: Int32Array;
  judged: Int32Array;
} {
  const ranges = refractorOffsets ? pairsOf(refractorOffsets, '-')! : [[Infinity, Infinity]];
  const isWanted = (offset: number): boolean =>
    offset < ranges[0][0] || ranges.some(([from, to]) => offset >= from && offset <= to);
  const picked = sharedFilter(
    traces,
    (trace) => Number.isFinite(picks.times[trace]) && picks.quality[trace] > 0 && isWanted(geometry.offset[trace]),
  );
  return {
    count: picked.length,
    traces: fittingSample(geometry, picked),
    judged: fittingSample(geometry, picked, JUDGING_PICKS),
  };
}

/** The near surface that the picks show, or the reason why they show none. */
export async function fitPicks(job: Job, order: FitOrder): Promise<NearSurface | string> {
  const { geometry, picks } = order;
  const { count, traces, judged } = samplesOf(order);
  const stations = geometry.stations.source.count + geometry.stations.receiver.count;
  if (count < LEAST_PICKS_PER_STATION * stations) {
    return `there are only ${counted(count, 'pick')} for ${grouped(stations)} stations`;
  }
  const site = siteOf(order, offsetClasses(geometry, traces));
  const observations = observationsOf(order, traces, site);
  // From a buried charge even the nearest arrival has some way to go.
  const curve = meanCurve(
    Float32Array.from(traces, (trace, pick) =>
      Math.hypot(geometry.offset[trace], site.depth[observations.source[pick]]),
    ),
    observations.times,
  );
  const objection = whyNotFirstArrivals(curve);
  if (objection) return objection;
  const { fit, why, rival } = await chooseFit(job.part(0, 0), order, site, observations, curve);
  if (typeof fit === 'string') return fit;
  await fit.improve(job.part(0.5, 0.5), 1);
  const moved = misplacedStations(fit);
  const rounds = moved.length ? ROUNDS.moving : ROUNDS.last;
  for (let round = 0; round < rounds; round++) {
    const done = 0.6 + (0.3 * round) / rounds;
    for (const place of moved) moveToApparentPosition(fit, geometry, place);
    if (moved.length) await fit.compare(job.part(done, done));
    await fit.improve(job.part(done, done), 1);
  }
  if (!(fit.misfit < WORST_MISFIT * picks.period)) {
    return `no model fits the picks, which miss the best by ${(1000 * fit.misfit).toFixed(1)} ms`;
  }
  if (!fit.isConverged)
    job.warn('The fit to the first breaks stopped before it had settled. Its longest wavelengths may be off.');
  return { ...(await modelOf(job.part(0.9, 1), fit, { ...order, judged, moved, rival })), choice: why };
}
