import { boxSums } from '../../base/box-sums.ts';
import { Grid } from '../../inversion/grid.ts';
import type { BySide, Geometry } from '../../survey/survey.ts';
import { joinSides, jointStationsOf, splitSides } from '../fit/station-network.ts';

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
  const places = jointStationsOf(geometry);
  const grid = new Grid(places, Math.max(width / CELLS, geometry.bins.columnSpacing));
  const half = Math.floor(width / grid.cell / 2 + 1e-9);
  const interpolator = grid.interpolator(places);
  const inBox = (values: Float64Array): Float64Array =>
    boxSums(interpolator.scatter(values, new Float64Array(grid.count)), grid.columns, half, half);
  const counts = inBox(places.along.map(() => 1));
  const means = inBox(joinSides(elevations)).map((total, node) => (counts[node] ? total / counts[node] : 0));
  return splitSides(places, interpolator.gather(means));
}
