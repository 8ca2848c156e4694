import { InputError } from '../../base/errors.ts';
import { runTask } from '../../base/job.ts';
import { quantile } from '../../base/numbers.ts';
import { LIMITS } from '../../formats/limits.ts';
import { longestOffset, usualDatum } from '../../mapping/plan.ts';
import { periodOf } from '../../moveout/pick-velocities.ts';
import type { VelocityField } from '../../moveout/velocity-field.ts';
import { checkDatum } from '../../near-surface/datum/datum.ts';
import type { Figure } from '../figure.ts';
import { requireLine } from '../line.ts';
import { defineImagingMethod } from '../method.ts';
import { chosenDips } from '../migration/dip-limits.ts';
import { migrationVelocities } from '../migration/methods.ts';
import { finelySampled, imageGrid, planMigration } from '../migration/plan.ts';
import type { VerticalAxis } from '../section.ts';
import { migrateInDepth } from './migrate.ts';
import { modelTask } from './model.ts';
import { depthParameters } from './parameters.ts';
import { buildTables, verticalTimes, type PlacedMedium } from './tables.ts';

export const depthMethod = defineImagingMethod({
  name: 'depth',
  title: 'Depth migration',
  summary: 'Migrate before stack in depth, by equivalent offset, in an isotropic or tilted anisotropic model.',
  parameters: depthParameters,
  example: '--velocity 2500 --epsilon 0.2 --delta 0.1 --tilt 45 --gathers gathers.sgy',
  finds: 'velocity',
  fromGround: () => true,

  async run(input, parameters) {
    const { source, unit, nearSurface } = input;
    const { survey } = source;
    requireLine(survey, 'Depth migration');
    const datum = parameters.datum ?? usualDatum(source);
    const dips = chosenDips(input, parameters);
    const halfSpread = longestOffset(survey, source.traces) / 2;
    const smoothing = parameters.smoothing ?? (parameters.model ? 0 : Math.round(halfSpread));
    const rms = parameters.model ? undefined : await migrationVelocities(input, datum);
    const job = rms?.job ?? input.job;
    const velocity = parameters.model ?? rms!.field;
    const { medium, depth, modelStep, warnings } = await runTask(job.part(0, 0.03), 'Reading the model', modelTask, {
      ...parameters,
      survey,
      unit,
      datum,
      smoothing,
      velocity,
      replacementVelocity: source.corrections?.level?.replacementVelocity,
      nearSurface: nearSurface && { surface: nearSurface.surface, layers: nearSurface.layers, grid: nearSurface.grid },
      isReplaced: !!source.corrections?.parts?.refraction,
    });
    for (const warning of warnings) job.warn(warning);
    const slow = quantile(medium.velocity, 0.1);
    checkDatum(survey, datum, slow);
    const axis = depthAxis(depth, parameters.depthStep ?? roundStep((slow * source.time.interval) / 2));

    // A time migration with the model's average velocities has the right aperture, bins and length of gather.
    const fine = finelySampled(source, periodOf(source));
    const migration = planMigration(fine, averageVelocities(medium), { ...parameters, datum, dips });
    const { aperture, binSize } = migration.mapping;
    const grid = imageGrid(source, 1, parameters.spacing);
    const tables = await buildTables(job.part(0.03, 0.35), survey, medium, aperture + halfSpread);
    const sections = await migrateInDepth(job.part(0.35, 1), migration, tables, grid, axis, parameters.keepGathers);
    return {
      ...sections,
      velocity: rms?.found?.velocity,
      figures: [modelFigure(medium), ...(rms?.found?.figures ?? [])],
      derived: {
        datum,
        smoothing,
        maxDepth: depth,
        depthStep: axis.interval,
        tableSpacing: medium.spacing,
        aperture,
        offsetBin: binSize,
        spacing: grid.columnSpacing,
        ...(modelStep && { modelStep }),
      },
    };
  },
});

/** The largest round number that is no more than `metres`. */
function roundStep(metres: number): number {
  const decade = 10 ** Math.floor(Math.log10(metres));
  return [5, 4, 2.5, 2, 1].map((digits) => digits * decade).find((step) => step <= metres * 1.001)!;
}

function depthAxis(depth: number, interval: number): VerticalAxis {
  const samples = Math.floor(depth / interval) + 1;
  if (samples >= 2 && samples <= LIMITS.samples) return { domain: 'depth', start: 0, interval, samples };
  throw new InputError(
    `A depth of ${depth} m in steps of ${interval} m does not give 2 to ${LIMITS.samples} samples. Change --depth-step or --max-depth.`,
  );
}

/** Depth over vertical time, under the middle of the line. */
function averageVelocities(medium: PlacedMedium): VelocityField {
  const times = Array.from(verticalTimes(medium, medium.columns >> 1).subarray(1), (oneWay) => 2 * oneWay);
  return [{ x: 0, y: 0, times, velocities: times.map((time, above) => (2 * (above + 1) * medium.depthStep) / time) }];
}

const MOST_FIGURE_COLUMNS = 400;

function modelFigure({ columns, depths, spacing, depthStep, start, velocity }: PlacedMedium): Figure {
  const step = Math.ceil(columns / MOST_FIGURE_COLUMNS);
  const profiles = Array.from({ length: Math.ceil(columns / step) }, (_, shown) =>
    Array.from(velocity.subarray(shown * step * depths, (shown * step + 1) * depths), Math.round),
  );
  return {
    title: 'Velocity model',
    caption: 'The model as the traveltimes saw it. Check its place along the line, and its depths.',
    x: { label: 'Distance along the line (m)' },
    y: { label: 'Depth (m)', down: true },
    curves: [],
    grid: {
      label: 'Velocity (m/s)',
      xRange: [start, start + (profiles.length - 1) * step * spacing],
      yRange: [0, (depths - 1) * depthStep],
      columns: profiles,
    },
  };
}
