// A delay time is not a static. Under weathering of velocity w on rock of velocity v, the static is smaller by
// sqrt((v - w) / (v + w)), and head waves alone cannot tell w.
import { dot, mean, median, rms } from '../../base/numbers.ts';
import type { Weathering } from '../model.ts';
import { ASSUMED_SHARE, LEAST_CONTRAST } from './branches.ts';
import type { LayeredFit } from './layered-fit.ts';
import { DIRECT } from './layers.ts';

const LEAST_DIRECT_PICKS = 6;
const LEAST_HOLES = 6;
/** Uphole times come in whole ms, and picks may be late by this share of a period. */
const UPHOLE_STEP = 0.001;
const PICK_BIAS = 0.2;

/** From the ratio of static to delay. */
export function velocityFromRatio(ratio: number, rock: number): number {
  return ratio > 0 && ratio < 1 ? (rock * (1 - ratio ** 2)) / (1 + ratio ** 2) : NaN;
}

/**
 * Holes that end inside the weathering give its velocity at once. Deeper ones give its static, and so the ratio to its
 * delay: from their sizes, which a bias of the picks upsets, and from how they vary together, which it does not.
 */
function fromUpholes({ layers, picks }: LayeredFit, upholes: Float64Array): number {
  const rock = layers.meanVelocity(1);
  const holes = Array.from(upholes, (uphole, source) => {
    const [depth, slow, fast] = [layers.site.depth[source], layers.slowness[0][source], layers.slowness[1][source]];
    const delay = layers.values[layers.thicknessAt(0, source)] * Math.sqrt(slow ** 2 - fast ** 2);
    const isInside = delay >= Math.sqrt(uphole ** 2 - (depth * fast) ** 2);
    return { velocity: depth / uphole, delay, isInside, excess: uphole - depth * fast };
  }).filter(({ velocity }) => velocity > 0 && velocity < rock);
  const [inside, under] = [true, false].map((wanted) => holes.filter(({ isInside }) => isInside === wanted));
  if (inside.length >= under.length) return median(inside.map(({ velocity }) => velocity));

  const [delay, excess] = [mean(under.map((hole) => hole.delay)), mean(under.map((hole) => hole.excess))];
  const [delays, excesses] = [under.map((hole) => hole.delay - delay), under.map((hole) => hole.excess - excess)];
  const slope = dot(delays, excesses) / dot(delays, delays);
  const scatter = rms(excesses.map((value, k) => value - slope * delays[k]));
  const slopeWeight = under.length < LEAST_HOLES ? 0 : dot(delays, delays) / (scatter ** 2 + UPHOLE_STEP ** 2);
  const sizeWeight = (delay / (PICK_BIAS * picks.period)) ** 2;
  const ratio = ((slope || 0) * slopeWeight + (excess / delay) * sizeWeight) / (slopeWeight + sizeWeight);
  return Math.min(velocityFromRatio(ratio, rock), median(under.map(({ velocity }) => velocity)));
}

/** Only picks that come well before the head wave would are direct for sure. */
function fromDirectArrivals({ layers, picks, waves, misfits, scatter }: LayeredFit): number {
  let sure = 0;
  for (let pick = 0; pick < waves.length; pick++) {
    if (waves[pick] !== 0 || Math.abs(misfits[pick]) > 2 * scatter[pick]) continue;
    const lead = layers.timeOf(1, picks.source[pick], picks.receiver[pick]) - picks.times[pick];
    if (lead > picks.period / 6) sure++;
  }
  return sure >= Math.max(LEAST_DIRECT_PICKS, layers.site.ground.sources / 10) ? 1 / layers.values[DIRECT] : NaN;
}

/**
 * The best evidence that a fit has of its weathering's velocity. `upholes` are in seconds, and 0 where there is none.
 */
export function weatheringOf(fit: LayeredFit, upholes: Float64Array): Weathering {
  const rock = fit.layers.meanVelocity(1);
  const measured: Weathering[] = [
    { from: 'upholes', velocity: fromUpholes(fit, upholes) },
    { from: 'direct arrivals', velocity: fromDirectArrivals(fit) },
  ];
  const assumed = Math.min(ASSUMED_SHARE * rock, 1 / Math.abs(fit.layers.values[DIRECT]));
  return (
    measured.find(({ velocity }) => velocity > 0 && velocity * LEAST_CONTRAST < rock) ?? {
      from: 'assumed',
      velocity: assumed,
    }
  );
}
