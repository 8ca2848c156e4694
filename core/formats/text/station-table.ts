import { readText, type TextFile } from './decode.ts';
import type { TableKind } from './header-row.ts';
import { secondsOf } from './static-units.ts';
import { kindsOf, metresOf, STATIC_NAMES, STATION_COLUMNS, type StationKind } from './station-columns.ts';
import { Table, type TableOptions } from './table.ts';
import { lengthUnitOf, type LengthUnit } from './units.ts';

/** Metres and seconds. What the table leaves out is 0, or blank for text. */
export interface StationRow {
  readonly kind: StationKind;
  readonly id: string;
  readonly line: string;
  readonly x: number;
  readonly y: number;
  /** Elevation of the surface. */
  readonly z: number;
  readonly depth: number;
  readonly uphole: number;
  /** The correction added to times. */
  readonly static: number;
  /** A source's field record, or the record in which a receiver had its channel. */
  readonly record?: number;
  readonly channel?: number;
  /** Where the row is in the file, counted from 1. */
  readonly fileLine: number;
}

export interface StationTable {
  readonly rows: readonly StationRow[];
  /** The unit that the table names, if it does. Lengths are in metres whatever it is. */
  readonly unit?: LengthUnit;
  readonly warnings: readonly string[];
}

export interface StationTableOptions extends TableOptions {
  /** Taken where the table names no unit; metres by default. */
  readonly unit?: LengthUnit;
}

const columns = {
  ...STATION_COLUMNS,
  depth: { names: ['depth', 'holedepth', 'pointdepth', 'sourcedepth'], quantity: 'length' },
  uphole: { names: ['uphole', 'upholetime'], quantity: 'time' },
  static: { names: STATIC_NAMES, quantity: 'time' },
  record: { names: ['record', 'ffid', 'fieldrecord', 'fldr'] },
  channel: { names: ['channel', 'chan', 'tracf'] },
} as const;

const STATION_TABLE: TableKind<keyof typeof columns> = {
  columns,
  needs: [
    ['kind', 'x', 'id'],
    ['kind', 'x', 'record'],
  ],
  example: 'kind,id,x_m,y_m,z_m',
};

export function parseStationTable(file: TextFile, options: StationTableOptions = {}): StationTable {
  const table = new Table(file, STATION_TABLE, options);
  const { factor } = table.filledNumbers('x');
  if (table.has('y')) table.filledNumbers('y');
  else table.warnings.push(`${file.path} has no y column, so its stations were put on a straight line at y = 0.`);
  const [x, y, z, depth] = (['x', 'y', 'z', 'depth'] as const).map((key) => metresOf(table, key, options.unit ?? 'm'));
  const [ids, lines] = [table.texts('id'), table.texts('line')];
  const [upholes, statics] = [secondsOf(table, 'uphole'), secondsOf(table, 'static')];
  const [records, channels] = [table.numbers('record').values, table.numbers('channel').values];
  const given = (value: number): number | undefined => (Number.isNaN(value) ? undefined : value);
  const rows = kindsOf(table).map((kind, row) => ({
    kind,
    id: ids[row],
    line: lines[row],
    x: x[row],
    y: y[row] || 0,
    z: z[row] || 0,
    depth: depth[row] || 0,
    uphole: upholes[row] || 0,
    static: statics[row] || 0,
    record: given(records[row]),
    channel: given(channels[row]),
    fileLine: table.lineOf(row),
  }));
  return { rows, unit: factor === undefined ? undefined : lengthUnitOf(factor), warnings: table.warnings };
}

export function readStationTable(path: string, options: StationTableOptions = {}): StationTable {
  return parseStationTable(readText(path, options), options);
}
