import { InputError } from '../../base/errors.ts';
import type { Job } from '../../base/job.ts';
import type { CspGrid } from '../../mapping/places.ts';
import { elevationRange } from '../../mapping/plan.ts';
import type { TimeMapping } from '../../mapping/time-relations.ts';
import { typicalGamma, withGamma } from '../../moveout/converted-waves.ts';
import { periodOf } from '../../moveout/pick-velocities.ts';
import type { VelocityField } from '../../moveout/velocity-field.ts';
import { rangeIn } from '../line.ts';
import { defineImagingMethod, type ImagingInput, type ImagingResult } from '../method.ts';
import { derivedFrom, forWave, gammaOf, migratesFromGround } from './choices.ts';
import { pickOnCspGathers } from './csp-velocity.ts';
import { chosenDips } from './dip-limits.ts';
import { gammaFigure, semblanceFigure, sensitivityFigures, shearFigures } from './figures.ts';
import { scanGamma } from './gamma-scan.ts';
import { migrate } from './migrate.ts';
import {
  cspVelocityParameters,
  GAMMA_RANGE,
  gammaScanParameters,
  migrationParameters,
  USUAL_ROUNDS,
  type MigrationParameters,
} from './parameters.ts';
import { gridOfLines, timesOf, withinTimes, type ChosenLines } from './part.ts';
import { finelySampled, imageGrid, planMigration } from './plan.ts';

/** Relief, in trace spacings, beyond which vertical statics no longer prepare traces for migration. */
const RUGGED_RELIEF = 3;
/** Picking velocities takes about as long as migrating to this many CSPs. */
const PICKING_CSPS = 3000;

type Choices = Omit<MigrationParameters, 'wave' | 'gamma'> & { readonly gamma: number };

function warnOfRelief(job: Job, { source: { survey }, unit }: ImagingInput, { relation }: TimeMapping): void {
  const [lowest, highest] = elevationRange(survey);
  if ((relation.form === 'exact' && relation.datum) || highest - lowest <= RUGGED_RELIEF * survey.bins.columnSpacing)
    return;
  job.warn(
    `Station elevations run from ${rangeIn(unit, lowest, highest)}, but were taken as level. ` +
      'Unless elevation statics have been applied, give --datum to migrate from the surface.',
  );
}

function gridFor({ source }: ImagingInput, choices: ChosenLines & { gamma?: number; spacing?: number }): CspGrid {
  return gridOfLines(source.survey, choices, choices.spacing) ?? imageGrid(source, choices.gamma, choices.spacing);
}

async function imageWith(
  job: Job,
  input: ImagingInput,
  velocity: VelocityField,
  choices: Choices,
): Promise<ImagingResult> {
  const { source } = input;
  const period = periodOf(source);
  const whole = planMigration(
    finelySampled(source, period),
    velocity,
    { ...choices, dips: chosenDips(input, choices) },
    source.time.interval,
  );
  const merge = choices.merging > 0 ? { tolerance: (choices.merging / 100) * period, velocity } : undefined;
  const migration = withinTimes({ ...whole, merge }, timesOf(choices));
  const { mapping } = whole;
  warnOfRelief(job, input, mapping);
  const grid = gridFor(input, choices);
  const kept = choices.keepGathers ? (choices.flattenGathers ? 'flattened' : 'formed') : 'none';
  return {
    ...(await migrate(job, migration, grid, kept, input.resume)),
    figures: sensitivityFigures(source, { ...mapping, velocity, period }),
    derived: { ...derivedFrom(mapping), spacing: grid.columnSpacing },
  };
}

