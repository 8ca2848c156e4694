// Geometry from SPS files or a station table, joined to the traces by their header numbers.
import { InputError } from '../../base/errors.ts';
import { numbered } from '../../base/wording.ts';
import { nameKey } from '../../formats/text/spelled-number.ts';
import { readStationTable, type StationRow } from '../../formats/text/station-table.ts';
import type { ImportOptions } from './parameters.ts';
import { bySide, SIDES, type Side } from '../survey.ts';
import { tableOptions } from '../tables/parameters.ts';
import { readColumn } from './columns.ts';
import type { Findings } from './findings.ts';
import { placeFromSps } from './from-sps.ts';
import { projectIfGeographic } from './geographic.ts';
import { pointInHeader, pointsOf, reportMisses, stationKeys, type Entry } from './joins.ts';
import { checkOffsets } from './offset-check.ts';
import type { Placement } from './placement.ts';
import { STATE } from './scan-task.ts';
import type { Scan } from './scan.ts';

/** A number that a row and its traces have in common. */
interface Join {
  readonly name: string;
  readonly ofRow: (row: StationRow) => number | string | undefined;
  readonly ofTrace: (trace: number) => number | string;
  readonly assumesFixedSpread?: boolean;
}

/** The joins that the table's columns allow, best first. */
function possibleJoins(scan: Scan, side: Side, rows: readonly StationRow[], options: ImportOptions): Join[] {
  const id = (row: StationRow): number => Number(nameKey(row.id) || NaN);
  const [record, channel] = (['record', 'channel'] as const).map((name) => {
    let words: Int32Array | undefined;
    return (trace: number): number => (words ??= readColumn(scan, name))[trace];
  });
  const byPoint = { name: 'id', ofRow: id, ofTrace: pointInHeader(scan, side) };
  const has = (key: 'record' | 'channel' | 'trace'): boolean => rows.some((row) => row[key] !== undefined);
  if (has('trace')) return [{ name: 'trace', ofRow: (row) => row.trace, ofTrace: (trace) => trace + 1 }];
  const byId = (otherwise: Join): Join[] => {
    const keys = stationKeys(
      scan,
      side,
      rows.map(({ line }) => line),
    );
    if (!keys?.usesLines) return [byPoint, otherwise];
    const end = readColumn(scan, `${side}End`);
    const ofRow = (row: StationRow): string => keys.ofStation(row.line, id(row));
    return [{ name: 'line and id', ofRow, ofTrace: (trace) => keys.ofEnd[end[trace]] }];
  };
  if (side === 'source') {
    if (has('record') && !options.sourcePointByte)
      return [{ name: 'record', ofRow: (row) => row.record, ofTrace: record }];
    return byId({ name: 'id', ofRow: id, ofTrace: record });
  }
  if (options.receiverPointByte) return [byPoint];
  if (!has('channel')) return byId({ name: 'id', ofRow: id, ofTrace: channel, assumesFixedSpread: true });
  if (!has('record')) return [{ name: 'channel', ofRow: (row) => row.channel, ofTrace: channel }];
  const pair = (first = NaN, second = NaN): number => first * 2 ** 21 + second;
  return [
    {
      name: 'record and channel',
      ofRow: (row) => pair(row.record, row.channel),
      ofTrace: (trace) => pair(record(trace), channel(trace)),
    },
  ];
}

interface Joined {
  readonly join: Join;
  readonly ofTrace: Int32Array;
  readonly matched: number;
}

function joinRows(scan: Scan, path: string, rows: readonly StationRow[], join: Join): Joined {
  const rowWith = new Map<number | string | undefined, number>();
  for (const [index, row] of rows.entries()) {
    const key = join.ofRow(row);
    if (key === undefined || Number.isNaN(key)) continue;
    const earlier = rows[rowWith.get(key) ?? index];
    if ((['x', 'y', 'z', 'depth', 'static'] as const).some((field) => Math.abs(earlier[field] - row[field]) > 0)) {
      throw new InputError(
        `${path}, line ${row.fileLine}: this ${row.kind} has the same ${join.name} as the one on line ` +
          `${earlier.fileLine}, but another position, depth or static. Remove one, or add record and channel columns.`,
      );
    }
    rowWith.set(key, index);
  }
  const ofTrace = new Int32Array(scan.traceCount);
  scan.state.forEach(
    (state, trace) => (ofTrace[trace] = state > STATE.silent ? -1 : (rowWith.get(join.ofTrace(trace)) ?? -1)),
  );
  return { join, ofTrace, matched: ofTrace.reduce((count, row) => count + Number(row >= 0), 0) };
}

