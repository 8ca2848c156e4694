import { clamp, extent, median } from '../../base/numbers.ts';
import { midpointSpacing, needsVelocity, planMapping } from '../../mapping/plan.ts';
import { is3d, SIDES, type Geometry, type Stations } from '../../survey/survey.ts';
import type { PassInput, PlannedPass, ReferenceMethod } from '../method.ts';
import { planEomapReference } from '../references/eomap.ts';
import type { StaticsSettings } from '../fields.ts';
import { gammaOf, passVelocities, type MappingSettings } from './mapping-velocity.ts';

/** The aperture in station intervals: enough stations for their statics to average out. */
const APERTURE_STATIONS = { line: 6, area: 1.5 };
const CSPS_PER_APERTURE = 2;
const TAPER = 0.5;

function stationInterval({ along, across, count }: Stations, areal: boolean): number {
  const [length, width] = [along, across].map(extent).map(([low, high]) => high - low);
  if (areal) return Math.max(Math.sqrt((length * width) / count), Math.max(length, width) / count);
  const sorted = along.toSorted();
  return median(sorted.subarray(1).map((value, k) => value - sorted[k]));
}

/** The mapping's settings. `auto` uses this reference too, and so they are not taken to be filled in. */
function mappingSettings(settings: StaticsSettings, survey: Geometry): MappingSettings {
  const kind = is3d(survey) ? 'area' : 'line';
  const bin = midpointSpacing(survey);
  const interval = Math.max(...SIDES.map((side) => stationInterval(survey.stations[side], kind === 'area')));
  const {
    relation = settings.datum === undefined ? 'asymptotic' : 'topographic',
    aperture = Number(clamp(APERTURE_STATIONS[kind] * interval, 4 * bin, 32 * bin).toPrecision(3)),
    cspSpacing = aperture / CSPS_PER_APERTURE,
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
  return { plan: planEomapReference(source, mapping, choices.cspSpacing), velocity: velocities?.stacking };
}

/** Residual statics by equivalent offset mapping (Li 1999, chapter 4). */
export const eomapMethod: ReferenceMethod = {
  label: 'EOMAP',
  hint: 'Equivalent offset mapping, without velocities.',
  defaults: (general, survey) => ({ ...mappingSettings(general, survey), passes: 1 }),
  createPlanner: () => planPass,
};
