import { InputError } from '../../base/errors.ts';
import type { Job } from '../../base/job.ts';
import { elevationRange } from '../../mapping/plan.ts';
import type { TimeMapping } from '../../mapping/time-relations.ts';
import { periodOf } from '../../moveout/pick-velocities.ts';
import type { VelocityField } from '../../moveout/velocity-field.ts';
import type { Survey } from '../../survey/survey.ts';
import { defineImagingMethod, type ImagingInput, type ImagingResult } from '../method.ts';
import { derivedFrom, gammaOf, startingVelocity } from './choices.ts';
import { analyseCspVelocities } from './csp-velocity.ts';
import { gammaFigure, semblanceFigure, sensitivityFigures } from './figures.ts';
import { scanGamma } from './gamma-scan.ts';
import { migrate } from './migrate.ts';
import {
  cspVelocityParameters,
  GAMMA_RANGE,
  gammaScanParameters,
  migrationParameters,
  type MigrationParameters,
} from './parameters.ts';
import { finelySampled, imageGrid, planMigration } from './plan.ts';

/** Relief, in trace spacings, beyond which vertical statics no longer prepare traces for migration. */
const RUGGED_RELIEF = 3;

type Choices = Omit<MigrationParameters, 'wave' | 'gamma'> & { readonly gamma: number };

function warnOfRelief(job: Job, survey: Survey, { relation }: TimeMapping): void {
  const [lowest, highest] = elevationRange(survey);
  if ((relation.form === 'exact' && relation.datum) || highest - lowest <= RUGGED_RELIEF * survey.bins.columnSpacing)
    return;
  job.warn(
    `Station elevations run from ${Math.round(lowest)} to ${Math.round(highest)} m, but were taken as level. ` +
      'Unless elevation statics have been applied, give --datum to migrate from the surface.',
  );
}

async function imageWith(
  job: Job,
  input: ImagingInput,
  velocity: VelocityField,
  choices: Choices,
): Promise<ImagingResult> {
  const { source } = input;
  const period = periodOf(source);
  const migration = planMigration(finelySampled(source, period), velocity, choices, source.time.interval);
  const { mapping } = migration;
  warnOfRelief(job, source.survey, mapping);
  const grid = imageGrid(source, choices.gamma, choices.spacing);
  const kept = choices.keepGathers ? (choices.flattenGathers ? 'flattened' : 'formed') : 'none';
  return {
    ...(await migrate(job, migration, grid, kept)),
    figures: sensitivityFigures(source, { ...mapping, velocity, period }),
    derived: { ...derivedFrom(mapping), spacing: grid.columnSpacing },
  };
}

async function imageWithPicks(
  input: ImagingInput,
  choices: Choices & { rounds: number; analysisSpacing?: number },
): Promise<ImagingResult> {
  const { job, source } = input;
  const start = await startingVelocity(job.part(0, 0.1), input, choices.gamma);
  const { field, middle } = await analyseCspVelocities(job.part(0.1, 0.5), source, start, choices);
  if (field === start) job.warn('No event stood out on the CSP gathers, so the starting velocities were kept.');
  const result = await imageWith(job.part(0.5, 1), input, field, choices);
  return { ...result, velocity: field, figures: [semblanceFigure(middle), ...(result.figures ?? [])] };
}

async function imageWithScan(
  input: ImagingInput,
  range: readonly [number, number],
  choices: Omit<Choices, 'gamma'>,
): Promise<ImagingResult> {
  const { job, source, knownVelocity, velocityGiven } = input;
  if (!velocityGiven) throw new InputError('A scan for gamma needs the P velocities. Give them with --velocity.');
  const scan = await scanGamma(job.part(0, 0.6), source, knownVelocity!, range, choices);
  const result = await imageWith(job.part(0.6, 1), input, knownVelocity!, { ...choices, gamma: scan.gamma });
  return { ...result, figures: [gammaFigure(scan), ...(result.figures ?? [])] };
}

export const migrateMethod = defineImagingMethod({
  name: 'migrate',
  title: 'Prestack time migration',
  summary: 'Migrate in time by equivalent offset: 2D or 3D, P-P or P-S, from level or rugged ground or a well.',
  parameters: migrationParameters,
  finds: 'velocity',
  example: '--velocity velocity.csv',
  run(input, parameters) {
    const choices = { ...parameters, gamma: gammaOf(parameters) };
    if (!input.velocityGiven) return imageWithPicks(input, { ...choices, rounds: 1 });
    if (parameters.wave === 'ps' && parameters.gamma === undefined)
      return imageWithScan(input, GAMMA_RANGE, parameters);
    return imageWith(input.job, input, input.knownVelocity!, choices);
  },
});

export const cspVelocityMethod = defineImagingMethod({
  name: 'csp-velocity',
  title: 'Migration velocity analysis',
  summary: 'Pick migration velocities on CSP gathers, starting from any that are given, and migrate with them.',
  parameters: cspVelocityParameters,
  finds: 'velocity',
  example: '--velocity-out csp-picks.csv',
  run: (input, parameters) => imageWithPicks(input, { ...parameters, gamma: gammaOf(parameters) }),
});

export const gammaScanMethod = defineImagingMethod({
  name: 'gamma-scan',
  title: 'P-S scan for gamma',
  summary: 'Find the Vp/Vs at which converted waves focus, given P velocities, and migrate with it.',
  parameters: gammaScanParameters,
  example: '--velocity velocity.csv --min-gamma 1.5 --max-gamma 3',
  run: (input, parameters) => imageWithScan(input, [parameters.minGamma, parameters.maxGamma], parameters),
});