/** The file's lines whose number no trace has, live or dead. */
function strayLines(scan: Scan, rows: readonly StationRow[], { ofRow, ofTrace }: Join): number[] {
  const unseen = new Set(rows.map(ofRow));
  for (let trace = 0; trace < scan.traceCount && unseen.size; trace++) unseen.delete(ofTrace(trace));
  return rows.filter((row) => unseen.has(ofRow(row))).map(({ fileLine }) => fileLine);
}

async function placeFromStations(
  scan: Scan,
  path: string,
  unit: 'm' | 'ft',
  options: ImportOptions,
  findings: Findings,
): Promise<Placement> {
  const table = readStationTable(path, { ...tableOptions(options), unit });
  for (const warning of table.warnings) findings.warn(warning);
  const rows = bySide((side) => table.rows.filter(({ kind }) => kind === side));
  const joined = bySide((side) => {
    if (rows[side].length === 0) throw new InputError(`${path} has no ${side} rows. It needs sources and receivers.`);
    return possibleJoins(scan, side, rows[side], options)
      .map((join) => joinRows(scan, path, rows[side], join))
      .reduce((best, next) => (next.matched > best.matched ? next : best));
  });
  const ofTrace = bySide((side) => joined[side].ofTrace);
  reportMisses(scan, ofTrace, path, findings);
  const strays = Int32Array.from(new Set(SIDES.flatMap((side) => strayLines(scan, rows[side], joined[side].join))));
  if (strays.length) {
    findings.warn(
      `${path}: no trace matches ${numbered('line', strays.sort())}. If the survey is whole, check the numbers there.`,
    );
  }
  if (joined.receiver.join.assumesFixedSpread) {
    findings.warn(
      `The receiver ids in ${path} are taken as channel numbers, which holds only for a fixed spread. If the spread ` +
        'rolls, give --receiver-point-byte, or add record and channel columns.',
    );
  }
  const points = bySide((side) => {
    const entries = rows[side].map((row): Entry => {
      const id = row.id || (joined[side].join.name === 'channel' ? String(row.channel) : '');
      const [x, y] = [row.x, row.y].map((metres) => metres / table.metresPerUnit);
      return {
        ...row,
        x,
        y,
        elevation: row.z,
        id: id && row.line ? `${row.line}:${id}` : id,
        point: Number(nameKey(id)) || 0,
      };
    });
    return pointsOf(entries, ofTrace[side]);
  });
  // --coordinates tells of the trace headers, which a table may have been given to replace.
  const named = table.isGeographic ? 'degrees' : options.coordinates === 'length' || table.unit ? 'length' : undefined;
  const projection = await projectIfGeographic(scan, points, named, unit, findings);
  if (!projection) {
    for (const side of SIDES)
      for (const axis of ['x', 'y'] as const) points[side][axis].set(rows[side].map((row) => row[axis]));
  }
  return { points, unit: table.unit ?? unit, ...(projection && { projection }) };
}

/** `unit` is that of the trace files, and stands for that of a table that names none. */
export async function placeFromTables(
  scan: Scan,
  unit: 'm' | 'ft' | undefined,
  options: ImportOptions,
  findings: Findings,
): Promise<Placement> {
  const { sps = [], stations } = options;
  const placement = stations
    ? await placeFromStations(scan, stations, unit ?? 'm', options, findings)
    : placeFromSps(scan, sps, unit ?? 'm', options, findings);
  const offsetUnit = unit ?? placement.unit;
  return checkOffsets(scan, placement.points, offsetUnit, findings) ? { ...placement, offsetUnit } : placement;
}
