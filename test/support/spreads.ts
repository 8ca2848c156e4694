// Geometries without files.
import { indexRange } from '../../core/base/arrays.ts';
import { binGeometry } from '../../core/survey/binning/geometry.ts';
import type { ImportOptions } from '../../core/survey/import/parameters.ts';
import { Findings } from '../../core/survey/import/findings.ts';
import { gatherStations } from '../../core/survey/import/stations.ts';
import { bySide } from '../../core/survey/survey.ts';

/** x, y and perhaps elevation. */
export type Place = number[];
export type Pair = { source: Place; receiver: Place; record: number };

export const steps = (count: number, step: number, first = 0) =>
  Array.from({ length: count }, (_, k) => first + k * step);
export const carpet = (xs: number[], ys: number[]) => ys.flatMap((y) => xs.map((x) => [x, y]));

/** Every receiver within `reach` of each shot. */
export function shoot(sources: Place[], receivers: Place[], reach = Infinity): Pair[] {
  return sources.flatMap((source, record) =>
    receivers
      .filter(([x, y]) => Math.hypot(x - source[0], y - source[1]) <= reach)
      .map((receiver) => ({ source, receiver, record })),
  );
}

export function geometryOf(pairs: Pair[], options: ImportOptions = {}) {
  const zeros = new Float64Array(pairs.length);
  const points = bySide((side) => {
    const [x, y, elevation] = [0, 1, 2].map((axis) => Float64Array.from(pairs, (pair) => pair[side][axis] ?? 0));
    // Traces of one shot share a point, as they do when read from headers.
    const firstWith = new Map<Place, number>();
    const ofTrace = Int32Array.from(pairs, (pair, k) => firstWith.get(pair[side]) ?? (firstWith.set(pair[side], k), k));
    return { x, y, elevation, depth: zeros, uphole: zeros, fieldStatic: zeros, number: zeros, ofTrace };
  });
  const records = Int32Array.from(pairs, ({ record }) => record);
  const stations = gatherStations(points, records, options.stationTolerance, new Findings(['test']));
  return binGeometry(stations, indexRange(0, pairs.length), options).geometry;
}
