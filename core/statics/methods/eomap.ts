import { clamp, extent, median } from '../../base/numbers.ts';
import { midpointSpacing, needsVelocity, planMapping } from '../../mapping/plan.ts';
import type { Curve } from '../../mapping/steering.ts';
import { is3d, SIDES, type Geometry, type Stations } from '../../survey/survey.ts';
import type { PassInput, PlannedPass, ReferenceMethod } from './method.ts';
import { planEomapReference } from '../references/eomap.ts';
import type { StaticsSettings } from '../settings/fields.ts';
import { gammaOf, passVelocities, type MappingSettings } from './mapping-velocity.ts';

/** The aperture in station intervals: enough stations for their statics to average out. */
const APERTURE_STATIONS = { line: 5, area: 1.5 };
const CSPS_PER_APERTURE = { line: 1.5, area: 1 };
const TAPER = 0.5;
const REACH_APERTURES = 1.5;
/** Samples between neighbouring dips at the edge of the aperture: half a period, where the taper has nearly ended. */
const DIP_STEP = 3;
const DIPS_PER_BEND = 3;
/** Each way. A wider aperture than the default then tries only gentler dips. */
const MOST_DIPS = 12;

function stationInterval({ along, across, count }: Stations, areal: boolean): number {
  const [length, width] = [along, across].map(extent).map(([low, high]) => high - low);
  if (areal) return Math.max(Math.sqrt((length * width) / count), Math.max(length, width) / count);
  const sorted = along.toSorted();
  return median(sorted.subarray(1).map((value, k) => value - sorted[k]));
}

/** That of the sparser side. */
function intervalOf(survey: Geometry): number {
  return Math.max(...SIDES.map((side) => stationInterval(survey.stations[side], is3d(survey))));
}

/**
 * Dips up to that which aliases the dominant frequency from one station to the next. Each has a few bends, since a
 * trace far from the CSP shares its bin with traces of a longer offset, whose events come later.
 */
function curvesFor({ source: { survey, time }, settings }: PassInput, aperture: number): Curve[] {
  const halfPeriod = 0.5 / (settings.dominantFrequency * time.interval);
  const count = Math.min(MOST_DIPS, Math.round((halfPeriod * aperture) / intervalOf(survey) / DIP_STEP));
  const dips = Array.from({ length: 2 * count + 1 }, (_, k) => DIP_STEP * (k - count));
  const bends = Array.from({ length: 1 + Math.floor(count / DIPS_PER_BEND) }, (_, k) => k * (k + DIP_STEP));
  return dips.flatMap((along) =>
    (is3d(survey) ? dips : [0])
      .filter((across) => Math.hypot(along, across) <= DIP_STEP * (count + 0.5))
      .flatMap((across) => bends.map((bend): Curve => [along, across, bend])),
  );
}

function mappingSettings(settings: StaticsSettings, survey: Geometry): MappingSettings {
  const kind = is3d(survey) ? 'area' : 'line';
  const bin = midpointSpacing(survey);
  const {
    relation = settings.datum === undefined ? 'asymptotic' : 'topographic',
    aperture = Number(clamp(APERTURE_STATIONS[kind] * intervalOf(survey), 4 * bin, 32 * bin).toPrecision(3)),
    cspSpacing = Number((aperture / CSPS_PER_APERTURE[kind]).toPrecision(3)),
    offsetBin = bin,
    scaling = 'none',
  } = settings;
  return { relation, aperture, cspSpacing, offsetBin, scaling };
}

async function planPass(input: PassInput): Promise<PlannedPass> {
  const { source, settings } = input;
  const choices = { ...settings, ...mappingSettings(settings, source.survey), gamma: gammaOf(settings), taper: TAPER };
  const velocities = needsVelocity(choices) || input.velocityGiven ? await passVelocities(input) : undefined;
  const mapping = planMapping(source, choices, velocities?.mapping);
  const curves = !settings.steering || needsVelocity(choices) ? undefined : curvesFor(input, choices.aperture);
  return {
    plan: planEomapReference(source, mapping, choices.cspSpacing, { curves, unseen: input.unseen }),
    velocity: velocities?.stacking,
  };
}

/** Residual statics by equivalent offset mapping (Li 1999, chapter 4). */
export const eomapMethod: ReferenceMethod = {
  label: 'EOMAP',
  hint: 'Equivalent offset mapping, without velocities.',
  defaults: (general, survey) => ({ ...mappingSettings(general, survey), steering: true }),
  reach: (settings, survey) => REACH_APERTURES * mappingSettings(settings, survey).aperture,
  thins: true,
  createPlanner: () => planPass,
};
