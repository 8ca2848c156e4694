// What first breaks reveal of the field work: the few shots and stations whose terms stand far out from the rest.
import { clamp } from '../../base/numbers.ts';
import { is3d, type Geometry } from '../../survey/survey.ts';
import { robustWeight } from '../fit/robust.ts';
import type { MistimedShot } from '../model.ts';
import type { LayeredFit } from './layered-fit.ts';

/** A fault is this many times the usual size of its term, and this share of a period. */
const STANDS_OUT = 5;
const LEAST_PERIODS = 0.12;
/** And a station is moved by no less than this share of the stations' spacing. */
const LEAST_SPACINGS = 0.4;
/** Good picks that a station needs to be judged, and on each side for its place to be told from its delay. */
const LEAST_PICKS = 3;

function forGoodPicks(fit: LayeredFit, take: (source: number, receiver: number, weight: number) => void): void {
  const { source, receiver, quality } = fit.picks;
  fit.misfits.forEach((misfit, pick) => {
    if (fit.waves[pick] > 0)
      take(source[pick], receiver[pick], quality[pick] * robustWeight(misfit / fit.scatter[pick]));
  });
}

/** The shots whose own time stands out. It is `sure` where a good part of their picks fit with it. */
export function outlyingShots(fit: LayeredFit): (MistimedShot & { sure: boolean })[] {
  const { layers, shotError, roughness, picks } = fit;
  const { sources, spacing } = layers.site.ground;
  const [evidence, counts] = [new Float64Array(sources), new Float64Array(sources)];
  forGoodPicks(fit, (source, _, weight) => {
    evidence[source] += weight;
    counts[source]++;
  });
  // A shot is judged against the ground beside it, which differs a little in any case.
  const usual = Math.hypot(shotError, roughness * Math.sqrt(spacing / 2));
  const least = Math.max(STANDS_OUT * usual, LEAST_PERIODS * picks.period);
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
  forGoodPicks(fit, (source, receiver, weight) => {
    see(source, receiver, weight);
    see(receiver, source, weight);
  });
  const least = Math.max(
    STANDS_OUT * leanSize,
    LEAST_SPACINGS * spacing,
    LEAST_PERIODS * picks.period * layers.meanVelocity(layers.refractors),
  );
  return Array.from(ahead.keys()).filter((place) => {
    const lean = Math.hypot(values[layers.leanAt(place)], values[layers.leanAt(place) + 1]);
    return lean > least && Math.min(ahead[place], behind[place]) >= LEAST_PICKS;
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
