import { InputError } from '../../base/errors.ts';
import { numbered } from '../../base/wording.ts';
import { readText, type TextFile } from './decode.ts';
import { isElevationList } from './elevation-list.ts';
import type { TableKind } from './header-row.ts';
import { secondsOf } from './static-units.ts';
import {
  idsOf,
  kindsOf,
  metresOf,
  SIDE_COLUMNS,
  STATIC_NAMES,
  STATION_COLUMNS,
  type StationKind,
} from './station-columns.ts';
import { Table, type TableOptions } from './table.ts';
import { lengthUnitOf, METRES_PER, type LengthUnit } from './units.ts';

/** Metres and seconds. What the table leaves out is 0, or blank for text. */
export interface StationRow {
  readonly kind: StationKind;
  readonly id: string;
  readonly line: string;
  readonly x: number;
  readonly y: number;
  /** Elevation of the surface; NaN for a blank among others that are given. */
  readonly z: number;
  readonly depth: number;
  readonly uphole: number;
  /** The correction added to times. */
  readonly static: number;
  /** A source's field record, or the record in which a receiver had its channel. */
  readonly record?: number;
  readonly channel?: number;
  /** In a table with a row per trace and no channels: the trace, counted from 1 through the files. */
  readonly trace?: number;
  /** Where the row is in the file, counted from 1. */
  readonly fileLine: number;
}

export interface StationTable {
  readonly rows: readonly StationRow[];
  /** The unit that the table names, if it does. Lengths are in metres whatever it is. */
  readonly unit?: LengthUnit;
  /** Whether x and y are titled as longitude and latitude. They are then in degrees. */
  readonly isGeographic?: boolean;
  /** Metres in a unit of x and y as they were written. */
  readonly metresPerUnit: number;
  readonly warnings: readonly string[];
}

export interface StationTableOptions extends TableOptions {
  /** Taken where the table names no unit; metres by default. */
  readonly unit?: LengthUnit;
}

const columns = {
  ...STATION_COLUMNS,
  ...SIDE_COLUMNS,
  longitude: { names: ['longitude', 'lon', 'long', 'longitudedeg', 'londeg'] },
  latitude: { names: ['latitude', 'lat', 'latitudedeg', 'latdeg'] },
  depth: { names: ['depth', 'holedepth', 'pointdepth', 'sourcedepth', 'shotdepth', 'sdepth'], quantity: 'length' },
  uphole: { names: ['uphole', 'upholetime', 'sourceuphole', 'sut'], quantity: 'time' },
  static: { names: STATIC_NAMES, quantity: 'time' },
  record: { names: ['record', 'ffid', 'fieldrecord', 'fldr', 'recordnumber', 'shotrecord'] },
  channel: { names: ['channel', 'chan', 'tracf', 'channelnumber', 'ch'] },
  trace: { names: ['trace', 'tracl', 'tracr', 'tracenumber', 'traceno'] },
} as const;

type Key = keyof typeof columns;
type Fields = Readonly<Record<'id' | 'line' | 'x' | 'y' | 'z' | 'static', Key>>;

const ROW_PER_STATION: Fields = { id: 'id', line: 'line', x: 'x', y: 'y', z: 'z', static: 'static' };
const ROW_PER_TRACE: Record<StationKind, Fields> = {
  source: { id: 'sid', line: 'sline', x: 'sx', y: 'sy', z: 'sz', static: 'sstat' },
  receiver: { id: 'gid', line: 'gline', x: 'gx', y: 'gy', z: 'gz', static: 'gstat' },
};

const STATION_TABLE: TableKind<Key> = {
  columns,
  needs: [
    ['kind', 'x', 'id'],
    ['kind', 'x', 'record'],
    ['kind', 'longitude', 'latitude', 'id'],
    ['kind', 'longitude', 'latitude', 'record'],
    ['sx', 'gx', 'record', 'channel'],
    ['sx', 'gx', 'trace'],
  ],
  example: 'kind,id,x_m,y_m,z_m',
};

