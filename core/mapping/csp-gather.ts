import type { TraceBlock } from '../kernels/block.ts';
import type { VelocityField } from '../moveout/velocity-field.ts';
import type { TimeAxis } from '../signal/time-axis.ts';
import type { TraceSource } from '../survey/traces/trace-source.ts';
import { formGathers } from './gathers.ts';
import type { Mapping } from './mapping.ts';
import type { Place } from './places.ts';
import { longestOffset, midpointSpacing, planMapping, type MappingChoices } from './plan.ts';
import { timeRelation } from './time-relations.ts';

export interface CspGather {
  readonly block: TraceBlock;
  /** Twice each row's equivalent offset, in metres, so that NMO and semblance treat it as a CMP gather. */
  readonly offsets: Float64Array;
  readonly time: TimeAxis;
}

export function offsetsOfBins({ bins, binSize }: Mapping): Float64Array {
  return Float64Array.from({ length: bins }, (_, bin) => 2 * bin * binSize);
}

const GATHER_TAPER = 0.3;

/** Defaults for gathers that are to be looked at or analysed. Their aperture is half the longest offset. */
export function gatherChoices(
  { survey, traces }: TraceSource,
  hasVelocity: boolean,
  given: Partial<MappingChoices>,
): MappingChoices & { readonly gamma: number } {
  const {
    relation = given.datum === undefined ? (hasVelocity ? 'exact' : 'asymptotic') : 'topographic',
    aperture = Number(Math.max(longestOffset(survey, traces) / 2, midpointSpacing(survey)).toPrecision(3)),
    taper = GATHER_TAPER,
    gamma = 1,
  } = given;
  return { ...given, relation, aperture, taper, gamma };
}

/** The CSP gather at one place: by default exact with a velocity, and asymptotic without. Call it inside `withHeap`. */
export function cspGatherAt(
  source: TraceSource,
  place: Place,
  velocity?: VelocityField,
  choices: Partial<MappingChoices> = {},
): CspGather {
  const mapping = planMapping(source, gatherChoices(source, velocity !== undefined, choices), velocity);
  const [block] = formGathers(source, mapping, timeRelation(source.survey, mapping), [place]);
  return { block, offsets: offsetsOfBins(mapping), time: mapping.time };
}
