// What the joins of traces to SPS and to a station table have in common.
import { InputError } from '../../base/errors.ts';
import { counted } from '../../base/wording.ts';
import { nameKey } from '../../formats/text/spelled-number.ts';
import type { SpsPoint } from '../../formats/text/sps.ts';
import type { BySide, Side } from '../survey.ts';
import { readColumn } from './columns.ts';
import type { Findings } from './findings.ts';
import { endColumn } from './from-headers.ts';
import { recordsOf } from './keys.ts';
import type { Points } from './placement.ts';
import { STATE } from './scan-task.ts';
import type { Scan } from './scan.ts';

export type Entry = Pick<SpsPoint, 'x' | 'y' | 'elevation' | 'depth' | 'uphole' | 'static' | 'line' | 'point'> & {
  id: string;
};

/** Entries without ids leave the stations to be numbered. */
export function pointsOf(entries: readonly Entry[], ofTrace: Int32Array): Points {
  const column = (key: Exclude<keyof Entry, 'id' | 'line'>): Float64Array =>
    Float64Array.from(entries, (entry) => entry[key]);
  return {
    x: column('x'),
    y: column('y'),
    elevation: column('elevation'),
    depth: column('depth'),
    uphole: column('uphole'),
    fieldStatic: column('static'),
    number: column('point'),
    ids: entries.some(({ id }) => id) ? entries.map(({ id }, k) => id || String(k + 1)) : undefined,
    lines: entries.map(({ line }) => line),
    ofTrace,
  };
}

/** Gives each trace's station number, as its header has it; NaN where the headers have none. */
export function pointInHeader(scan: Scan, side: Side): (trace: number) => number {
  const [end, points] = [readColumn(scan, `${side}End`), endColumn(scan, side, 'point')];
  return points.some(Boolean) ? (trace) => points[end[trace]] : () => NaN;
}

/** Headers hold lines as numbers, so a line named L101 is line 101. */
function lineNumberOf(name: string): number {
  return Number(nameKey(name)) || Number(/(\d+)\D*$/.exec(name)?.[1] ?? 0);
}

/**
 * Keys that a table's station and its traces share: by line and point where lines tell stations apart, else by point.
 */
export interface StationKeys {
  readonly usesLines: boolean;
  readonly ofStation: (line: string, point: number) => string;
  /** For each of the scan's ends. */
  readonly ofEnd: readonly string[];
}

/** Undefined where the headers have no point numbers. `lines` are the table's. */
export function stationKeys(scan: Scan, side: Side, lines: readonly string[]): StationKeys | undefined {
  const [points, own] = [endColumn(scan, side, 'point'), endColumn(scan, side, 'line')];
  if (!points.some(Boolean)) return undefined;
  const usesLines = own.some(Boolean) && lines.some(Boolean) && (new Set(own).size > 1 || new Set(lines).size > 1);
  const keyOf = (line: number, point: number): string => `${usesLines ? line : ''}:${Math.round(100 * point)}`;
  return {
    usesLines,
    ofStation: (line, point) => keyOf(lineNumberOf(line), point),
    ofEnd: Array.from(points, (point, end) => keyOf(own[end], point)),
  };
}

/** Tells of the seismic traces that the join missed, and refuses if it missed them all. */
export function reportMisses(scan: Scan, ofTrace: BySide<Int32Array>, tables: string, findings: Findings): void {
  const missed: number[] = [];
  let seismic = 0;
  for (let trace = 0; trace < scan.traceCount; trace++) {
    if (scan.state[trace] > STATE.silent) continue;
    seismic++;
    if (ofTrace.source[trace] < 0 || ofTrace.receiver[trace] < 0) missed.push(trace);
  }
  if (missed.length === 0) return;
  const [example] = missed;
  const [record, channel] = (['record', 'channel'] as const).map((name) => readColumn(scan, name, example, 1)[0]);
  const first = `the first is trace ${example + 1}, with record ${record} and channel ${channel}`;
  if (missed.length < seismic) {
    const which = `${counted(missed.length, 'trace')}; ${first}`;
    return findings.warn(`No stations were found in ${tables} for ${which}. Add them for ${recordsOf(scan, missed)}.`);
  }
  throw new InputError(
    `No trace of ${findings.name} has stations in ${tables}; ${first}. If those numbers are in other bytes, give ` +
      '--record-byte and --channel-byte.',
  );
}
