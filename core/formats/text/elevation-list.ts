// The ground along a line, as a surveyor lists it: elevations, and perhaps map coordinates, by distance.
import { InputError } from '../../base/errors.ts';
import { extent } from '../../base/numbers.ts';
import type { TextFile } from './decode.ts';
import type { TableKind } from './header-row.ts';
import { elevationAxis, isOnMap, looksLikeSgt, parseSgt, type Sgt } from './sgt.ts';
import { STATION_COLUMNS } from './station-columns.ts';
import { Table, type TableOptions } from './table.ts';
import { METRES_PER, type LengthUnit } from './units.ts';

/** In metres, and by rising distance. It has distances, map coordinates, or both. */
export interface ElevationList {
  readonly distance?: Float64Array;
  readonly map?: Readonly<Record<'x' | 'y', Float64Array>>;
  readonly z: Float64Array;
  readonly warnings: readonly string[];
}

const { x, y, z } = STATION_COLUMNS;
const distance = {
  names: ['distance', 'dist', 'chainage', 'position', 'pos', 'location', 'along', 'profile', 'tape', 'offset'],
  quantity: 'length',
} as const;

const LIST: TableKind<'distance' | 'x' | 'y' | 'z'> = {
  columns: { distance, x, y, z: { ...z, names: [...z.names, 'topography', 'topo', 'alt'] } },
  needs: [
    ['distance', 'z'],
    ['x', 'z'],
  ],
  untitled: [
    ['distance', 'z'],
    ['x', 'y', 'z'],
    ['distance', 'x', 'y', 'z'],
  ],
  example: 'distance_m,elevation_m',
};

interface Place {
  readonly distance: number;
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

/** NaN stands for what the list does not have. An x whose y never changes is a distance. */
function listOf(given: readonly Place[], warnings: readonly string[]): ElevationList {
  const hasMap = given.some((place) => place.y !== given[0].y && !Number.isNaN(place.y));
  const isByX = !hasMap && Number.isNaN(given[0].distance);
  const places = (isByX ? given.map((place) => ({ ...place, distance: place.x })) : given).toSorted(
    (a, b) => a.distance - b.distance || 0,
  );
  const column = (key: keyof Place): Float64Array => Float64Array.from(places, (place) => place[key]);
  return {
    ...(!Number.isNaN(places[0].distance) && { distance: column('distance') }),
    ...((hasMap || (!isByX && !Number.isNaN(places[0].x + places[0].y))) && {
      map: { x: column('x'), y: column('y') },
    }),
    z: column('z'),
    warnings,
  };
}

/** A shot among the geophones may be buried, so only those off the ends count as ground. */
function groundOf(sgt: Sgt, metresPerUnit: number): Place[] {
  const geophones = new Set(sgt.picks.map(({ receiver }) => receiver));
  const shots = new Set(sgt.picks.map(({ source }) => source));
  const [first, last] = extent([...geophones].map((point) => sgt.points[point][0]));
  const [axis, onMap] = [elevationAxis(sgt), isOnMap(sgt)];
  return sgt.points
    .filter(([along], point) => geophones.has(point) || !shots.has(point) || along < first || along > last)
    .map((point) => point.map((length) => length * metresPerUnit))
    .map((point) => ({ distance: NaN, x: point[0], y: onMap ? point[1] : NaN, z: point[axis] ?? 0 }));
}

/** `unit` stands for that of a file that names none. */
export function parseElevationList(file: TextFile, unit: LengthUnit, options: TableOptions = {}): ElevationList {
  if (looksLikeSgt(file)) return listOf(groundOf(parseSgt(file), METRES_PER[unit]), []);
  const table = new Table(file, LIST, options);
  const keys = (['distance', 'x', 'y', 'z'] as const).filter((key) => table.has(key));
  const named = keys.map((key) => table.factorOf(key)).find(Boolean) ?? METRES_PER[unit];
  const [distances, xs, ys, zs] = (['distance', 'x', 'y', 'z'] as const).map((key) => {
    const { values, factor = named } = table.has(key) && key !== 'z' ? table.filledNumbers(key) : table.numbers(key);
    return values.map((value) => value * factor);
  });
  const places = Array.from(zs, (own, row) => ({ distance: distances[row], x: xs[row], y: ys[row], z: own })).filter(
    (place) => !Number.isNaN(place.z),
  );
  if (places.length < 2) throw new InputError(`${file.path} has fewer than two elevations. List those of the line.`);
  if (table.isUntitled && file.lines.slice(0, table.lineOf(0) - 1).some((text) => /\p{L}/u.test(text))) {
    table.warnings.push(
      `The titles in ${file.path} are not known, so its columns are read as ${keys.join(', ')}, in ${unit}. If that is ` +
        `wrong, title them as in "${LIST.example}".`,
    );
  }
  return listOf(places, table.warnings);
}

/** Whether it reads as one, and has no column for the kind of station. */
export function isElevationList(file: TextFile, options: TableOptions): boolean {
  try {
    parseElevationList(file, 'm', options);
    return !file.lines.some((text) => /\b(source|receiver|shot|kind|type)s?\b/i.test(text.split('#')[0]));
  } catch {
    return false;
  }
}
