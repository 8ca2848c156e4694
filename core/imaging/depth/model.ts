import { sharedArray, sharedCopy } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { defineTask } from '../../base/job.ts';
import { extent, interpolate, median } from '../../base/numbers.ts';
import { placeAt } from '../../mapping/places.ts';
import { depthsOf, intervalVelocities } from '../../moveout/dix.ts';
import { velocitySampler, type VelocityField } from '../../moveout/velocity-field.ts';
import { endTime, type TimeAxis } from '../../signal/time-axis.ts';
import { SIDES, type Survey } from '../../survey/survey.ts';
import { boxSums } from '../../base/box-sums.ts';
import { rangeIn } from '../line.ts';
import { profileOf, readModelGrid, type ModelGrid, type ModelOptions } from './model-file.ts';
import type { PlacedMedium } from './tables.ts';
import { topOfModel, type KnownGround } from './top-of-model.ts';

export interface ModelInput extends ModelOptions, KnownGround {
  readonly survey: Survey;
  readonly unit: 'm' | 'ft';
  /** A file of interval velocities in depth, or rms velocities in time. */
  readonly velocity: string | VelocityField;
  /** Each is one value, or a file. The tilt is in degrees. */
  readonly epsilon: number | string;
  readonly delta: number | string;
  readonly tilt: number | string;
  readonly maxDepth?: number;
  readonly tableSpacing?: number;
  /** Metres along the line over which the velocity is smoothed. */
  readonly smoothing?: number;
}

export interface BuiltModel {
  readonly medium: PlacedMedium;
  /** Metres below the datum that the image should reach. */
  readonly depth: number;
  /** The depth step that was read from the velocity file. */
  readonly modelStep?: number;
  readonly warnings: readonly string[];
}

/** A property at any depth, for any place along the line. */
type Property = (along: number) => (depth: number) => number;

export const RANGES = { epsilon: [-0.3, 1.5], delta: [-0.35, 1], tilt: [-90, 90] } as const;
const VELOCITY_RANGE = [100, 12_000] as const;
/** A model whose values all lie below this is in thousands: km/s. */
const LARGEST_IN_THOUSANDS = 30;
const MOST_DEFAULT_LEVELS = 160;
const SMOOTHING_ASPECT = 0.2;
const MOST_NODES = 4e6;
/** Where each cell of the medium samples the model, in cells from its centre. */
const PROBES = [-1 / 3, 0, 1 / 3];

function requireWithin({ path, profiles }: ModelGrid, name: string, [least, most]: readonly [number, number]): void {
  const outside = profiles.flatMap((profile) => extent(profile)).find((value) => !(value >= least && value <= most));
  if (outside === undefined) return;
  throw new InputError(
    `${path} holds a value of ${Number(outside.toPrecision(4))}, and ${name} must lie between ${least} and ${most}. ` +
      'Check that it is the right file.',
  );
}

/** In metres per second. Zeros above the ground take the first velocity below them. */
function velocityGrid(grid: ModelGrid): ModelGrid {
  const largest = extent(grid.profiles.map((profile) => extent(profile)[1]))[1];
  const scale = grid.unitLength * (largest < LARGEST_IN_THOUSANDS ? 1000 : 1);
  for (const profile of grid.profiles) {
    const ground = profile.findIndex((value) => value !== 0);
    if (ground > 0) profile.fill(profile[ground], 0, ground);
    for (let level = 0; level < profile.length; level++) profile[level] *= scale;
  }
  requireWithin(grid, 'a velocity in m/s', VELOCITY_RANGE);
  return grid;
}

/** Dix's interval velocities, stretched straight down to depth from under the known top. */
function fromRms(input: ModelInput, field: VelocityField, axis: TimeAxis): Property {
  const rmsAt = velocitySampler(field, axis);
  return (along) => {
    const { x, y } = placeAt(input.survey, along);
    const rms = rmsAt(x, y);
    const [depths, velocities] = [depthsOf(rms, axis), intervalVelocities(rms, axis)];
    const { bottom, velocityAt } = topOfModel(input, along);
    let sample = 0;
    for (let depth = 0; depth < bottom && sample < axis.samples - 1; sample++)
      depth += (velocityAt(depth) * axis.interval) / 2;
    return (depth) =>
      bottom > 0 && depth < bottom
        ? velocityAt(depth)
        : interpolate(depths, velocities, depth - bottom + depths[sample]);
  };
}

/** How deep a vertical ray gets within the record. */
function depthReached(velocityAt: (depth: number) => number, { samples, interval }: TimeAxis): number {
  let depth = 0;
  for (let sample = 1; sample < samples; sample++) depth += (velocityAt(depth) * interval) / 2;
  return depth;
}

