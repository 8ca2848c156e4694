import { mean } from '../../base/numbers.ts';
import type { StationNetwork } from './station-network.ts';
import { robustWeight } from '../../inversion/robust.ts';
import type { WeatheringEvidence } from '../model.ts';
import { INDEPENDENT_PICKS, type PickFit } from './pick-fit.ts';

/** The share by which a refractor's velocity is likely to change from one node of the coarse grid to the next. */
export const VELOCITY_STEP = 0.02;
/** One standard deviation of the weathering's velocity, as a share of it. Even a given one changes along the ground. */
const WEATHERING_DOUBT: Record<WeatheringEvidence, number> = {
  given: 0.1,
  upholes: 0.15,
  'direct arrivals': 0.15,
  reflections: 0.2,
  assumed: 0.4,
};

/**
 * Head waves cross the base of the weathering to one side of a station, and average over a wavelength of it. Vertical
 * rays do neither. What goes unseen is about this many times the usual azimuthal term, which has the same cause, and at
 * most this share of the delay's change from one station to the next.
 */
const UNSEEN = { azimuthalTerms: 1.4, step: 0.5 };

/** Lowers each value, in place, to a neighbour's plus `perMetre` times the way there. */
function spreadLeast({ links }: StationNetwork, values: Float64Array, perMetre: number): Float64Array {
  const bothWays = [...links, ...links.toReversed()];
  for (let changed = true; changed;) {
    changed = false;
    for (const { one, other, length } of bothWays) {
      const [low, high] = values[one] < values[other] ? [one, other] : [other, one];
      if (!(values[low] + perMetre * length < values[high])) continue;
      values[high] = values[low] + perMetre * length;
      changed = true;
    }
  }
  return values;
}

/** Of each place's delay: from the scatter of its own picks, or where that is more, from its neighbours'. */
function pickVariances(fit: PickFit): Float64Array {
  const { ground } = fit.site;
  const [counts, information] = [new Float64Array(ground.count), new Float64Array(ground.count)];
  fit.misfits.forEach((misfit, pick) => {
    if (fit.isDirect(pick)) return;
    const trust = fit.picks.quality[pick] * robustWeight(misfit / fit.scatter[pick]) ** 2;
    for (const place of [fit.picks.source[pick], fit.picks.receiver[pick]]) {
      counts[place]++;
      information[place] += trust / fit.scatter[pick] ** 2;
    }
  });
  const variances = information.map((total, place) => Math.max(1, counts[place] / INDEPENDENT_PICKS) / total);
  return spreadLeast(ground, variances, fit.roughness ** 2);
}

/** Past the last shot or receiver, waves come from one side only, and a change of velocity is a ramp of delays. */
function rampVariances({ site, deepestVelocity }: PickFit): Float64Array {
  const { ground, coarseGrid } = site;
  const toSide = (sources: boolean): Float64Array =>
    spreadLeast(
      ground,
      ground.x.map((_, place) => (place < ground.sources === sources ? 0 : Infinity)),
      1,
    );
  const [toSource, toReceiver] = [toSide(true), toSide(false)];
  const step = VELOCITY_STEP / deepestVelocity;
  return toSource.map((distance, place) => (step ** 2 * (distance + toReceiver[place]) ** 3) / (3 * coarseGrid.cell));
}

/**
 * One standard deviation of each place's static, in seconds, apart from a constant. It joins what the picks leave open,
 * what head waves cannot see, and the effect of a weathering velocity that is wrong, as a whole and from place to
 * place.
 */
export function staticsUncertainty(fit: PickFit, statics: Float64Array): Float64Array {
  const [{ velocity: w, from }, v] = [fit.weathering, fit.rockVelocity];
  const sensitivity = (fit.doubtShare * WEATHERING_DOUBT[from] * v * w) / (v * v - w * w);
  const step = fit.roughness * Math.sqrt(fit.site.ground.spacing);
  const unseen = Math.min((UNSEEN.azimuthalTerms * fit.azimuthalSize) / v, UNSEEN.step * step) ** 2;
  const [picks, ramps, level] = [pickVariances(fit), rampVariances(fit), mean(statics)];
  const usual = mean(statics.map((_, place) => fit.verticalDelay(place, v)));
  return statics.map((value, place) =>
    Math.sqrt(
      picks[place] +
        ((v - w) / (v + w)) * ramps[place] +
        unseen +
        (sensitivity * Math.hypot(value - level, usual)) ** 2,
    ),
  );
}
