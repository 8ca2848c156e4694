import { InputError } from '../../base/errors.ts';
import { quoted, type TextFile } from './decode.ts';
import { SPS_2, type Columns, type PointField } from './sps-layouts.ts';
import type { SpsPoint } from './sps-records.ts';
import { atRecord, spsLayoutOf, spsRecords } from './sps.ts';
import { METRES_PER, type LengthUnit } from './units.ts';

const RECORD_LENGTH = 80;
const STATICS_NOTE = 'H26 Statics: ms, added to trace times; a point recording 8 ms late has -8.';

function withField(record: string, [first, last]: Columns, text: string, name: string): string {
  const width = last - first + 1;
  if (text.length > width)
    throw new InputError(`The ${name} ${quoted(text)} does not fit SPS columns ${first}-${last}`);
  return record.slice(0, first - 1) + text.padStart(width) + record.slice(last);
}

/** Halves go away from zero, so that a static and its opposite round alike. */
function wholeMs(seconds: number): string {
  return String(Math.sign(seconds) * Math.round(Math.abs(1000 * seconds)) + 0);
}

/**
 * The file with new statics, in seconds, in its S and R records. They are given in the order of the records of their
 * kind, and a record that is given none stays as it is.
 */
export function withSpsStatics(file: TextFile, statics: Record<'S' | 'R', readonly (number | undefined)[]>): string {
  const records = spsRecords(file);
  const layout = spsLayoutOf(file, records);
  const lines = [...file.lines];
  const pending = { S: statics.S.values(), R: statics.R.values() };
  for (const record of records) {
    const seconds = record.kind === 'X' ? undefined : pending[record.kind].next().value;
    if (seconds === undefined) continue;
    const indent = /^ */.exec(lines[record.line - 1])![0];
    const changed = (): string => withField(record.text, layout.point.static, wholeMs(seconds), 'static');
    lines[record.line - 1] = indent + atRecord(file, layout, record, changed);
  }
  if (!lines.some((line) => line.startsWith(STATICS_NOTE))) {
    lines.splice(records[0].line - 1, 0, STATICS_NOTE.padEnd(RECORD_LENGTH));
  }
  return lines.join('\n');
}

function pointRecord(kind: 'S' | 'R', point: SpsPoint, unit: LengthUnit): string {
  const length = (metres: number, decimals: number): string => (metres / METRES_PER[unit]).toFixed(decimals);
  const texts: Record<PointField, string> = {
    line: point.line.replace(/[^ -~]/gu, '_'),
    point: point.point.toFixed(2),
    index: String(point.index),
    static: wholeMs(point.static),
    depth: length(point.depth, point.depth / METRES_PER[unit] < 99.9 ? 1 : 0),
    datum: length(point.datum, 0),
    uphole: wholeMs(point.uphole),
    x: length(point.x, 1),
    y: length(point.y, 1),
    elevation: length(point.elevation, Math.abs(point.elevation / METRES_PER[unit]) < 999.9 ? 1 : 0),
  };
  return Object.entries(texts).reduce(
    (record, [field, text]) => withField(record, SPS_2.point[field as PointField], text, field),
    kind.padEnd(RECORD_LENGTH),
  );
}

/** A new S or R file, in the SPS 2.1 layout. */
export function spsPointFile(kind: 'S' | 'R', points: readonly SpsPoint[], unit: LengthUnit): string {
  const header = [
    `${'H00 SPS format version num.'.padEnd(32)}SPS 2.1;`,
    `${'H20 Description of grid units'.padEnd(32)}${unit === 'm' ? 'Metres' : 'Feet'};`,
    `${'H201Factor to metre'.padEnd(32)}${METRES_PER[unit].toFixed(8)};`,
    STATICS_NOTE,
  ];
  const records = points.map((point) => pointRecord(kind, point, unit));
  return `${[...header.map((line) => line.padEnd(RECORD_LENGTH)), ...records].join('\n')}\n`;
}
