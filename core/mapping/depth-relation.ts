import type { Side } from '../survey/survey.ts';
import { NO_PATH } from './kernel.ts';
import type { Place } from './places.ts';
import type { Relation } from './relation.ts';

/** One-way traveltimes, in seconds, to the scatterpoints below one CSP: a value for each of the tables' depths. */
export interface DepthColumn {
  /**
   * Half the apex time of each depth's hyperbola, rising. The least time from any station serves best: a sample that
   * arrives before the apex has no equivalent offset, and goes to the first bin.
   */
  readonly apex: ArrayLike<number>;
  /** Writes the times from a station. One that is not finite means that there is no path. */
  timesFrom(side: Side, station: number, out: Float32Array): void;
}

export interface TraveltimeTables {
  /** Metres below the datum, rising. Their number is a multiple of 4. */
  readonly depths: ArrayLike<number>;
  columnAt(place: Place): DepthColumn;
}

/**
 * The relation for depth migration. Traveltimes come from tables, and so may hold any velocity model and anisotropy.
 * The hyperbolas only label places in the gather, and all have one velocity: the average down to half the depth. With
 * each depth's own average, those above and within a fast layer would cross, and each be given the other's samples.
 */
export function depthRelation(tables: TraveltimeTables): Relation {
  const levels = tables.depths.length;
  if (levels % 4 !== 0) throw new Error('Traveltime tables need a multiple of 4 depths.');
  return (place) => {
    const column = tables.columnAt(place);
    const times = Float32Array.from(column.apex, (time) => 2 * time);
    const middle = levels >> 1;
    const velocities = times.map(() => (2 * tables.depths[middle]) / times[middle]);
    return {
      kind: 'traveltime',
      hyperbolas: { times, velocities },
      legs(side, stations, table, delays) {
        stations.forEach((station, row) => {
          column.timesFrom(side, station, table.subarray(row * levels, (row + 1) * levels));
        });
        for (let at = 0; at < table.length; at++) if (!(table[at] < NO_PATH)) table[at] = NO_PATH;
        delays.fill(0);
      },
    };
  };
}
