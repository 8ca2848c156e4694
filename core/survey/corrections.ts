import { sharedArray, sharedCopy } from '../base/arrays.ts';
import { bySide, SIDES, type BySide, type Geometry, type Survey } from './survey.ts';

/** What a static is made of, in the order that tables and plots give the parts. */
export const STATIC_PARTS = ['datum', 'refraction', 'timing', 'field', 'residual'] as const;
export type StaticPart = (typeof STATIC_PARTS)[number];
/** The residual is not stored: it is what the others leave of the total. */
export type StoredPart = Exclude<StaticPart, 'residual'>;

/** What datum statics refer to. */
export interface DatumLevel {
  /** Of a flat datum, in metres. */
  readonly elevation?: number;
  /** For a floating datum, the length in metres that the surface was smoothed over. */
  readonly smoothing?: number;
  /** In m/s. */
  readonly replacementVelocity: number;
}

/** What is done to traces as they are read. */
export interface Corrections {
  /** Seconds added to the times of a station's traces: one that records 8 ms late has -0.008. */
  readonly statics: BySide<Float64Array>;
  /** Factor on a station's traces: 1, -1 to flip it, 0 to exclude it. */
  readonly polarity: BySide<Int8Array>;
  /** CMP trim statics, in seconds per trace. They are not surface-consistent, so they are kept apart. */
  readonly trim?: Float32Array;
  /** Factor on each single trace, beside its stations': 1, -1 to flip it, 0 to kill it. */
  readonly traceFactors?: Int8Array;
  /** The excluded stations and traces that were flipped, and will be so again when they are included. */
  readonly excludedFlips?: Readonly<Partial<Record<'source' | 'receiver' | 'traces', readonly number[]>>>;
  /** Where the statics include elevation statics: the elevation that they put each station at, or NaN for its own. */
  readonly datum?: BySide<Float64Array>;
  readonly level?: DatumLevel;
  /** The parts that `statics` includes, in seconds. Read them with `partOf`. */
  readonly parts?: Readonly<Partial<Record<StoredPart, BySide<Float64Array>>>>;
}

/** Whether they take the stations to a datum or through the weathering, as field statics do too. */
export function hasNearSurface({ parts, datum }: Corrections): boolean {
  const isSet = (part?: BySide<Float64Array>): boolean => SIDES.some((side) => part?.[side].some(Boolean));
  return isSet(parts?.datum) || isSet(parts?.refraction) || isSet(datum);
}

export function noCorrections({ stations }: Geometry): Corrections {
  return {
    statics: bySide((side) => sharedArray(Float64Array, stations[side].count)),
    polarity: bySide((side) => sharedArray(Int8Array, stations[side].count).fill(1)),
  };
}

/** A copy in shared memory, free to be changed. */
export function copyCorrections(corrections: Corrections): Corrections {
  const { statics, polarity, trim, traceFactors, excludedFlips, datum, level, parts } = corrections;
  const copy = (values: BySide<Float64Array>): BySide<Float64Array> =>
    bySide((side) => sharedCopy(Float64Array, values[side]));
  return {
    statics: copy(statics),
    polarity: bySide((side) => sharedCopy(Int8Array, polarity[side])),
    trim: trim && sharedCopy(Float32Array, trim),
    ...(traceFactors && { traceFactors: sharedCopy(Int8Array, traceFactors) }),
    ...(excludedFlips && { excludedFlips }),
    ...(datum && { datum: copy(datum) }),
    ...(level && { level }),
    ...(parts && { parts: Object.fromEntries(Object.entries(parts).map(([part, values]) => [part, copy(values)])) }),
  };
}

/** One part of each station's static, in seconds; zeros if there is none. The parts add up to `statics`. */
export function partOf({ statics, parts = {} }: Corrections, part: StaticPart): BySide<Float64Array> {
  if (part !== 'residual') return parts[part] ?? bySide((side) => new Float64Array(statics[side].length));
  const stored = Object.values(parts);
  return bySide((side) => statics[side].map((total, k) => stored.reduce((rest, one) => rest - one[side][k], total)));
}

/** The parts that the corrections have, the residual always among them. */
export function partsIn({ parts }: Corrections): StaticPart[] {
  return STATIC_PARTS.filter((part) => part === 'residual' || parts?.[part]);
}

/** A copy in which `values` take the place of one part, or in which it is gone. The total follows. */
export function withPart(corrections: Corrections, part: StoredPart, values?: BySide<Float64Array>): Corrections {
  const before = partOf(corrections, part);
  const { [part]: _replaced, ...others } = corrections.parts ?? {};
  return copyCorrections({
    ...corrections,
    statics: bySide((side) =>
      corrections.statics[side].map((total, k) => total - before[side][k] + (values?.[side][k] ?? 0)),
    ),
    parts: values ? { ...others, [part]: values } : others,
  });
}

/** The stations at the elevations where the corrected traces seem recorded, so that none is accounted for twice. */
export function onDatum<Placed extends Geometry & Pick<Survey, 'appliedDatum'>>(
  geometry: Placed,
  corrections?: Corrections,
): Placed {
  const datum = corrections?.datum ?? geometry.appliedDatum;
  if (!datum) return geometry;
  const stations = bySide((side) => {
    const { z } = geometry.stations[side];
    const moved = datum[side].map((elevation, station) => (Number.isNaN(elevation) ? z[station] : elevation));
    return { ...geometry.stations[side], z: sharedCopy(Float64Array, moved) };
  });
  return { ...geometry, stations, appliedDatum: undefined };
}

/** The whole static of a trace, in seconds. A station that it lacks adds nothing. */
export function traceStatic({ stations }: Geometry, { statics, trim }: Corrections, trace: number): number {
  const source = statics.source[stations.source.ofTrace[trace]] ?? 0;
  const receiver = statics.receiver[stations.receiver.ofTrace[trace]] ?? 0;
  return source + receiver + (trim ? trim[trace] : 0);
}

export function tracePolarity({ stations }: Geometry, { polarity, traceFactors }: Corrections, trace: number): number {
  const source = polarity.source[stations.source.ofTrace[trace]] ?? 1;
  return source * (polarity.receiver[stations.receiver.ofTrace[trace]] ?? 1) * (traceFactors?.[trace] ?? 1);
}
