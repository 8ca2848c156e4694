import { sharedCopy, sharedFilter } from '../../base/arrays.ts';
import type { Job } from '../../base/job.ts';
import { mean } from '../../base/numbers.ts';
import { counted, grouped } from '../../base/wording.ts';
import { Grid } from '../../inversion/grid.ts';
import type { OpenedSurvey } from '../../survey/opened-survey.ts';
import { bySide, is3d, type BySide, type Geometry } from '../../survey/survey.ts';
import { floatingDatum } from '../datum/floating-datum.ts';
import { SURE_PICK } from '../first-breaks/agreement.ts';
import type { FirstBreaks } from '../first-breaks/first-breaks.ts';
import { partsOfFit } from '../../inversion/least-squares.ts';
import { groundOf, joinSides, splitSides } from '../fit/ground.ts';
import { classOf, offsetClasses } from '../fit/offset-classes.ts';
import { roomsFor } from '../../inversion/rows.ts';
import { fittingSample } from '../fit/sample.ts';
import type { NearSurface } from '../model.ts';
import { FASTEST_ROCK, fitBranches, meanCurve, whyNotFirstArrivals, type CurvePoint } from './branches.ts';
import { leaningPlaces, moveByLean } from './faults.ts';
import { LayeredFit, type Observations } from './layered-fit.ts';
import { FIRST_BEND, type Site } from './layers.ts';
import { modelOf } from './result.ts';
import { weatheringOf, type Weathering } from './weathering.ts';

const MOST_REFRACTORS = 3;
const ROUNDS = { first: 5, last: 2, moving: 5 };
/** Cells of the velocity lattice in the longest offset. */
const CELLS = { line: 5, area: 3 };
/** Another refractor must cut the misfit to this share, carry this share of the picks, and leave no layer thinner. */
const WORTHWHILE = { misfit: 0.85, picks: 0.02, periods: 0.2 };
/** Failing that, it must cut the misfit to this share. */
const DECISIVE_MISFIT = 0.5;
/** The share of a period by which picks may typically miss the layers, and still be trusted. */
const WORST_MISFIT = 0.2;
/** Within this share of a period, another refractor is tried only if the mean curve has a bend for it. */
const CLOSE_FIT = 0.03;
const LEAST_PICKS_PER_STATION = 2;
const JUDGING_PICKS = 200;

export interface RefractionOrder {
  readonly geometry: Geometry;
  readonly details: BySide<Pick<OpenedSurvey['details']['source'], 'depth' | 'uphole'>>;
  /** Those whose picks count. */
  readonly traces: Int32Array;
  readonly picks: FirstBreaks;
  readonly weathering?: Weathering;
  readonly refractors?: number;
  readonly replacementVelocity?: number;
}

function siteOf({ geometry, details }: RefractionOrder, classes: number[]): Site {
  const ground = groundOf(geometry);
  const depth = joinSides(bySide((side) => details[side].depth.map((metres) => metres || 0)));
  const elevation = joinSides(bySide((side) => geometry.stations[side].z)).map((z, place) => z + depth[place]);
  const longest = Math.max(classes.at(-1)!, ground.spacing);
  const smooth = joinSides(floatingDatum(geometry, splitSides(ground, elevation), longest));
  const lattice = new Grid(ground, longest / CELLS[is3d(geometry) ? 'area' : 'line']);
  return { ground, lattice, depth, elevation, classes, relief: elevation.map((z, place) => z - smooth[place]) };
}

function observationsOf({ geometry, picks }: RefractionOrder, traces: Int32Array, middles: number[]): Observations {
  const { source, receiver } = geometry.stations;
  const classes = middles.map((): number[] => []);
  traces.forEach((trace, pick) => classes[classOf(middles, geometry.offset[trace])].push(pick));
  return {
    stations: geometry.stations,
    traces: sharedCopy(Int32Array, traces),
    source: traces.map((trace) => source.ofTrace[trace]),
    receiver: traces.map((trace) => source.count + receiver.ofTrace[trace]),
    times: Float32Array.from(traces, (trace) => picks.times[trace]),
    quality: Float32Array.from(traces, (trace) => picks.quality[trace]),
    classes,
    period: picks.period,
    rooms: roomsFor(partsOfFit(traces.length)),
  };
}

/** The misfit that the layers leave by themselves, with each class of offset counted alike. */
function layersMisfit({ layers, picks, scatter }: LayeredFit): number {
  const sizes = picks.classes.map((members, kind) => Math.hypot(scatter[members[0]], layers.values[FIRST_BEND + kind]));
  return Math.exp(mean(sizes.filter(Number.isFinite).map(Math.log)));
}

