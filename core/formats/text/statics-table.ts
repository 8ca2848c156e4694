import { quoted, type TextFile } from './decode.ts';
import type { ColumnKind, TableKind } from './header-row.ts';
import { looksLikeSps, parseSps } from './sps.ts';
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
import type { LengthUnit } from './units.ts';

const PART_NAMES = ['datum', 'refraction', 'timing', 'field', 'residual'] as const;
type PartName = (typeof PART_NAMES)[number];

/** Metres and seconds. A coordinate that the table does not give is NaN, and a name is blank. */
export interface StaticRow {
  readonly kind: StationKind;
  readonly id: string;
  readonly line: string;
  /** Whether the id is titled as a station's number on the ground. */
  readonly isPeg?: boolean;
  readonly x: number;
  readonly y: number;
  readonly z: number;
  /** The correction added to times; NaN for a blank. */
  readonly static: number;
  readonly polarity: number;
  /** The elevation that the static puts the station at; NaN where it holds no elevation static. */
  readonly datum: number;
  /** Where the row is in a delimited file, counted from 1. */
  readonly fileLine?: number;
  /** What `static` is made of, where the table says. */
  readonly parts?: Readonly<Partial<Record<PartName, number>>>;
}

export interface StaticsTable {
  readonly rows: readonly StaticRow[];
  readonly warnings: readonly string[];
  /** The lines above the header. */
  readonly notes: readonly string[];
  /** Whether the statics are the result of a solve: in a table of this product's, or titled as residual. */
  readonly isSolved: boolean;
  /** The titles of the columns that were not read. */
  readonly unread: readonly string[];
}

export interface StaticsTableOptions extends TableOptions {
  /** Taken where the table names no unit. */
  readonly lengthUnit?: LengthUnit;
  readonly timeUnit?: 's' | 'ms';
  /** Overrules the title of the column. */
  readonly sign?: 'correction' | 'delay';
}

const partColumn = (name: PartName): ColumnKind => ({ names: [name], quantity: 'time', needsUnit: true });

const columns = {
  ...STATION_COLUMNS,
  ...SIDE_COLUMNS,
  static: { names: STATIC_NAMES, quantity: 'time' },
  delay: { names: ['delay', 'delaytime', 'staticdelay'], quantity: 'time' },
  polarity: { names: ['polarity'] },
  // A plain "datum" may be a map's, or a date.
  datum: { names: ['datumelevation'], quantity: 'length' },
  sdepth: { names: ['sdepth'], quantity: 'length' },
  datumPart: partColumn('datum'),
  refractionPart: partColumn('refraction'),
  timingPart: partColumn('timing'),
  fieldPart: partColumn('field'),
  residualPart: partColumn('residual'),
} as const;

type Key = keyof typeof columns;

const OF_SIDE = {
  source: ['sstat', 'sx', 'sy', 'sz', 'sid', 'sline'],
  receiver: ['gstat', 'gx', 'gy', 'gz', 'gid', 'gline'],
} as const;

const STATICS_TABLE: TableKind<Key> = {
  columns,
  needs: [
    ...(['x', 'id'] as const).flatMap((place): Key[][] => [
      ['kind', 'static', place],
      ['kind', 'delay', place],
      ['sstat', place],
      ['gstat', place],
    ]),
    ['sstat', 'sx'],
    ['gstat', 'gx'],
    ['sstat', 'sid'],
    ['gstat', 'gid'],
  ],
  example: 'kind,id,x_m,y_m,static_ms',
};

function polaritiesOf(table: Table<Key>): Float64Array {
  const polarities = table.numbers('polarity').values.map((value) => (Number.isNaN(value) ? 1 : value));
  const wrong = polarities.findIndex((value) => ![1, -1, 0].includes(value));
  if (wrong < 0) return polarities;
  throw table.fault(wrong, `a polarity is 1, -1 to flip or 0 to exclude, and not ${polarities[wrong]}.`);
}

