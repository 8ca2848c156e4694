import { boxSums } from '../../base/box-sums.ts';
import { extent } from '../../base/numbers.ts';
import { bySide, is3d, SIDES, type BySide, type Geometry } from '../../survey/survey.ts';

/** Cells across the boxcar. The datum is interpolated between their centres. */
const CELLS = 15;

/**
 * The mean of the stations' `elevations` within a boxcar `width` metres long, at each station. In 3D the boxcar is a
 * square.
 */
export function floatingDatum(
  geometry: Geometry,
  elevations: BySide<Float64Array>,
  width: number,
): BySide<Float64Array> {
  const { stations, bins } = geometry;
  const cell = Math.max(width / CELLS, bins.columnSpacing);
  const half = Math.floor(width / cell / 2 + 1e-9);
  const cellsOf = (axis: 'along' | 'across'): { places: BySide<Float64Array>; count: number } => {
    const [low, high] = extent(SIDES.flatMap((side) => extent(stations[side][axis])));
    const scale = axis === 'along' || is3d(geometry) ? 1 / cell : 0;
    const places = bySide((side) => stations[side][axis].map((value) => (value - low) * scale));
    return { places, count: Math.floor((high - low) * scale) + 2 };
  };
  const [along, across] = [cellsOf('along'), cellsOf('across')];
  /** Hands over the four cells around a station, each with its share. */
  const around = (side: keyof typeof stations, station: number, take: (cell: number, share: number) => void): void => {
    const [u, v] = [along.places[side][station], across.places[side][station]];
    for (const column of [Math.floor(u), Math.floor(u) + 1]) {
      for (const row of [Math.floor(v), Math.floor(v) + 1]) {
        take(row * along.count + column, (1 - Math.abs(u - column)) * (1 - Math.abs(v - row)));
      }
    }
  };

  const sums = new Float64Array(along.count * across.count);
  const counts = new Float64Array(sums.length);
  for (const side of SIDES) {
    elevations[side].forEach((elevation, station) =>
      around(side, station, (at, share) => {
        sums[at] += share * elevation;
        counts[at] += share;
      }),
    );
  }
  const boxCounts = boxSums(counts, along.count, half, half);
  const means = boxSums(sums, along.count, half, half).map((total, at) => (boxCounts[at] ? total / boxCounts[at] : 0));
  return bySide((side) =>
    elevations[side].map((_, station) => {
      let datum = 0;
      around(side, station, (at, share) => (datum += share * means[at]));
      return datum;
    }),
  );
}