function isWorthwhile(deeper: LayeredFit, simpler: LayeredFit): boolean {
  const { layers, waves, picks } = deeper;
  const isSeen = (layer: number): boolean =>
    layers.meanThickness(layer) / layers.meanVelocity(layer) > WORTHWHILE.periods * picks.period &&
    waves.filter((wave, pick) => wave === layer + 1 && picks.quality[pick] > SURE_PICK).length >
      WORTHWHILE.picks * waves.length;
  const areSeen = Array.from({ length: layers.refractors }).every((_, layer) => isSeen(layer));
  return layersMisfit(deeper) < (areSeen ? WORTHWHILE.misfit : DECISIVE_MISFIT) * layersMisfit(simpler);
}

/** Adds refractors for as long as the picks bear them out. */
async function bestFit(
  job: Job,
  order: RefractionOrder,
  site: Site,
  picks: Observations,
  curve: CurvePoint[],
): Promise<LayeredFit | undefined> {
  const velocity = (fit: LayeredFit): number =>
    (order.weathering ?? weatheringOf(fit, order.details.source.uphole)).velocity;
  let best: { fit: LayeredFit; misfit: number } | undefined;
  for (let refractors = order.refractors ?? 1; refractors <= (order.refractors ?? MOST_REFRACTORS); refractors++) {
    const found = fitBranches(curve, refractors);
    const isClose = best && best.fit.misfit < CLOSE_FIT * picks.period;
    if (!found || (isClose && found.misfit > WORTHWHILE.misfit * best!.misfit)) break;
    const fit = new LayeredFit(site, picks, found.branches, velocity);
    await fit.compare(job);
    await fit.improve(job, ROUNDS.first);
    if (fit.layers.meanVelocity(refractors) > FASTEST_ROCK || (best && !isWorthwhile(fit, best.fit))) break;
    best = { fit, misfit: found.misfit };
  }
  return best?.fit;
}

/** How many traces have picks, those to fit, and more to judge each station by. */
function samplesOf({ geometry, picks, traces }: RefractionOrder): {
  count: number;
  traces: Int32Array;
  judged: Int32Array;
} {
  const picked = sharedFilter(traces, (trace) => Number.isFinite(picks.times[trace]) && picks.quality[trace] > 0);
  return {
    count: picked.length,
    traces: fittingSample(geometry, picked),
    judged: fittingSample(geometry, picked, JUDGING_PICKS),
  };
}

/** The near surface that the picks show, or the reason why they show none. */
export async function fitRefraction(job: Job, order: RefractionOrder): Promise<NearSurface | string> {
  const { geometry, picks } = order;
  const { count, traces, judged } = samplesOf(order);
  const stations = geometry.stations.source.count + geometry.stations.receiver.count;
  if (count < LEAST_PICKS_PER_STATION * stations) {
    return `there are only ${counted(count, 'pick')} for ${grouped(stations)} stations`;
  }
  const classes = offsetClasses(geometry, traces);
  const observations = observationsOf(order, traces, classes);
  const curve = meanCurve(
    Float32Array.from(traces, (trace) => geometry.offset[trace]),
    observations.times,
  );
  const objection = whyNotFirstArrivals(curve);
  if (objection) return objection;
  const fit = await bestFit(job.part(0, 0), order, siteOf(order, classes), observations, curve);
  if (!fit) return `the picks do not show ${order.refractors ? counted(order.refractors, 'refractor') : 'a refractor'}`;
  await fit.improve(job.part(0.5, 0.5), 1);
  const moved = leaningPlaces(fit);
  const rounds = moved.length ? ROUNDS.moving : ROUNDS.last;
  for (let round = 0; round < rounds; round++) {
    const done = 0.6 + (0.3 * round) / rounds;
    for (const place of moved) moveByLean(fit, geometry, place);
    if (moved.length) await fit.compare(job.part(done, done));
    await fit.improve(job.part(done, done), 1);
  }
  // Their memory is wanted for the modelled times.
  observations.rooms.length = 0;
  if (!(fit.misfit < WORST_MISFIT * picks.period)) {
    return `no layers fit the picks, which miss the best by ${(1000 * fit.misfit).toFixed(1)} ms`;
  }
  const weatheringFrom = (order.weathering ?? weatheringOf(fit, order.details.source.uphole)).from;
  return modelOf(job.part(0.9, 1), fit, { ...order, judged, moved, weatheringFrom });
}
