import { InputError } from '../../base/errors.ts';
import type { Stations } from '../survey.ts';
import { nameFinder, PlaceFinder, type Nearest, type Place, type StationNames } from './station-finder.ts';

export interface StationReference extends Place {
  readonly id: string;
  readonly line: string;
}

/** Share of the station spacing within which a row stands at a station. */
const TOLERANCE = 0.2;
/** Metres, for stations that all stand at one place. */
const LONE_SPACING = 10;
/** More rows than this share between stations means another survey, or another unit, with some matches by chance. */
const LARGEST_STRAY_SHARE = 0.25;

/** Each row's station, or undefined. */
type Matches = (number | undefined)[];

/** Also gives the share of the rows within the survey that stand between stations. */
export function placeRows(rows: readonly Place[], stations: Stations): { stations: Matches; strayShare: number } {
  const usesY = rows.some((row) => !Number.isNaN(row.y));
  const finder = new PlaceFinder(stations, usesY);
  const spacing = finder.spacing() ?? LONE_SPACING;
  const nearest = rows.map((row) => finder.nearest(row, spacing / 2));
  const within = nearest.filter((near) => near !== undefined);
  const isAt = (near: Nearest): boolean => near.distance <= TOLERANCE * spacing;
  return {
    stations: nearest.map((near) => (near && isAt(near) ? near.station : undefined)),
    strayShare: within.filter((near) => !isAt(near)).length / Math.max(1, within.length),
  };
}

/** By place where a row has one, and otherwise by name. `subject` names the rows, as in "The sources in a.csv". */
export function matchRows(
  rows: readonly StationReference[],
  stations: Stations,
  names: StationNames,
  subject: string,
): Matches {
  const hasPlace = (row: Place): boolean => !Number.isNaN(row.x);
  const placed = placeRows(rows.filter(hasPlace), stations);
  if (placed.strayShare > LARGEST_STRAY_SHARE) {
    throw new InputError(
      `${subject} stand between the survey's and not at them. Check that they belong to it and that their unit is ` +
        'named, as in x_m or x_ft, or give --statics-match id.',
    );
  }
  const [byPlace, byName] = [placed.stations.values(), nameFinder(names)];
  return rows.map((row) => (hasPlace(row) ? byPlace.next().value : byName(row.id, row.line)));
}
