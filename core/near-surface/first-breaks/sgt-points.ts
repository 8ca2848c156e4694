// Which station each point of a .sgt is. The file names no unit and no origin, and may be measured by tape or on the
// level.
import { indexRange } from '../../base/arrays.ts';
import { extent, mean, METRES_PER_FOOT, sum } from '../../base/numbers.ts';
import { elevationAxis, type Sgt } from '../../formats/text/sgt.ts';
import { extrapolate, nearestAmong, pathLengths, tapeDistances } from '../../survey/import/tape.ts';
import type { OpenedSurvey } from '../../survey/opened-survey.ts';
import { bySide, is3d, SIDES, type BySide, type Geometry } from '../../survey/survey.ts';
import { PlaceFinder } from '../../survey/tables/station-finder.ts';

/** A point is a station's if it lies within this share of a bin of it. */
const NEAR_BINS = 0.25;
/** Metres of misfit by which a reading must beat a plainer one. */
const CLEARLY_BETTER = 0.02;

/** For each point and side: the nearest station, and the metres to it. */
type Reading = BySide<(point: number) => { station: number; distance: number } | undefined>;

/** A line has one coordinate: its x if it runs along that axis, and else the distance from its first station. */
export function linePlaces({ stations, bins }: Geometry): BySide<Float64Array> {
  const range = (axis: 'y' | 'along'): number[] => extent(SIDES.flatMap((side) => extent(stations[side][axis])));
  const [[low, high], [first]] = [range('y'), range('along')];
  const runsAlongX = high - low < bins.columnSpacing;
  return bySide((side) => (runsAlongX ? stations[side].x : stations[side].along.map((along) => along - first)));
}

const risingOrder = (values: Float64Array): Int32Array =>
  indexRange(0, values.length).sort((a, b) => values[a] - values[b]);
const taken = (values: ArrayLike<number>, order: ArrayLike<number>): Float64Array =>
  Float64Array.from(order, (k) => values[k]);

function onLine(places: BySide<Float64Array>, distances: Float64Array): Reading {
  return bySide((side) => {
    const order = risingOrder(places[side]);
    const rising = taken(places[side], order);
    return (point) => {
      const { place, gap } = nearestAmong(rising, distances[point]);
      return { station: order[place], distance: gap };
    };
  });
}

/** The stations' distances as a crew may have measured them: level or by tape, and on a map from either end. */
function* stationDistances(geometry: Geometry, geophones: readonly number[]): Generator<BySide<Float64Array>> {
  const places = linePlaces(geometry);
  yield places;
  const order = risingOrder(places.receiver);
  const level = taken(places.receiver, order);
  if (!(level.at(-1)! > level[0])) return;
  const isOnMap = places.receiver !== geometry.stations.receiver.x;
  for (const measure of [level, pathLengths(level, taken(geometry.stations.receiver.z, order))]) {
    const span = measure.at(-1)! - measure[0];
    // On a map, the tape's zero is not known. The first geophone is the first receiver only if the picks span the line.
    const spans = Math.abs(geophones[1] - geophones[0] - span) < geometry.bins.columnSpacing;
    const origins = isOnMap ? [0, ...(spans ? [geophones[0]] : [])] : [level[0]];
    for (const sign of isOnMap ? [1, -1] : [1]) {
      const start = measure.at(sign > 0 ? 0 : -1)!;
      const own = bySide((side) => places[side].map((place) => sign * (extrapolate(level, measure, place) - start)));
      for (const origin of origins) yield bySide((side) => own[side].map((distance) => distance + origin));
    }
  }
}

/** Plainest first. */
function* readingsOf({ survey }: OpenedSurvey, sgt: Sgt, scale: number): Generator<Reading> {
  const [x, y, z] = [0, 1, elevationAxis(sgt)].map((axis) =>
    Float64Array.from(sgt.points, (point) => scale * point[axis]),
  );
  // On a line, the second column may be y or the elevation.
  yield bySide((side) => {
    const finder = new PlaceFinder(survey.stations[side], true);
    return (point) => finder.nearest({ x: x[point], y: y[point], z: NaN }, survey.bins.columnSpacing);
  });
  if (is3d(survey)) return;
  const geophones = [...new Set(sgt.picks.map(({ receiver }) => receiver))].sort((a, b) => x[a] - x[b]);
  const level = taken(x, geophones);
  const tape = level.at(-1)! > level[0] && tapeDistances(level, taken(z, geophones), level[0]);
  for (const distances of tape ? [x, x.map((own) => extrapolate(level, tape, own))] : [x])
    for (const places of stationDistances(survey, extent(taken(distances, geophones)))) yield onLine(places, distances);
}

/** Each point's station on each side, or -1, by the reading that places most points. Their elevations settle a tie. */
export function stationsOfPoints(opened: OpenedSurvey, sgt: Sgt): BySide<Int32Array> {
  const { survey, unit } = opened;
  const used = bySide((side) => [...new Set(sgt.picks.map((pick) => pick[side]))]);
  const axis = elevationAxis(sgt);
  let best = { stations: bySide(() => new Int32Array(sgt.points.length).fill(-1)), placed: 0, misfit: Infinity };
  for (const scale of unit === 'ft' ? [1, METRES_PER_FOOT] : [1]) {
    for (const reading of readingsOf(opened, sgt, scale)) {
      const stations = bySide(() => new Int32Array(sgt.points.length).fill(-1));
      const [gaps, rises]: number[][] = [[], []];
      for (const side of SIDES) {
        for (const point of used[side]) {
          const near = reading[side](point);
          if (!near || !(near.distance < NEAR_BINS * survey.bins.columnSpacing)) continue;
          stations[side][point] = near.station;
          gaps.push(near.distance);
          if (side === 'receiver') rises.push(survey.stations[side].z[near.station] - scale * sgt.points[point][axis]);
        }
      }
      const datum = mean(rises);
      const misfit = (sum(gaps) + sum(rises.map((rise) => Math.abs(rise - datum)))) / gaps.length;
      if (gaps.length > best.placed || (gaps.length === best.placed && misfit < best.misfit - CLEARLY_BETTER))
        best = { stations, placed: gaps.length, misfit };
    }
  }
  return best.stations;
}