/** Blanks become 0. That is expected of a side that has none of a column, and otherwise worth a warning. */
function zeroed(table: Table<Key>, key: Key, values: Float64Array, kinds: readonly StationKind[]): Float64Array {
  const filled = new Set(kinds.filter((_, row) => values[row]));
  const lines = kinds.flatMap((kind, row) => (filled.has(kind) && Number.isNaN(values[row]) ? table.lineOf(row) : []));
  if (lines.length) {
    table.warnings.push(
      `${table.file.path} has no ${table.titleOf(key)} on ${numbered('line', lines)}, so 0 is taken.`,
    );
  }
  return values.map((value) => value || 0);
}

function rowsOf(table: Table<Key>, kinds: readonly StationKind[], fields: Fields, unit: LengthUnit): StationRow[] {
  table.filledNumbers(fields.x);
  if (table.has(fields.y)) table.filledNumbers(fields.y);
  else table.warnings.push(`${table.file.path} has no y column, so its stations were put on a straight line at y = 0.`);
  const lengths = (key: Key): Float64Array => metresOf(table, key, unit, fields.x);
  const [x, y, z] = [fields.x, fields.y, fields.z].map(lengths);
  const hasElevations = z.some(Number.isFinite);
  const [ids, lines] = [idsOf(table, fields.id), table.texts(fields.line)];
  const statics = zeroed(table, fields.static, secondsOf(table, fields.static), kinds);
  const hasHoles = fields !== ROW_PER_TRACE.receiver;
  const depths = hasHoles ? zeroed(table, 'depth', lengths('depth'), kinds) : [];
  const upholes = hasHoles ? secondsOf(table, 'uphole') : [];
  const isByTrace = !table.has('kind') && table.has('trace') && !table.has('record', 'channel');
  const [records, channels] = [table.numbers('record').values, table.numbers('channel').values];
  const traces = isByTrace ? table.filledNumbers('trace').values : undefined;
  const given = (value: number): number | undefined => (Number.isNaN(value) ? undefined : value);
  return kinds.map((kind, row) => ({
    kind,
    id: ids[row],
    line: lines[row],
    x: x[row],
    y: y[row] || 0,
    z: hasElevations ? z[row] : 0,
    depth: depths[row] ?? 0,
    uphole: upholes[row] || 0,
    static: statics[row],
    record: given(records[row]),
    channel: given(channels[row]),
    ...(traces && { trace: traces[row] }),
    fileLine: table.lineOf(row),
  }));
}

/** A table with a row per trace gives a source and a receiver for each. */
export function parseStationTable(file: TextFile, options: StationTableOptions = {}): StationTable {
  const { unit = 'm' } = options;
  const table = new Table(file, STATION_TABLE, options);
  const isPerTrace = table.has('sx', 'gx') && !table.has('kind', 'x');
  const isGeographic = !isPerTrace && !table.has('x');
  const fields: Fields = isGeographic ? { ...ROW_PER_STATION, x: 'longitude', y: 'latitude' } : ROW_PER_STATION;
  const rows = isPerTrace
    ? (['source', 'receiver'] as const).flatMap((kind) =>
        rowsOf(table, Array(table.rowCount).fill(kind), ROW_PER_TRACE[kind], unit),
      )
    : rowsOf(table, kindsOf(table), fields, unit);
  const { factor } = table.numbers(isPerTrace ? 'sx' : fields.x);
  return {
    rows,
    unit: factor === undefined ? undefined : lengthUnitOf(factor),
    ...(isGeographic && { isGeographic }),
    metresPerUnit: factor ?? METRES_PER[unit],
    warnings: [...new Set(table.warnings)],
  };
}

export function readStationTable(path: string, options: StationTableOptions = {}): StationTable {
  const file = readText(path, options);
  try {
    return parseStationTable(file, options);
  } catch (error) {
    if (!isElevationList(file, options)) throw error;
    throw new InputError(
      `${path} does not say which rows are sources and which receivers, as a station table does. If it lists places ` +
        `along the line, give it as --elevations. Otherwise title its columns, as in "${STATION_TABLE.example}".`,
      { cause: error },
    );
  }
}
