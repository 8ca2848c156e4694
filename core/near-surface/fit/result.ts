// From a finished fit to the model that is kept.
import { groupBy, membersOf, sharedArray } from '../../base/arrays.ts';
import { limitGarbage } from '../../base/garbage.ts';
import type { Job } from '../../base/job.ts';
import { mean, rms } from '../../base/numbers.ts';
import { bySide, type Geometry } from '../../survey/survey.ts';
import { checksumOf, type FirstBreaks } from '../first-breaks/first-breaks.ts';
import type { Choice } from './choose.ts';
import { joinSides, splitSides } from './station-network.ts';
import { robustSize } from '../../inversion/robust.ts';
import type { NearSurface } from '../model.ts';
import { outlyingShots } from './faults.ts';
import type { PickFit } from './pick-fit.ts';
import { staticsUncertainty } from './uncertainty.ts';

/** Were a shot's own time that of the ground instead, its static would be smaller by about this share. */
const OWN_TIME_DOUBT = 0.25;
/** A station is said to belong elsewhere only if its picks fit there to this share of a period, or as others do. */
const GOOD_FIT = 0.05;

interface Fitted extends Pick<Choice, 'rival'> {
  readonly geometry: Geometry;
  readonly picks: FirstBreaks;
  /** The traces whose picks tell each station's misfit, and the places that the fit has moved. */
  readonly judged: Int32Array;
  readonly moved: readonly number[];
  readonly replacementVelocity?: number;
}

async function modelledTimes(job: Job, { live, traceCount }: Geometry, fit: PickFit): Promise<Float32Array> {
  limitGarbage(4 * traceCount);
  const modelled = sharedArray(Float32Array, traceCount).fill(NaN);
  await fit.predict(job, live, (k, time) => (modelled[live[k]] = time));
  return modelled;
}

export async function modelOf(job: Job, fit: PickFit, fitted: Fitted): Promise<NearSurface> {
  const { geometry, picks, judged, moved } = fitted;
  const { ground, elevation } = fit.site;
  const replacementVelocity = fitted.replacementVelocity ?? Math.round(fit.deepestVelocity);
  const outlying = outlyingShots(fit);
  // A shot's small time of its own, from its hole or its trigger, delays reflections as much as first breaks.
  const shotTimes = fit.shotTimes.slice();
  for (const { station } of outlying) shotTimes[station] = 0;
  const statics = elevation.map((_, place) => -fit.verticalDelay(place, replacementVelocity));
  const uncertainty = staticsUncertainty(fit, statics);
  if (fitted.rival) {
    // Where another model fits nearly as well, the picks cannot tell whose statics are right.
    const { fit: other, standing } = fitted.rival;
    const differences = statics.map((value, place) => value + other.verticalDelay(place, replacementVelocity));
    const level = mean(differences);
    differences.forEach(
      (value, place) => (uncertainty[place] = Math.hypot(uncertainty[place], standing * (value - level))),
    );
  }
  shotTimes.forEach((time, source) => (uncertainty[source] = Math.hypot(uncertainty[source], OWN_TIME_DOUBT * time)));
  for (const { station, late, sure } of outlying) if (!sure) uncertainty[station] = Math.abs(late);
  const modelled = await modelledTimes(job, geometry, fit);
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
    ...fit.describeGround(),
    weatheringFrom: fit.weathering.from,
    replacementVelocity,
    statics: splitSides(ground, statics),
    uncertainty: splitSides(ground, uncertainty),
    modelled,
    misfit: fit.misfit,
    stationMisfit,
    rmsMisfit: rms(fit.misfits),
    shotTimes,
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
