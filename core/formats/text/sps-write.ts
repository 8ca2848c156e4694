import { InputError } from '../../base/errors.ts';
import { quoted, type TextFile } from './decode.ts';
import { ungroupedNumber } from './spelled-number.ts';
import { SPS_2, type Columns, type PointField } from './sps-layouts.ts';
import type { SpsPoint } from './sps-records.ts';
import { atRecord, spsLayoutOf, spsRecords } from './sps.ts';
import { METRES_PER, type LengthUnit } from './units.ts';

const RECORD_LENGTH = 80;
const NOTE_OPENING = 'H26 EOMAP: ';
export const STATICS_NOTE = 'H26 Statics: ms, added to trace times; a point recording 8 ms late has -8.';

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

/** In the order of the records of each kind. A record that is given none stays as it is. */
export type RecordValues = Record<'S' | 'R', readonly (number | undefined)[]>;

const noteRecords = (notes: readonly string[]): string[] => [
  STATICS_NOTE,
  ...notes.map((note) => `${NOTE_OPENING}${note}`),
];

/** The file with new statics, in seconds, and new datums, in its own unit, in its S and R records. */
export function withSpsStatics(
  file: TextFile,
  statics: RecordValues,
  datums?: RecordValues,
  notes: readonly string[] = [],
): string {
  const records = spsRecords(file);
  const layout = spsLayoutOf(file, records);
  const lines = [...file.lines];
  const done = { S: 0, R: 0 };
  for (const record of records) {
    if (record.kind === 'X') continue;
    const place = done[record.kind]++;
    const [seconds, datum = NaN] = [statics[record.kind][place], datums?.[record.kind][place]];
    if (seconds === undefined) continue;
    const indent = /^ */.exec(lines[record.line - 1])![0];
    const changed = (): string => {
      const text = withField(record.text, layout.point.static, wholeMs(seconds), 'static');
      return Number.isNaN(datum) ? text : withField(text, layout.point.datum, String(Math.round(datum)), 'datum');
    };
    lines[record.line - 1] = indent + atRecord(file, layout, record, changed);
  }
  const first = records[0].line - 1;
  const header = lines
    .slice(0, first)
    .filter((line) => !line.startsWith(STATICS_NOTE) && !line.startsWith(NOTE_OPENING));
  return [...header, ...noteRecords(notes).map((note) => note.padEnd(RECORD_LENGTH)), ...lines.slice(first)].join('\n');
}

/**
 * A real number always has its point, since a reader that follows the standard's formats supplies one otherwise: under
 * F6.1, 3976 is 397.6. The decimals give way where the field is too narrow.
 */
function real(field: PointField, value: number, decimals: number): string {
  const [first, last] = SPS_2.point[field];
  const text = value.toFixed(decimals);
  return text.length <= last - first + 1 ? text : `${value.toFixed(0)}.`;
}

function pointRecord(kind: 'S' | 'R', point: SpsPoint, unit: LengthUnit): string {
  const length = (field: 'depth' | 'x' | 'y' | 'elevation'): string => real(field, point[field] / METRES_PER[unit], 1);
  const line = ungroupedNumber(point.line);
  const texts: Record<PointField, string> = {
    line: Math.abs(line) < 1e9 ? real('line', line, 2) : point.line.replace(/[^ -~]/gu, '_'),
    point: real('point', point.point, 2),
    index: String(point.index),
    static: wholeMs(point.static),
    depth: length('depth'),
    datum: (point.datum / METRES_PER[unit]).toFixed(0),
    uphole: wholeMs(point.uphole),
    x: length('x'),
    y: length('y'),
    elevation: length('elevation'),
  };
  return Object.entries(texts).reduce(
    (record, [field, text]) => withField(record, SPS_2.point[field as PointField], text, field),
    kind.padEnd(RECORD_LENGTH),
  );
}

/** A new S or R file, in the SPS 2.1 layout. */
export function spsPointFile(
  kind: 'S' | 'R',
  points: readonly SpsPoint[],
  unit: LengthUnit,
  notes: readonly string[] = [],
): string {
  const header = [
    `${'H00 SPS format version num.'.padEnd(32)}SPS 2.1;`,
    `${'H20 Description of grid units'.padEnd(32)}${unit === 'm' ? 'Metres' : 'Feet'};`,
    `${'H201Factor to metre'.padEnd(32)}${METRES_PER[unit].toFixed(8)};`,
    ...noteRecords(notes),
  ];
  const records = points.map((point) => pointRecord(kind, point, unit));
  return `${[...header.map((line) => line.padEnd(RECORD_LENGTH)), ...records].join('\n')}\n`;
}
