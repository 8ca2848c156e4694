// The choice of a method, by picks that none of them has seen.
import { InputError } from '../../base/errors.ts';
import type { Job } from '../../base/job.ts';
import { mean, median, quantile } from '../../base/numbers.ts';
import { flagOf } from '../../base/parameters.ts';
import { createRandom } from '../../base/random.ts';
import { fixed, grouped } from '../../base/wording.ts';
import { METHODS } from '../methods.ts';
import { NEAR_SURFACE_METHODS, type MethodName } from '../model.ts';
import type { CurvePoint } from '../refraction/branches.ts';
import type { PickFit } from './pick-fit.ts';
import { observationsOf, type FitOrder, type Observations, type Site } from './site.ts';

const HELD_OUT_SHARE = 0.1;
/** A rival is tried on the middle of a large survey, with about this many picks. */
const TRIAL_PICKS = 20_000;
/**
 * In periods. No pick counts as missing by more, and a method that misses by less than the least leaves nothing to
 * gain.
 */
const MISS = { most: 0.25, least: 0.02 };
/** A rival must cut the miss to this share. */
const CLEARLY_BETTER = 0.9;

export interface Choice {
  readonly fit: PickFit | string;
  readonly why?: string;
  /** Another fit to all the picks, and from 0 to 1 how nearly it predicts them as well. */
  readonly rival?: { readonly fit: PickFit; readonly standing: number };
}

/** The method that was asked for, by name or by one of its parameters. */
function askedFor(order: FitOrder): MethodName | undefined {
  const given = (name: MethodName): string | undefined =>
    METHODS[name].parameters.find((key) => order[key] !== undefined);
  const named = order.nearSurface === 'auto' ? undefined : order.nearSurface;
  const asked = named ?? NEAR_SURFACE_METHODS.findLast(given);
  const stray = NEAR_SURFACE_METHODS.find((name) => name !== asked && given(name) && given(name) !== 'weathering');
  if (!stray) return asked;
  throw new InputError(
    `${flagOf(given(stray)!)} is for ${stray}, not for ${asked}. Leave it out, or change --near-surface.`,
  );
}

/** The traces of the shots that stand nearest the middle of the survey. */
function middleOf({ ground: { along, across, sources } }: Site, { traces, source }: Observations): Int32Array {
  const [u, v] = [along, across].map((values) => median(values.subarray(0, sources)));
  const distances = Float64Array.from(source, (place) => Math.hypot(along[place] - u, across[place] - v));
  const reach = quantile(distances, TRIAL_PICKS / traces.length);
  return traces.filter((_, pick) => distances[pick] <= reach);
}

export async function chooseFit(
  job: Job,
  order: FitOrder,
  site: Site,
  picks: Observations,
  curve: CurvePoint[],
): Promise<Choice> {
  const fitBy = (name: MethodName, own = picks): Promise<PickFit | string> =>
    METHODS[name].fit(job, order, site, own, curve);
  const asked = askedFor(order);
  if (asked) return { fit: await fitBy(asked) };

  const trial = picks.traces.length > 2 * TRIAL_PICKS ? observationsOf(order, middleOf(site, picks), site) : picks;
  // The lot goes by the stations, so that the order of the traces does not matter.
  const isHeldOut = (pick: number): boolean =>
    createRandom(trial.source[pick], trial.receiver[pick]).uniform() < HELD_OUT_SHARE;
  const heldOut = new Set(trial.traces.filter((_, pick) => isHeldOut(pick)));
  const weigh = (qualityOf: (trace: number) => number): void => {
    for (const { traces, quality } of [picks, trial])
      traces.forEach((trace, pick) => heldOut.has(trace) && (quality[pick] = qualityOf(trace)));
  };
  const missOf = (fit: PickFit | string): number => {
    if (typeof fit === 'string') return Infinity;
    const misses = fit.misfits.filter((_, pick) => heldOut.has(fit.picks.traces[pick]));
    return mean(misses.map((miss) => Math.min(Math.abs(miss), MISS.most * picks.period)));
  };

  weigh(() => 0);
  const [simplest, ...rivals] = NEAR_SURFACE_METHODS;
  const first = await fitBy(simplest);
  const tried = [{ name: simplest as MethodName, fit: first, miss: missOf(first) }];
  let best = tried[0];
  for (const name of best.miss > MISS.least * picks.period ? rivals : []) {
    const fit = await fitBy(name, trial);
    const attempt = { name, fit, miss: missOf(fit) };
    tried.push(attempt);
    if (attempt.miss < CLEARLY_BETTER * best.miss) best = attempt;
  }
  weigh((trace) => order.picks.quality[trace]);

  const figures = tried.map(({ name, fit, miss }) =>
    typeof fit === 'string'
      ? `${name} could not be fitted, as ${fit}`
      : `${name} missed them by ${fixed(1000 * miss, 2)} ms`,
  );
  const second = tried.filter((each) => each !== best).sort((a, b) => a.miss - b.miss)[0];
  const verdict =
    best.name !== simplest
      ? `so ${best.name} is used`
      : `so ${simplest} are ${!second ? 'all that is needed' : second.miss < best.miss ? 'kept, as the simpler model' : 'used'}`;
  return {
    rival:
      trial === picks && typeof second?.fit === 'object'
        ? { fit: second.fit, standing: Math.min(1, best.miss / second.miss) ** 2 }
        : undefined,
    fit: best.name === simplest || trial === picks ? best.fit : await fitBy(best.name),
    why: `With ${grouped(heldOut.size)} picks held out, ${figures.join(' and ')}, ${verdict}.`,
  };
}
