import type { Span } from '../../base/job.ts';
import { clamp, extent } from '../../base/numbers.ts';
import type { Mapping } from '../../mapping/mapping.ts';
import type { Gathering } from '../../mapping/patch-gathers.ts';
import { areaOfTraces, gridOver, placeInGrid, type Area, type CspGrid, type Place } from '../../mapping/places.ts';
import { midpointSpacing, planMapping, velocityRange, type MappingChoices } from '../../mapping/plan.ts';
import { velocitySampler, type VelocityField } from '../../moveout/velocity-field.ts';
import { endTime, type TimeAxis } from '../../signal/time-axis.ts';
import { BIN_NUMBERS, binNumber } from '../../survey/numbering.ts';
import { is3d, SIDES, type Geometry } from '../../survey/survey.ts';
import type { TraceSource } from '../../survey/traces/trace-source.ts';
import type { GridLayout } from '../section.ts';
import type { Summation } from './kirchhoff.ts';

/** What the user may choose, with `gamma` 1 for P-P and `antiAlias` in per cent. */
export interface MigrationChoices extends Partial<MappingChoices> {
  readonly antiAlias?: number;
  /** Limits in degrees against time and place. They take the place of `dipLimit`. */
  readonly dips?: VelocityField;
}

/** A time migration as plain data. Its source gives the traces on the axis that they are mapped on. */
export interface Migration extends Gathering {
  readonly summation: Summation;
  readonly velocity: VelocityField;
  readonly dips?: VelocityField;
  /** The axis of the image. */
  readonly time: TimeAxis;
  /** The samples of it that are wanted; by default all. */
  readonly wanted?: Span;
}

export const APERTURE_TAPER = 0.2;
/** The default aperture, as a share of the depth that the traces reach: a dip of 30 degrees at their end. */
const APERTURE_DEPTHS = 0.5;
/** Linear interpolation loses about 5% of a wave that has this many samples to a period. */
const SAMPLES_PER_PERIOD = 8;
const MOST_OVERSAMPLING = 4;

/** True when receivers share a map position at different elevations, as in a well. */
export function hasVerticalArray({ stations: { receiver } }: Geometry): boolean {
  const depths = extent(receiver.z);
  const distinct = new Set(Array.from(receiver.x, (x, k) => `${Math.round(x)},${Math.round(receiver.y[k])}`));
  return depths[1] > depths[0] && distinct.size <= receiver.count / 2;
}

/** The source on an axis fine enough for Kirchhoff NMO, given its dominant period in seconds. */
export function finelySampled(source: TraceSource, period: number): TraceSource {
  const { samples, start, interval } = source.time;
  const factor = clamp(Math.ceil((SAMPLES_PER_PERIOD * interval) / period), 1, MOST_OVERSAMPLING);
  return { ...source, time: { start, interval: interval / factor, samples: (samples - 1) * factor + 1 } };
}

function stationArea({ stations }: Geometry): Area {
  const range = (axis: keyof Area): [number, number] => extent(SIDES.flatMap((side) => extent(stations[side][axis])));
  return { along: range('along'), across: range('across') };
}

/** Half the depth in metres, but no more than spans the survey. */
export function defaultAperture(survey: Geometry, depth: number): number {
  const { along, across } = stationArea(survey);
  const span = Math.hypot(along[1] - along[0], across[1] - across[0]);
  return Number(Math.max(midpointSpacing(survey), Math.min(span, APERTURE_DEPTHS * depth)).toPrecision(3));
}

function summationFor({ survey, traces }: TraceSource, mapping: Mapping, antiAlias = 100): Summation {
  const { bins } = survey;
  const covered = new Uint8Array(bins.columns * bins.rows);
  for (let k = 0; k < traces.length; k++) covered[bins.ofTrace[traces[k]]] = 1;
  const areal = is3d(survey);
  const cell = bins.columnSpacing * (areal ? bins.rowSpacing : 1);
  return {
    time: mapping.time,
    binSize: mapping.binSize,
    bins: mapping.bins,
    dipLimit: mapping.dipLimit,
    areal,
    traceSpacing: (antiAlias / 100) * Math.max(bins.columnSpacing, bins.rowSpacing),
    traceShare: (cell * covered.reduce((total, one) => total + one, 0)) / traces.length,
  };
}