function rowsOf(
  table: Table<Key>,
  kinds: readonly StationKind[],
  [value, xKey, yKey, zKey, ownId, ownLine]: readonly Key[],
  { lengthUnit = 'm', timeUnit, sign = value === 'delay' ? 'delay' : 'correction' }: StaticsTableOptions,
): StaticRow[] {
  const correctionsIn = (key: Key): Float64Array =>
    secondsOf(table, key, timeUnit).map((seconds) => (sign === 'delay' ? 0 - seconds : seconds));
  const seconds = correctionsIn(value);
  const parts = PART_NAMES.filter((name) => table.has(`${name}Part`) && !table.has('sstat', 'gstat')).map(
    (name) => [name, correctionsIn(`${name}Part`)] as const,
  );
  const place: Key[] = table.has(xKey) ? [xKey, yKey, table.has(zKey) ? zKey : 'z'] : ['x', 'y', 'z'];
  const [x, y, z, datum, depth] = [...place, 'datum' as const, 'sdepth' as const].map((key) =>
    metresOf(table, key, lengthUnit, place[0]),
  );
  const [idKey, lineKey]: Key[] = table.has(ownId) ? [ownId, ownLine] : ['id', 'line'];
  const [ids, lines, polarities] = [idsOf(table, idKey), table.texts(lineKey), polaritiesOf(table)];
  const isPeg = /station|point|stn|peg/i.test(table.titleOf(idKey));
  return kinds.map((kind, row) => ({
    kind,
    id: ids[row],
    line: lines[row],
    x: x[row],
    y: y[row],
    z: z[row] - (kind === 'source' ? depth[row] || 0 : 0),
    static: seconds[row],
    polarity: polarities[row],
    datum: datum[row],
    fileLine: table.lineOf(row),
    isPeg,
    ...(parts.length > 0 && { parts: Object.fromEntries(parts.map(([name, part]) => [name, part[row] || 0])) }),
  }));
}

function spsRows(file: TextFile, { lengthUnit, sign }: StaticsTableOptions): StaticRow[] {
  const { sources, receivers } = parseSps([file], { unit: lengthUnit });
  const kinds = [['source', sources] as const, ['receiver', receivers] as const];
  return kinds.flatMap(([kind, points]) =>
    points.map(({ line, point, x, y, static: value }) => {
      const correction = sign === 'delay' ? 0 - value : value;
      return { kind, id: String(point), line, x, y, z: NaN, static: correction, polarity: 1, datum: NaN };
    }),
  );
}

/** Reads a delimited table, a Seismic Unix Q-file, or the statics in SPS S and R records. */
export function parseStaticsTable(file: TextFile, options: StaticsTableOptions = {}): StaticsTable {
  if (looksLikeSps(file)) return { rows: spsRows(file, options), warnings: [], notes: [], unread: [], isSolved: false };
  const table = new Table(file, STATICS_TABLE, options);
  const value = table.has('static') ? 'static' : 'delay';
  const { warnings, notes } = table;
  const others = table.unread.filter(({ title }) => /static|correction/i.test(title));
  if (table.has(value) && others.length && !/^(total|static)/i.test(table.titleOf(value))) {
    warnings.push(
      `${file.path}: the statics are read from ${quoted(table.titleOf(value))} alone, and not from ${quoted(others[0].title)}. ` +
        'For their sum, add a column static_ms.',
    );
  }
  // A spreadsheet may drop the notes of this product's table, but keeps its columns.
  const isOwn = table.has('kind', 'id', 'x', 'y', 'z', 'static', 'polarity');
  const about = {
    warnings,
    notes,
    unread: table.unread.map(({ title }) => title),
    isSolved: isOwn || /^residual/i.test(table.titleOf(value)),
  };
  if (table.has('kind', value))
    return { ...about, rows: rowsOf(table, kindsOf(table), [value, 'x', 'y', 'z', 'id', 'line'], options) };
  const isQFile = file.lines.some((line) => line.startsWith('C_SU_NAMES'));
  const timeUnit = options.timeUnit ?? (isQFile ? 'ms' : undefined);
  const rows = (['source', 'receiver'] as const)
    .filter((kind) => table.has(OF_SIDE[kind][0]))
    .flatMap((kind) => rowsOf(table, Array(table.rowCount).fill(kind), OF_SIDE[kind], { ...options, timeUnit }))
    .filter((row) => !Number.isNaN(row.static));
  return { ...about, rows };
}
