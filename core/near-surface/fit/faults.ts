// What first breaks reveal of the field work: the few shots and stations whose terms stand far out from the rest.
import type { Geometry } from '../../survey/survey.ts';
import { robustSize, robustWeight } from '../../inversion/robust.ts';
import type { MistimedShot } from '../model.ts';
import { mapPosition } from './station-network.ts';
import type { PickFit } from './pick-fit.ts';

/** A fault is this many times the usual size of its term, and this share of a period. */
const STANDS_OUT = 5;
const LEAST_PERIODS = 0.12;
/** And a station is moved by no less than this share of the stations' spacing. */
const LEAST_SPACINGS = 0.6;
/** Good picks that a station needs to be judged, and on each side for its place to be told from its delay. */
const LEAST_PICKS = 3;

/** How far a shot's whole delay usually lies from that of the ground beside it, in seconds. */
function usualDeparture(fit: PickFit): number {
  const { links, count } = fit.site.ground;
  const delays = fit.site.depth.map((_, place) => fit.delayAt(place));
  const [totals, weights] = [new Float64Array(count), new Float64Array(count)];
  for (const { one, other, length } of links) {
    const step = (delays[one] - delays[other]) / length;
    totals[one] += step;
    totals[other] -= step;
    for (const place of [one, other]) weights[place] += 1 / length;
  }
  return robustSize(fit.shotTimes.map((time, source) => time + totals[source] / weights[source]));
}

/** The shots whose own time stands out. It is `sure` where a good part of their picks fit with it. */
export function outlyingShots(fit: PickFit): (MistimedShot & { sure: boolean })[] {
  const { picks, shotTimes } = fit;
  const { sources } = fit.site.ground;
  const [evidence, counts] = [new Float64Array(sources), new Float64Array(sources)];
  picks.source.forEach((source, pick) => {
    evidence[source] += picks.quality[pick] * robustWeight(fit.misfits[pick] / fit.scatter[pick]);
    counts[source]++;
  });
  const least = Math.max(STANDS_OUT * usualDeparture(fit), LEAST_PERIODS * picks.period);
  return Array.from(evidence, (weight, station) => ({
    station,
    late: shotTimes[station],
    sure: weight >= Math.max(LEAST_PICKS, counts[station] / 3),
  })).filter(({ late }) => Math.abs(late) > least);
}

/** The places whose azimuthal term is too large to be the refractor's, and is seen from both sides. */
export function misplacedStations(fit: PickFit): number[] {
  const { azimuthalTerms, azimuthalSize, picks } = fit;
  const { along, across, count, spacing } = fit.site.ground;
  const [ahead, behind] = [new Float64Array(count), new Float64Array(count)];
  const see = (place: number, from: number, weight: number): void => {
    const at = 2 * place;
    const towards =
      azimuthalTerms[at] * (along[from] - along[place]) + azimuthalTerms[at + 1] * (across[from] - across[place]);
    (towards > 0 ? ahead : behind)[place] += weight;
  };
  // Far from its place, an azimuthal term explains a station's picks only roughly, so their misfit is not held against
  // them.
  picks.quality.forEach((quality, pick) => {
    see(picks.source[pick], picks.receiver[pick], quality);
    see(picks.receiver[pick], picks.source[pick], quality);
  });
  const least = Math.max(
    STANDS_OUT * azimuthalSize,
    LEAST_SPACINGS * spacing,
    LEAST_PERIODS * picks.period * fit.deepestVelocity,
  );
  return Array.from(ahead.keys()).filter((place) => {
    const azimuthal = Math.hypot(azimuthalTerms[2 * place], azimuthalTerms[2 * place + 1]);
    return azimuthal > Math.max(least, fit.slopeEffect(place)) && Math.min(ahead[place], behind[place]) >= LEAST_PICKS;
  });
}

/**
 * Puts a station where its azimuthal term says, in the fit's own copy of the ground. On a line it can only move along
 * it.
 */
export function moveToApparentPosition(
  { site: { ground }, azimuthalTerms }: PickFit,
  geometry: Geometry,
  place: number,
): void {
  const from = mapPosition(geometry, ground.along[place], ground.across[place]);
  const to = mapPosition(
    geometry,
    (ground.along[place] += azimuthalTerms[2 * place]),
    (ground.across[place] += azimuthalTerms[2 * place + 1]),
  );
  for (const axis of ['x', 'y'] as const) ground[axis][place] += to[axis] - from[axis];
  azimuthalTerms.fill(0, 2 * place, 2 * place + 2);
}
