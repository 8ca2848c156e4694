import { InputError } from '../base/errors.ts';
import { extent } from '../base/numbers.ts';
import { strideFor } from '../kernels/block.ts';
import type { VelocityField } from '../moveout/velocity-field.ts';
import { endTime, type TimeAxis } from '../signal/time-axis.ts';
import { SIDES, type Geometry } from '../survey/survey.ts';
import type { TraceSource } from '../survey/traces/trace-source.ts';
import { halfOffsetShare, scalesWithTime, type Mapping, type Scaling } from './mapping.ts';
import type { TimeMapping, TimeRelation } from './time-relations.ts';

export const RELATION_NAMES = ['asymptotic', 'pre-asymptotic', 'exact', 'topographic'] as const;
export type RelationName = (typeof RELATION_NAMES)[number];

/** Lengths are in metres. What is left out is derived from the survey. */
export interface MappingChoices {
  readonly relation: RelationName;
  readonly aperture: number;
  readonly taper: number;
  readonly offsetBin?: number;
  readonly maxEquivalentOffset?: number;
  readonly scaling?: Scaling;
  readonly gamma?: number;
  readonly dipLimit?: number;
  readonly datum?: number;
  readonly replacementVelocity?: number;
}

/** Above the rms velocity of any ordinary record: the pre-asymptotic form uses it when none is known. */
const FASTEST_LIKELY = 6000;
const LARGEST_GATHER_BYTES = 96 * 2 ** 20;

export function needsVelocity({ relation, scaling = 'none' }: Pick<MappingChoices, 'relation' | 'scaling'>): boolean {
  return relation === 'exact' || relation === 'topographic' || scalesWithTime(scaling);
}

export function velocityRange(velocity: VelocityField): [number, number] {
  return extent(velocity.flatMap(({ velocities }) => velocities));
}

/** The lowest and the highest station. */
export function elevationRange({ stations }: Geometry): [number, number] {
  return extent(SIDES.flatMap((side) => extent(stations[side].z)));
}

/** The flat datum of the source's statics, or else the elevation of the highest station. */
export function usualDatum({ survey, corrections }: TraceSource): number {
  return corrections?.level?.elevation ?? elevationRange(survey)[1];
}

export function longestOffset({ offset }: Geometry, traces: Int32Array): number {
  let longest = 0;
  for (let k = 0; k < traces.length; k++) longest = Math.max(longest, offset[traces[k]]);
  return longest;
}

export function midpointSpacing({ bins }: Geometry): number {
  return Math.min(bins.columnSpacing, bins.rowSpacing);
}

function relationFor(source: TraceSource, choices: MappingChoices, velocity?: VelocityField): TimeRelation {
  const { relation: form, gamma = 1 } = choices;
  if (!velocity && needsVelocity(choices)) throw new Error('This mapping needs a velocity field.');
  if (form === 'asymptotic') return { form, velocity: needsVelocity(choices) ? velocity : undefined };
  if (form === 'pre-asymptotic') {
    const fastest = velocity ? velocityRange(velocity)[1] : FASTEST_LIKELY;
    return { form, velocity, longestPath: (2 * fastest * endTime(source.time)) / (1 + gamma) };
  }
  const level = source.corrections?.level;
  const velocityAbove = choices.replacementVelocity ?? level?.replacementVelocity;
  const datum =
    form === 'topographic'
      ? { elevation: choices.datum ?? usualDatum(source), velocityAbove, replaced: level !== undefined }
      : undefined;
  return { form: 'exact', velocity: velocity!, datum };
}

/** The traces' axis, lengthened by the greatest shift from the stations up to the datum. */
function gatherAxis({ survey, time }: TraceSource, relation: TimeRelation, gamma: number): TimeAxis {
  if (relation.form !== 'exact' || !relation.datum) return time;
  const { elevation } = relation.datum;
  const [source, receiver] = SIDES.map((side) => elevation - extent(survey.stations[side].z)[0]);
  const shift = Math.max(0, source + gamma * receiver) / velocityRange(relation.velocity)[0];
  return { ...time, samples: time.samples + Math.ceil(shift / time.interval) };
}

/** The largest equivalent offset that the source's traces can have. */
function reachOf(source: TraceSource, aperture: number, gamma: number, relation: TimeRelation, time: TimeAxis): number {
  const level = Math.hypot(aperture, halfOffsetShare(gamma) * longestOffset(source.survey, source.traces));
  if (relation.form !== 'exact') return level;
  // Moveout from below the datum is that of a wider offset on it. The shift's rounding adds a little more.
  const [lowest, highest] = elevationRange(source.survey);
  const relief = relation.datum ? Math.max(highest, relation.datum.elevation) - lowest : 0;
  const path = (2 * velocityRange(relation.velocity)[1] * endTime(time)) / (1 + gamma);
  const rounding = relation.datum ? (path ** 2 * time.interval) / (2 * endTime(time)) : 0;
  return Math.min(path / 2, Math.sqrt(level ** 2 + rounding) + 2 * relief);
}

function requireGatherFits({ bins, binSize, time }: Pick<Mapping, 'bins' | 'binSize' | 'time'>): void {
  if (4 * bins * strideFor(time.samples) <= LARGEST_GATHER_BYTES) return;
  throw new InputError(
    `A CSP gather of ${bins} bins of ${Number(binSize.toPrecision(3))} m and ${time.samples} samples is too large. ` +
      'Raise --offset-bin, lower --max-equivalent-offset or --aperture, or bring --datum nearer to the stations.',
  );
}

/** Fills in a whole operator for the source's traces. */
export function planMapping(source: TraceSource, choices: MappingChoices, velocity?: VelocityField): TimeMapping {
  const { aperture, taper, gamma = 1, scaling = 'none', dipLimit = 90 } = choices;
  const relation = relationFor(source, choices, velocity);
  const time = gatherAxis(source, relation, gamma);
  const binSize = choices.offsetBin ?? midpointSpacing(source.survey);
  const largest = choices.maxEquivalentOffset ?? reachOf(source, aperture, gamma, relation, time);
  const bins = Math.round(Math.max(0, largest) / binSize) + 1;
  requireGatherFits({ bins, binSize, time });
  return { relation, aperture, taper, binSize, bins, scaling, gamma, dipLimit, time };
}