function gridFor(
  { survey, datum, tableSpacing }: ModelInput,
  depth: number,
): Omit<PlacedMedium, 'velocity' | keyof typeof RANGES> {
  const spacing =
    tableSpacing ?? Number(Math.max(survey.bins.columnSpacing, depth / MOST_DEFAULT_LEVELS).toPrecision(3));
  const [first, last] = extent(SIDES.flatMap((side) => extent(survey.stations[side].along)));
  const columns = Math.ceil((last - first) / spacing) + 5;
  const depths = 4 * Math.ceil((depth / spacing + 2) / 4);
  if (columns * depths > MOST_NODES) {
    throw new InputError(
      `A traveltime grid of ${columns} by ${depths} nodes is too large. Raise --table-spacing, or lower --max-depth.`,
    );
  }
  return { columns, depths, spacing, depthStep: spacing, start: first - 2 * spacing, datum };
}

/** Each cell's mean of the property. With a `power` of -1 it averages slowness, which keeps traveltimes. */
function sample(property: Property, grid: ReturnType<typeof gridFor>, power = 1, scale = 1): Float32Array {
  const values = sharedArray(Float32Array, grid.columns * grid.depths);
  for (let column = 0; column < grid.columns; column++) {
    const profiles = PROBES.map((probe) => property(grid.start + (column + probe) * grid.spacing));
    for (let level = 0; level < grid.depths; level++) {
      let total = 0;
      for (const at of profiles) for (const probe of PROBES) total += at((level + probe) * grid.depthStep) ** power;
      values[column * grid.depths + level] = scale * (total / PROBES.length ** 2) ** power;
    }
  }
  return values;
}

/** Averages slowness over a box that is `length` metres long and, as layers are, much less deep. */
function smooth(
  velocity: Float32Array,
  { depths, spacing }: Pick<PlacedMedium, 'depths' | 'spacing'>,
  length = 0,
): Float32Array {
  const [down, along] = [SMOOTHING_ASPECT * length, length].map((metres) => Math.round(metres / spacing / 2));
  const slownesses = Float64Array.from(velocity, (value) => 1 / value);
  const [sums, counts] = [slownesses, slownesses.map(() => 1)].map((values) => boxSums(values, depths, down, along));
  return sharedCopy(
    Float32Array,
    counts.map((count, node) => count / sums[node]),
  );
}

function coverageWarning({ path, along }: ModelGrid, { survey: { bins }, unit }: ModelInput): string[] {
  const [start, end, length] = [along[0], along.at(-1)!, (bins.columns - 1) * bins.columnSpacing];
  if (along.length === 1 || Math.min(end, length) - Math.max(start, 0) > 0.9 * length) return [];
  return [
    `${path} covers ${rangeIn(unit, start, end)} of a line of ${rangeIn(unit, length)}. Beyond that, its edges are carried on.`,
  ];
}

/** Puts the model on the grid of the traveltime tables. */
export function buildModel(input: ModelInput): BuiltModel {
  const { survey } = input;
  const warnings: string[] = [];
  const read = (path: string): ModelGrid => {
    const grid = readModelGrid(path, survey.bins, input, input.unit);
    warnings.push(...grid.faults.map((fault) => `${path}: ${fault}.`), ...coverageWarning(grid, input));
    return grid;
  };
  const thomsen = (name: keyof typeof RANGES): Property => {
    const given = input[name];
    if (typeof given === 'number') return () => () => given;
    const grid = read(given);
    requireWithin(grid, name, RANGES[name]);
    return profileOf(grid);
  };

  const { interval } = survey.time;
  const axis = { start: 0, interval, samples: Math.max(2, Math.round(endTime(survey.time) / interval) + 1) };
  const file = typeof input.velocity === 'string' ? velocityGrid(read(input.velocity)) : undefined;
  const velocity = file ? profileOf(file) : fromRms(input, input.velocity as VelocityField, axis);
  const reached = depthReached(velocity((survey.bins.columns * survey.bins.columnSpacing) / 2), axis);
  const below = Math.max(0, input.datum - median(survey.stations.receiver.z));
  const bottom = file ? (file.profiles[0].length - 1) * file.depthStep : Infinity;
  const depth = input.maxDepth ?? Math.round(Math.min(reached + below, bottom || Infinity));
  const grid = gridFor(input, depth);
  const medium = {
    ...grid,
    velocity: smooth(sample(velocity, grid, -1), grid, input.smoothing),
    epsilon: sample(thomsen('epsilon'), grid),
    delta: sample(thomsen('delta'), grid),
    tilt: sample(thomsen('tilt'), grid, 1, Math.PI / 180),
  };
  return { medium, depth, modelStep: file?.depthStep, warnings };
}

export const modelTask = defineTask('imaging/depth model', buildModel);
