import { analyseCspVelocities } from '../../imaging/migration/csp-velocity.ts';
import { planMigration } from '../../imaging/migration/plan.ts';
import { areaOfTraces, gridOver, widen } from '../../mapping/places.ts';
import { longestOffset, midpointSpacing } from '../../mapping/plan.ts';
import { is3d, type Geometry } from '../../survey/survey.ts';
import type { PassInput, PlannedPass, ReferenceMethod } from './method.ts';
import { planDemigration } from '../references/demigration.ts';
import type { StaticsSettings } from '../settings/fields.ts';
import { stackReach } from './cmp-pilot.ts';
import { gammaOf, passVelocities, type MappingSettings } from './mapping-velocity.ts';

/** The aperture, as a share of the longest offset. In 3D the cost grows with its square. */
const APERTURE_OFFSETS = { line: 1, area: 0.25 };
const LEAST_APERTURE_BINS = 8;
const TAPER = 0.4;
const DIP_LIMIT = 70;

function mappingSettings(settings: StaticsSettings, survey: Geometry): MappingSettings {
  const bin = midpointSpacing(survey);
  const usual = APERTURE_OFFSETS[is3d(survey) ? 'area' : 'line'] * longestOffset(survey, survey.live);
  const {
    relation = settings.datum === undefined ? 'exact' : 'topographic',
    aperture = Number(Math.max(usual, LEAST_APERTURE_BINS * bin).toPrecision(3)),
    cspSpacing = survey.bins.columnSpacing,
    offsetBin = bin,
    scaling = 'quadratic',
  } = settings;
  return { relation, aperture, cspSpacing, offsetBin, scaling };
}

async function planPass(input: PassInput): Promise<PlannedPass> {
  const { job, source, settings, velocityGiven } = input;
  const { survey } = source;
  const gamma = gammaOf(settings);
  const choices = { ...settings, ...mappingSettings(settings, survey), gamma, taper: TAPER, dipLimit: DIP_LIMIT };
  const { stacking, mapping } = await passVelocities({ ...input, job: job.part(0, 0.2) });
  // Velocities that changed within a spread would hide statics of long wavelength.
  const analysis = {
    ...choices,
    scaling: 'none',
    rounds: 1,
    analysisSpacing: 2 * longestOffset(survey, source.traces),
  } as const;
  // Dip raises stacking velocities, and so those that were picked are only the start.
  const velocity = velocityGiven
    ? mapping
    : (await analyseCspVelocities(job.part(0.2, 0.4), source, mapping, analysis)).field;
  // Dipping events at the ends of the survey migrate out of it.
  const grid = gridOver(
    survey,
    widen(areaOfTraces(survey, source.traces, gamma), choices.aperture),
    choices.cspSpacing,
  );
  const plan = await planDemigration(job.part(0.4, 1), planMigration(source, velocity, choices), grid);
  return { plan, velocity: stacking };
}

/** Residual statics against the de-migration of a full equivalent offset migration. */
export const demigrationMethod: ReferenceMethod = {
  label: 'De-migration',
  hint: 'Migrates, and models the traces back.',
  defaults: (general, survey) => ({ ...mappingSettings(general, survey), passes: 6 }),
  reach: stackReach,
  holdsOwnTrace: true,
  createPlanner: () => planPass,
};