/** With no gamma given, P velocities of a P-S survey are taken as they are, and the picks are of S velocities. */
async function imageWithPicks(
  given: ImagingInput,
  parameters: MigrationParameters & { rounds: number; analysisSpacing?: number },
): Promise<ImagingResult> {
  const { job, source, knownVelocity, velocityGiven } = given;
  // A faulty table, time or line should not wait for the end of the analysis.
  chosenDips(given, parameters);
  timesOf(parameters);
  const { columns, rows } = gridFor(given, parameters);
  const picking = Math.min(0.6, PICKING_CSPS / (PICKING_CSPS + columns * rows));
  const unknown = lacksGamma(given, parameters);
  if (unknown && !velocityGiven)
    job.warn(
      `Vp/Vs was taken as ${gammaOf(parameters)}, and the P velocities are only as right as that. Give --gamma, or P velocities with --velocity.`,
    );
  const scan =
    unknown && velocityGiven
      ? await scanGamma(job.part(0, picking / 2), source, knownVelocity!, GAMMA_RANGE, parameters)
      : undefined;
  const { input, gamma } = forWave(
    scan ? { ...given, knownVelocity: withGamma(knownVelocity!, scan.gamma) } : given,
    parameters,
  );
  const { field, middle } = await pickOnCspGathers(job.part(scan ? picking / 2 : 0, picking), input, {
    ...parameters,
    gamma,
  });
  const result = await imageWith(job.part(picking, 1), input, field, {
    ...parameters,
    gamma: typicalGamma(field) ?? gamma,
  });
  const figures = [
    ...shearFigures(field),
    semblanceFigure(middle),
    ...(scan ? [gammaFigure(scan)] : []),
    ...(result.figures ?? []),
  ];
  return { ...result, velocity: field, figures };
}

/**
 * For methods that take dip out of moveout themselves: the user's P velocities, or else those of CSP gathers, since dip
 * makes stacking velocities too fast. `found` is for the result, and `job` for the work that is left.
 */
export async function migrationVelocities(
  input: ImagingInput,
  datum?: number,
): Promise<{ field: VelocityField; job: Job; found?: Required<Pick<ImagingResult, 'velocity' | 'figures'>> }> {
  const { job } = input;
  if (input.velocityGiven) return { field: input.knownVelocity!, job };
  const { field, middle } = await pickOnCspGathers(job.part(0, 0.4), input, { datum, rounds: USUAL_ROUNDS });
  return { field, job: job.part(0.4, 1), found: { velocity: field, figures: [semblanceFigure(middle)] } };
}

function lacksGamma({ knownVelocity }: ImagingInput, { wave, gamma }: MigrationParameters): boolean {
  return wave === 'ps' && (gamma ?? typicalGamma(knownVelocity)) === undefined;
}

export const migrateMethod = defineImagingMethod({
  name: 'migrate',
  title: 'Prestack time migration',
  summary: 'Migrate in time by equivalent offset: 2D or 3D, P-P or P-S, from level or rugged ground or a well.',
  parameters: migrationParameters,
  finds: 'velocity',
  fromGround: migratesFromGround,
  example: '--velocity velocity.csv',
  run(given, parameters) {
    const { input, gamma } = forWave(given, parameters);
    if (input.velocityGiven && !lacksGamma(given, parameters))
      return imageWith(input.job, input, input.knownVelocity!, { ...parameters, gamma });
    return imageWithPicks(given, { ...parameters, rounds: USUAL_ROUNDS });
  },
});

export const cspVelocityMethod = defineImagingMethod({
  name: 'csp-velocity',
  title: 'Migration velocity analysis',
  summary: 'Pick migration velocities on CSP gathers, starting from any that are given, and migrate with them.',
  parameters: cspVelocityParameters,
  finds: 'velocity',
  fromGround: migratesFromGround,
  example: '--velocity-out csp-picks.csv',
  run: imageWithPicks,
});

export const gammaScanMethod = defineImagingMethod({
  name: 'gamma-scan',
  title: 'P-S scan for gamma',
  summary: 'Find the Vp/Vs at which converted waves focus, given P velocities, and migrate with it.',
  parameters: gammaScanParameters,
  example: '--velocity velocity.csv --min-gamma 1.5 --max-gamma 3',
  async run(input, parameters) {
    const { job, source, knownVelocity, velocityGiven } = input;
    if (!velocityGiven) throw new InputError('A scan for gamma needs the P velocities. Give them with --velocity.');
    const velocity = withGamma(knownVelocity!);
    const scan = await scanGamma(
      job.part(0, 0.6),
      source,
      velocity,
      [parameters.minGamma, parameters.maxGamma],
      parameters,
    );
    const result = await imageWith(job.part(0.6, 1), input, velocity, { ...parameters, gamma: scan.gamma });
    return { ...result, figures: [gammaFigure(scan), ...(result.figures ?? [])] };
  },
});
