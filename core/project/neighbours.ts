// Statics from those of the stations around.
import { weightsAt } from '../moveout/velocity-field.ts';
import type { Stations } from '../survey/survey.ts';
import { PlaceFinder } from '../survey/tables/station-finder.ts';

/** The standard deviation of the smoothing weights, in station spacings. */
const SMOOTHING = 2;

/** A Gaussian mean of the `known` stations around each of the `wanted`. One with none in reach keeps its value. */
export function smoothedAt(
  stations: Stations,
  values: Float64Array,
  known: readonly number[],
  wanted: readonly number[],
): number[] {
  const { x, y } = stations;
  const variance = (SMOOTHING * (new PlaceFinder(stations, true).spacing() ?? 1)) ** 2;
  return wanted.map((station) => {
    let [total, weights] = [0, 0];
    for (const other of known) {
      const exponent = ((x[other] - x[station]) ** 2 + (y[other] - y[station]) ** 2) / (2 * variance);
      if (exponent > 8) continue;
      total += Math.exp(-exponent) * values[other];
      weights += Math.exp(-exponent);
    }
    return weights ? total / weights : values[station];
  });
}

/** Linear between the `known` stations along a line, and by inverse distance on a map. */
export function interpolatedAt(
  { x, y }: Stations,
  values: Float64Array,
  known: readonly number[],
  wanted: readonly number[],
): number[] {
  const places = known.map((station) => ({ x: x[station], y: y[station], times: [], velocities: [] }));
  return wanted.map((station) =>
    weightsAt(places, x[station], y[station]).reduce(
      (total, { index, weight }) => total + weight * values[known[index]],
      0,
    ),
  );
}