/** CSPs over the midpoints or conversion points. Around a vertical array they go as far as the sources. */
export function imageGrid({ survey, traces }: TraceSource, gamma = 1, spacing = survey.bins.columnSpacing): CspGrid {
  const area = hasVerticalArray(survey) ? stationArea(survey) : areaOfTraces(survey, traces, gamma);
  return gridOver(survey, area, spacing);
}

/**
 * The survey's numbers, for a grid at the spacing of its bins. They carry on evenly past its edges. Where the survey
 * has none of its own, only a part of the image needs them.
 */
function numbersOf({ bins }: Geometry, grid: CspGrid): GridLayout['numbers'] {
  if (!(bins.numbers || grid.isPart) || grid.columnSpacing !== bins.columnSpacing) return undefined;
  const numbers = BIN_NUMBERS.map((kind) => {
    const stepOver = (stride: number, count: number): number =>
      count > 1 ? binNumber(bins, kind, stride) - binNumber(bins, kind, 0) : 0;
    const [perColumn, perRow] = [stepOver(1, bins.columns), stepOver(bins.columns, bins.rows)];
    const numberAt = (_: unknown, index: number): number => {
      const [column, row] = [
        grid.firstColumn + (index % grid.columns),
        grid.firstRow + Math.floor(index / grid.columns),
      ];
      const [near, side] = [clamp(column, 0, bins.columns - 1), clamp(row, 0, bins.rows - 1)];
      return binNumber(bins, kind, side * bins.columns + near) + (column - near) * perColumn + (row - side) * perRow;
    };
    return [kind, Int32Array.from({ length: grid.columns * grid.rows }, numberAt)];
  });
  return Object.fromEntries(numbers);
}

export function layoutOf(geometry: Geometry, grid: CspGrid): GridLayout {
  const [x, y] = [0, 1].map(() => new Float64Array(grid.columns * grid.rows));
  for (let index = 0; index < x.length; index++) ({ x: x[index], y: y[index] } = placeInGrid(geometry, grid, index));
  const numbers = numbersOf(geometry, grid);
  return {
    kind: 'grid',
    columns: grid.columns,
    rows: grid.rows,
    spacing: grid.columnSpacing,
    x,
    y,
    ...(numbers && { numbers }),
  };
}

/** The limit of each sample of the image trace at a place, in degrees; undefined where one holds throughout. */
export function dipSampler({ dips, time }: Migration): (place: Place) => Float32Array | undefined {
  const sample = dips && velocitySampler(dips, time);
  return ({ x, y }) => sample?.(x, y);
}

/** Fills in a migration of `source`, whose image is sampled every `interval` seconds from time zero. */
export function planMigration(
  source: TraceSource,
  velocity: VelocityField,
  choices: MigrationChoices,
  interval = source.time.interval,
): Migration {
  const { survey } = source;
  const [slowest, fastest] = velocityRange(velocity);
  const depth = (((slowest + fastest) / 2) * endTime(source.time)) / (1 + (choices.gamma ?? 1));
  const fromGround = source.corrections?.level !== undefined && !source.corrections.datum;
  const relation =
    choices.relation ??
    (choices.datum !== undefined || fromGround || hasVerticalArray(survey) ? 'topographic' : 'exact');
  const { dips } = choices;
  const dipLimit = dips ? velocityRange(dips)[1] : choices.dipLimit;
  const aperture = choices.aperture ?? defaultAperture(survey, depth);
  const mapping = planMapping(source, { taper: APERTURE_TAPER, ...choices, relation, aperture, dipLimit }, velocity);
  const time = { start: 0, interval, samples: Math.max(1, Math.floor(endTime(mapping.time) / interval + 1e-6) + 1) };
  return { source, mapping, summation: summationFor(source, mapping, choices.antiAlias), velocity, dips, time };
}
