// Finds the station that a row of a table means, by its place or by its name.
import { median } from '../../base/numbers.ts';
import { nameKey } from '../../formats/text/spelled-number.ts';
import type { Stations } from '../survey.ts';

/** Metres. A coordinate that is NaN is left out of distances. */
export interface Place {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

export interface Nearest {
  readonly station: number;
  readonly distance: number;
}

const SPACING_SAMPLE = 256;
/** Radians. Stations are sorted along a direction that no survey line is likely to cross squarely. */
const SWEEP_ANGLE = 0.4;
/** Metres of distance per metre of elevation: enough to tell the levels of a well apart, whatever the datum. */
const ELEVATION_WEIGHT = 1e-6;

export class PlaceFinder {
  readonly #stations: Pick<Stations, 'count' | 'x' | 'y' | 'z'>;
  readonly #usesY: boolean;
  readonly #order: Int32Array;
  readonly #keys: Float64Array;

  constructor(stations: Pick<Stations, 'count' | 'x' | 'y' | 'z'>, usesY: boolean) {
    this.#stations = stations;
    this.#usesY = usesY;
    const keys = stations.x.map((x, station) => this.#keyOf(x, stations.y[station]));
    this.#order = Int32Array.from(keys.keys()).sort((a, b) => keys[a] - keys[b]);
    this.#keys = Float64Array.from(this.#order, (station) => keys[station]);
  }

  /** The nearest station that lies between `least` and `most` metres away on the map. */
  nearest(place: Place, most = Infinity, least = 0): Nearest | undefined {
    const { x, y, z } = this.#stations;
    const key = this.#keyOf(place.x, place.y);
    const start = this.#firstFrom(key);
    let best: Nearest | undefined;
    let bestScore = most;
    for (const step of [1, -1]) {
      for (let k = step > 0 ? start : start - 1; Math.abs(this.#keys[k] - key) <= bestScore; k += step) {
        const station = this.#order[k];
        const distance = Math.hypot(x[station] - place.x, this.#usesY ? y[station] - place.y : 0);
        const score = distance + ELEVATION_WEIGHT * (Math.abs(z[station] - place.z) || 0);
        if (distance >= least && score < bestScore) [best, bestScore] = [{ station, distance }, score];
      }
    }
    return best;
  }

  /** The usual distance on the map from a station to its neighbour; undefined where all stand at one place. */
  spacing(): number | undefined {
    const { count, x, y } = this.#stations;
    const gaps: number[] = [];
    for (let station = 0; station < count; station += Math.ceil(count / SPACING_SAMPLE)) {
      const neighbour = this.nearest({ x: x[station], y: y[station], z: NaN }, Infinity, 1e-3);
      if (neighbour) gaps.push(neighbour.distance);
    }
    return gaps.length ? median(gaps) : undefined;
  }

  #keyOf(x: number, y: number): number {
    return this.#usesY ? x * Math.cos(SWEEP_ANGLE) + y * Math.sin(SWEEP_ANGLE) : x;
  }

  #firstFrom(key: number): number {
    let [low, high] = [0, this.#keys.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#keys[middle] < key) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** An entry per station. */
export interface StationNames {
  readonly ids: readonly string[];
  readonly lines: readonly string[];
  readonly points: ArrayLike<number>;
  readonly numberedBy?: 'record' | 'count';
}

/** Looks up a line and point, then an id, then a point alone. A name that several stations share finds none. */
export function nameFinder({ ids, lines, points }: StationNames): (id: string, line: string) => number | undefined {
  const indexBy = (keyOf: (station: number) => string): Map<string, number | undefined> => {
    const index = new Map<string, number | undefined>();
    for (const station of ids.keys()) index.set(keyOf(station), index.has(keyOf(station)) ? undefined : station);
    return index;
  };
  const byLineAndPoint = indexBy((station) => `${nameKey(lines[station] ?? '')}\n${points[station]}`);
  const byId = indexBy((station) => nameKey(ids[station]));
  const byPoint = indexBy((station) => String(points[station]));
  const hasLines = lines.some(Boolean);
  return (id, line) => {
    const key = nameKey(id);
    if (line && hasLines) return byLineAndPoint.get(`${nameKey(line)}\n${key}`);
    return byId.has(key) ? byId.get(key) : byPoint.get(key);
  };
}
