import { InputError } from '../../base/errors.ts';
import { numbered } from '../../base/wording.ts';
import type { Stations } from '../survey.ts';
import { nameFinder, PlaceFinder, type Nearest, type Place, type StationNames } from './station-finder.ts';

export interface StationReference extends Place {
  readonly id: string;
  readonly line: string;
  /** Whether the id is titled as a station's number on the ground. */
  readonly isPeg?: boolean;
}

/** Share of the station spacing within which a row stands at a station. */
const TOLERANCE = 0.2;
/** Metres, for stations that all stand at one place. */
const LONE_SPACING = 10;
/** More rows than this share between stations means another survey, or another unit, with some matches by chance. */
const LARGEST_STRAY_SHARE = 0.25;

/** Each row's station, or undefined. */
type Matches = (number | undefined)[];

const hasPlace = (row: Place): boolean => !Number.isNaN(row.x);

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

/** How a table's ids may mislead, in words that follow "The sources in a.csv". */
function doubtsAboutNames(
  rows: readonly StationReference[],
  matches: Matches,
  named: Matches,
  { numberedBy }: StationNames,
): string[] {
  const isByName = rows.some((row, k) => !hasPlace(row) && matches[k] !== undefined);
  if (isByName && numberedBy === 'record' && rows.some((row) => row.isPeg)) {
    return [
      'are matched to field record numbers, as the survey has no source point numbers. Give the table x and y, or ' +
        '--source-point-byte; if records are meant, give --statics-match id.',
    ];
  }
  if (isByName && numberedBy === 'count') {
    return [
      'are matched by number, but the survey gives these stations none, so they are counted from 1 along the line. ' +
        'Give the table x and y, or the survey its numbers (--receiver-point-byte, --stations or --sps); if that ' +
        'count is meant, give --statics-match id.',
    ];
  }
  const compared = [...rows.keys()].filter((k) => named[k] !== undefined && matches[k] !== undefined);
  const contrary = compared.filter((k) => named[k] !== matches[k]).map((k) => rows[k].id);
  // Numbers that the survey does not call its stations' may well be others than the table's.
  if (contrary.length === 0 || (numberedBy && contrary.length > compared.length / 2)) return [];
  return [
    `have ids that contradict their positions: ${numbered('id', contrary)}. The positions are used; to use the ids, give --statics-match id.`,
  ];
}

/** By place where a row has one, and otherwise by name. `subject` names the rows, as in "The sources in a.csv". */
export function matchRows(
  rows: readonly StationReference[],
  stations: Stations,
  names: StationNames,
  subject: string,
  by: 'position' | 'id' = 'position',
): { matches: Matches; warnings: string[] } {
  const byName = nameFinder(names);
  const named = rows.map((row) => byName(row.id, row.line));
  if (by === 'id') return { matches: named, warnings: [] };
  const placed = placeRows(rows.filter(hasPlace), stations);
  if (placed.strayShare > LARGEST_STRAY_SHARE) {
    throw new InputError(
      `${subject} stand between the survey's and not at them. Check that they belong to it and that their unit is ` +
        'named, as in x_m or x_ft, or give --statics-match id.',
    );
  }
  const byPlace = placed.stations.values();
  const matches = rows.map((row, k) => (hasPlace(row) ? byPlace.next().value : named[k]));
  return { matches, warnings: doubtsAboutNames(rows, matches, named, names).map((doubt) => `${subject} ${doubt}`) };
}
