// A delay time is not a static. Under weathering of velocity w on rock of velocity v, the static is smaller by
// sqrt((v - w) / (v + w)), and head waves alone cannot tell w.
import { median } from '../../base/numbers.ts';
import type { WeatheringEvidence } from '../model.ts';
import { LEAST_CONTRAST } from './branches.ts';
import type { LayeredFit } from './layered-fit.ts';
import { DIRECT } from './layers.ts';

export interface Weathering {
  /** In m/s. */
  readonly velocity: number;
  readonly from: WeatheringEvidence;
}

/** One standard deviation of the velocity, as a share of it. Even a given one changes along the ground. */
export const WEATHERING_DOUBT: Record<WeatheringEvidence, number> = {
  given: 0.1,
  upholes: 0.15,
  'direct arrivals': 0.15,
  reflections: 0.2,
  assumed: 0.4,
};
/** Of the first refractor's velocity. */
const ASSUMED_SHARE = 1 / 3;
const LEAST_DIRECT_PICKS = 6;

/** From one hole's depth and time, and the delay of the weathering there; all of the hole may lie inside it. */
export function velocityFromUphole(depth: number, uphole: number, delay: number, rock: number): number {
  const inside = depth / uphole;
  if (inside >= rock) return NaN;
  if (delay >= depth * Math.sqrt(inside ** -2 - rock ** -2)) return inside;
  return Math.min(inside, velocityFromRatio((uphole - depth / rock) / delay, rock));
}

/** From the ratio of static to delay. */
export function velocityFromRatio(ratio: number, rock: number): number {
  return ratio > 0 && ratio < 1 ? (rock * (1 - ratio ** 2)) / (1 + ratio ** 2) : NaN;
}

function fromUpholes({ layers }: LayeredFit, upholes: Float64Array): number {
  const { depth } = layers.site;
  const holes = Array.from(upholes.keys()).filter((source) => upholes[source] > 0 && depth[source] > 0);
  const velocities = holes
    .map((source) => {
      const [slow, fast] = [layers.slowness[0][source], layers.slowness[1][source]];
      const delay = layers.values[layers.thicknessAt(0, source)] * Math.sqrt(slow ** 2 - fast ** 2);
      return velocityFromUphole(depth[source], upholes[source], delay, 1 / fast);
    })
    .filter(Number.isFinite);
  return 2 * velocities.length > holes.length ? median(velocities) : NaN;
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

/** The best evidence that a fit has of its weathering's velocity. `upholes` are in seconds, and 0 where there is none. */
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
