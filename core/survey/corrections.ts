import { sharedArray, sharedCopy } from '../base/arrays.ts';
import { bySide, type BySide, type Geometry } from './survey.ts';

/** What is done to traces as they are read. */
export interface Corrections {
  /** Seconds added to the times of a station's traces: one that records 8 ms late has -0.008. */
  readonly statics: BySide<Float64Array>;
  /** Factor on a station's traces: 1, -1 to flip it, 0 to exclude it. */
  readonly polarity: BySide<Int8Array>;
  /** CMP trim statics, in seconds per trace. They are not surface-consistent, so they are kept apart. */
  readonly trim?: Float32Array;
  /** Where the statics include elevation statics: the elevation that they put each station at, or NaN for its own. */
  readonly datum?: BySide<Float64Array>;
}

export function noCorrections({ stations }: Geometry): Corrections {
  return {
    statics: bySide((side) => sharedArray(Float64Array, stations[side].count)),
    polarity: bySide((side) => sharedArray(Int8Array, stations[side].count).fill(1)),
  };
}

/** A copy in shared memory, free to be changed. */
export function copyCorrections({ statics, polarity, trim, datum }: Corrections): Corrections {
  return {
    statics: bySide((side) => sharedCopy(Float64Array, statics[side])),
    polarity: bySide((side) => sharedCopy(Int8Array, polarity[side])),
    trim: trim && sharedCopy(Float32Array, trim),
    ...(datum && { datum: bySide((side) => sharedCopy(Float64Array, datum[side])) }),
  };
}

/** The stations at the elevations where the corrected traces seem recorded, so that none is accounted for twice. */
export function onDatum<Placed extends Geometry>(geometry: Placed, corrections?: Corrections): Placed {
  const datum = corrections?.datum;
  if (!datum) return geometry;
  const stations = bySide((side) => {
    const { z } = geometry.stations[side];
    const moved = datum[side].map((elevation, station) => (Number.isNaN(elevation) ? z[station] : elevation));
    return { ...geometry.stations[side], z: sharedCopy(Float64Array, moved) };
  });
  return { ...geometry, stations };
}

/** The whole static of a trace, in seconds. A station that it lacks adds nothing. */
export function traceStatic({ stations }: Geometry, { statics, trim }: Corrections, trace: number): number {
  const source = statics.source[stations.source.ofTrace[trace]] ?? 0;
  const receiver = statics.receiver[stations.receiver.ofTrace[trace]] ?? 0;
  return source + receiver + (trim ? trim[trace] : 0);
}

export function tracePolarity({ stations }: Geometry, { polarity }: Corrections, trace: number): number {
  const source = polarity.source[stations.source.ofTrace[trace]] ?? 1;
  return source * (polarity.receiver[stations.receiver.ofTrace[trace]] ?? 1);
}
