// From a finished fit to the model that is kept.
import { groupBy, membersOf, sharedArray } from '../../base/arrays.ts';
import { limitGarbage } from '../../base/garbage.ts';
import { spans, type Job } from '../../base/job.ts';
import { bySide, type Geometry } from '../../survey/survey.ts';
import { checksumOf, type FirstBreaks } from '../first-breaks/first-breaks.ts';
import { joinSides, splitSides } from '../fit/ground.ts';
import { robustSize } from '../../inversion/robust.ts';
import type { Layer, NearSurface, WeatheringEvidence } from '../model.ts';
import { outlyingShots } from './faults.ts';
import type { LayeredFit } from './layered-fit.ts';
import type { Layers } from './layers.ts';
import { findArrivals } from './pick-tasks.ts';
import { staticsUncertainty } from './uncertainty.ts';
import { WEATHERING_DOUBT } from './weathering.ts';

/** Were a shot's own time that of the ground instead, its static would be smaller by about this share. */
const OWN_TIME_DOUBT = 0.25;
/** A station is said to belong elsewhere only if its picks fit there to this share of a period, or as others do. */
const GOOD_FIT = 0.05;
const TRACES_PER_TASK = 2 ** 16;

interface Fitted {
  readonly geometry: Geometry;
  readonly picks: FirstBreaks;
  /** The traces whose picks tell each station's misfit, and the places that the fit has moved. */
  readonly judged: Int32Array;
  readonly moved: readonly number[];
  readonly weatheringFrom: WeatheringEvidence;
  readonly replacementVelocity?: number;
}

function layersOf(layers: Layers): Layer[] {
  const { ground, elevation } = layers.site;
  let base = elevation;
  return layers.slowness.map((slowness, layer) => {
    const velocity = splitSides(
      ground,
      slowness.map((value) => 1 / value),
    );
    if (layer === layers.refractors) return { velocity };
    base = base.map((top, place) => top - Math.max(0, layers.values[layers.thicknessAt(layer, place)]));
    return { velocity, base: splitSides(ground, base) };
  });
}

async function modelledTimes(
  job: Job,
  { stations, live, traceCount }: Geometry,
  layers: Layers,
): Promise<Float32Array> {
  limitGarbage(4 * traceCount);
  const modelled = sharedArray(Float32Array, traceCount).fill(NaN);
  const parts = spans(live.length, TRACES_PER_TASK);
  await findArrivals(job, layers, { stations, traces: live }, parts, ({ times }, first) => {
    for (let k = 0; k < times.length; k++) modelled[live[first + k]] = times[k];
  });
  return modelled;
}

export async function modelOf(job: Job, fit: LayeredFit, fitted: Fitted): Promise<NearSurface> {
  const { geometry, picks, judged, moved, weatheringFrom } = fitted;
  const { layers } = fit;
  const { ground, elevation } = layers.site;
  const replacementVelocity = fitted.replacementVelocity ?? Math.round(layers.meanVelocity(layers.refractors));
  const outlying = outlyingShots(fit);
  const isOutlying = new Set(outlying.map(({ station }) => station));
  // A shot's small time of its own, from its hole or its trigger, delays reflections as much as first breaks.
  const ownTime = (place: number): number =>
    place < ground.sources && !isOutlying.has(place) ? layers.values[layers.shotAt(place)] : 0;
  const statics = elevation.map((_, place) => -ownTime(place) - layers.verticalDelay(place, replacementVelocity));
  const uncertainty = staticsUncertainty(fit, statics, WEATHERING_DOUBT[weatheringFrom]);
  for (let source = 0; source < ground.sources; source++) {
    uncertainty[source] = Math.hypot(uncertainty[source], OWN_TIME_DOUBT * ownTime(source));
  }
  for (const { station, late, sure } of outlying) if (!sure) uncertainty[station] = Math.abs(late);
  const modelled = await modelledTimes(job, geometry, layers);
  const misfitOf = (traces: Int32Array): number => {
    const misfits = new Float64Array(traces.length);
    for (let k = 0; k < traces.length; k++) misfits[k] = picks.times[traces[k]] - modelled[traces[k]];
    return traces.length ? robustSize(misfits) : NaN;
  };
  const stationMisfit = bySide((side) => {
    const { ofTrace, count } = geometry.stations[side];
    const groups = groupBy(judged, ofTrace, count);
    return Float64Array.from({ length: count }, (_, station) => misfitOf(membersOf(groups, station)));
  });
  const placeMisfit = joinSides(stationMisfit);
  const fitsThere = (place: number): boolean => placeMisfit[place] < Math.max(2 * fit.misfit, GOOD_FIT * picks.period);
  return {
    surface: splitSides(ground, elevation),
    layers: layersOf(layers),
    weatheringFrom,
    replacementVelocity,
    statics: splitSides(ground, statics),
    uncertainty: splitSides(ground, uncertainty),
    modelled,
    misfit: fit.misfit,
    stationMisfit,
    picksChecksum: checksumOf(picks),
    mistimed: outlying.filter(({ sure }) => sure).map(({ station, late }) => ({ station, late })),
    misplaced: moved.filter(fitsThere).map((place) => ({
      side: place < ground.sources ? 'source' : 'receiver',
      station: place < ground.sources ? place : place - ground.sources,
      x: ground.x[place],
      y: ground.y[place],
    })),
  };
}
