// What first breaks reveal of the field work: the few shots and stations whose terms stand far out from the rest.
import { clamp } from '../../base/numbers.ts';
import { is3d, type Geometry } from '../../survey/survey.ts';
import { robustSize, robustWeight } from '../../inversion/robust.ts';
import type { MistimedShot } from '../model.ts';
import type { LayeredFit } from './layered-fit.ts';

/** A fault is this many times the usual size of its term, and this share of a period. */
const STANDS_OUT = 5;
const LEAST_PERIODS = 0.12;
/** And a station is moved by no less than this share of the stations' spacing. */
const LEAST_SPACINGS = 0.6;
/** A slope of the weathering's base can make a lean of this share of its depth. */
const SLOPE_LEAN = 0.45;
/** Good picks that a station needs to be judged, and on each side for its place to be told from its delay. */
const LEAST_PICKS = 3;

/** How far a shot's whole delay usually lies from that of the ground beside it, in seconds. */
function usualDeparture({ layers }: LayeredFit): number {
  const { links, sources, count } = layers.site.ground;
  const [totals, weights] = [new Float64Array(count), new Float64Array(count)];
  for (const { one, other, length } of links) {
    const step = (layers.delayAt(one) - layers.delayAt(other)) / length;
    totals[one] += step;
    totals[other] -= step;
    for (const place of [one, other]) weights[place] += 1 / length;
  }
  return robustSize(
    totals.subarray(0, sources).map((total, k) => layers.values[layers.shotAt(k)] + total / weights[k]),
  );
}

/** The shots whose own time stands out. It is `sure` where a good part of their picks fit with it. */
export function outlyingShots(fit: LayeredFit): (MistimedShot & { sure: boolean })[] {
  const { layers, picks } = fit;
  const { sources } = layers.site.ground;
  const [evidence, counts] = [new Float64Array(sources), new Float64Array(sources)];
  picks.source.forEach((source, pick) => {
    evidence[source] += picks.quality[pick] * robustWeight(fit.misfits[pick] / fit.scatter[pick]);
    counts[source]++;
  });
  const least = Math.max(STANDS_OUT * usualDeparture(fit), LEAST_PERIODS * picks.period);
  return Array.from(evidence, (weight, station) => ({
    station,
    late: layers.values[layers.shotAt(station)],
    sure: weight >= Math.max(LEAST_PICKS, counts[station] / 3),
  })).filter(({ late }) => Math.abs(late) > least);
}

/** The places whose lean is too large to be the refractor's, and is seen from both sides. */
export function leaningPlaces(fit: LayeredFit): number[] {
  const { layers, leanSize, picks } = fit;
  const { values } = layers;
  const { along, across, count, spacing } = layers.site.ground;
  const [ahead, behind] = [new Float64Array(count), new Float64Array(count)];
  const see = (place: number, from: number, weight: number): void => {
    const at = layers.leanAt(place);
    const towards = values[at] * (along[from] - along[place]) + values[at + 1] * (across[from] - across[place]);
    (towards > 0 ? ahead : behind)[place] += weight;
  };
  // Far from its place, a lean explains a station's picks only roughly, so their misfit is not held against them.
  picks.quality.forEach((quality, pick) => {
    see(picks.source[pick], picks.receiver[pick], quality);
    see(picks.receiver[pick], picks.source[pick], quality);
  });
  const least = Math.max(
    STANDS_OUT * leanSize,
    LEAST_SPACINGS * spacing,
    LEAST_PERIODS * picks.period * layers.meanVelocity(layers.refractors),
  );
  return Array.from(ahead.keys()).filter((place) => {
    const lean = Math.hypot(values[layers.leanAt(place)], values[layers.leanAt(place) + 1]);
    return (
      lean > Math.max(least, SLOPE_LEAN * values[layers.thicknessAt(0, place)]) &&
      Math.min(ahead[place], behind[place]) >= LEAST_PICKS
    );
  });
}

/** Puts a station where its lean says, in the fit's own copy of the ground. On a line it can only move along it. */
export function moveByLean({ layers }: LayeredFit, geometry: Geometry, place: number): void {
  const { bins } = geometry;
  const { ground } = layers.site;
  const [along, across] = layers.values.subarray(layers.leanAt(place));
  const bin = clamp(Math.floor(ground.along[place] / bins.columnSpacing), 0, Math.max(0, bins.columns - 2));
  for (const axis of ['x', 'y'] as const) {
    const centres = bins[axis];
    ground[axis][place] += (along * ((centres[bin + 1] ?? centres[bin]) - centres[bin])) / bins.columnSpacing;
    if (is3d(geometry)) ground[axis][place] += (across * (centres[bins.columns] - centres[0])) / bins.rowSpacing;
  }
  ground.along[place] += along;
  ground.across[place] += across;
  layers.values.fill(0, layers.leanAt(place), layers.leanAt(place + 1));
}
