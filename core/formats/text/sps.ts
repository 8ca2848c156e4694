// Shell Processing Support files. A record's first letter says what it is, so the files' names and order do not matter.
import { InputError, messageOf } from '../../base/errors.ts';
import { faultAt, quoted, readText, type TextFile, type TextOptions } from './decode.ts';
import { ungroupedNumber } from './spelled-number.ts';
import { SPS_2, SPS_LAYOUTS, SPS_OLDER, type SpsLayout } from './sps-layouts.ts';
import { parsePoint, parseRelation, type SpsPoint, type SpsRelation } from './sps-records.ts';
import { lengthUnitOf, METRES_PER, unitFactor, type LengthUnit } from './units.ts';

export type { SpsPoint, SpsRelation };

export interface SpsSurvey {
  readonly sources: readonly SpsPoint[];
  readonly receivers: readonly SpsPoint[];
  readonly relations: readonly SpsRelation[];
  /** The unit that the files' H20 or H201 records name, if any does. Lengths are in metres whatever it is. */
  readonly unit?: LengthUnit;
}

export interface SpsOptions extends TextOptions {
  /** Taken where the files name no unit; metres by default. */
  readonly unit?: LengthUnit;
}

export interface SpsRecord {
  /** Counted from 1. */
  readonly line: number;
  readonly kind: 'S' | 'R' | 'X';
  /** From the record's letter on. */
  readonly text: string;
}

const LAYOUT_SAMPLE = 200;
const TAB_STOP = 8;

function expandTabs(line: string): string {
  return line.split('\t').reduce((done, next) => done + ' '.repeat(TAB_STOP - (done.length % TAB_STOP)) + next);
}

/** The S, R and X records. Header and comment records are passed over, and so are titles above the first record. */
export function spsRecords(file: TextFile): SpsRecord[] {
  const records: SpsRecord[] = [];
  for (const [index, line] of file.lines.entries()) {
    const text = expandTabs(line).trimStart();
    const kind = text.charAt(0).toUpperCase();
    const isTitle = records.length === 0 && (text.match(/\d+/g) ?? []).length < 4;
    if (/^($|[HC#]|EOF)/i.test(text) || isTitle) continue;
    if (kind === 'S' || kind === 'R' || kind === 'X') records.push({ line: index + 1, kind, text });
    else if (records.length) throw faultAt(file, index + 1, `${quoted(text)} is not an SPS record. Remove the line.`);
  }
  if (records.length === 0) throw new InputError(`${file.path} has no S, R or X records. Is it an SPS file?`);
  return records;
}

function fits(layout: SpsLayout, { kind, text }: Omit<SpsRecord, 'line'>): boolean {
  try {
    return Boolean(kind === 'X' ? parseRelation(text, layout) : parsePoint(text, layout, 1));
  } catch {
    return false;
  }
}

/** Version records are often left over from another file, so they only settle a tie. */
export function spsLayoutOf(file: TextFile, records: readonly SpsRecord[]): SpsLayout {
  const named = file.lines.slice(0, LAYOUT_SAMPLE).some((line) => /^\s*H00.*SPS ?001/i.test(line)) ? SPS_OLDER : SPS_2;
  const score = (layout: SpsLayout): number =>
    records.slice(0, LAYOUT_SAMPLE).filter((record) => fits(layout, record)).length + (layout === named ? 0.5 : 0);
  return SPS_LAYOUTS.reduce((best, layout) => (score(layout) > score(best) ? layout : best));
}

/** From the file's H201 record, or else its H20. */
function statedMetresPerUnit({ lines }: TextFile): number | undefined {
  const value = (type: RegExp): string =>
    lines
      .find((line) => type.test(line))
      ?.trimStart()
      .slice(32)
      .split(';')[0]
      .trim() ?? '';
  const factor = ungroupedNumber(value(/^\s*H201/i));
  if (factor > 0) return factor;
  const name = value(/^\s*H20[0\s]/i);
  return unitFactor('length', name) ?? (/f(ee|oo)t/i.test(name) ? METRES_PER.ft : undefined);
}

/** Says where a record is when `parse` finds it wrong. */
export function atRecord<Parsed>(file: TextFile, layout: SpsLayout, record: SpsRecord, parse: () => Parsed): Parsed {
  try {
    return parse();
  } catch (error) {
    throw faultAt(file, record.line, `${messageOf(error)}. Check the record against the ${layout.name} layout.`);
  }
}

export function parseSps(files: readonly TextFile[], { unit = 'm' }: SpsOptions = {}): SpsSurvey {
  const stated = files.map(statedMetresPerUnit);
  const anyStated = stated.find(Boolean);
  const found = { sources: [] as SpsPoint[], receivers: [] as SpsPoint[], relations: [] as SpsRelation[] };
  for (const [index, file] of files.entries()) {
    const records = spsRecords(file);
    const layout = spsLayoutOf(file, records);
    const metresPerUnit = stated[index] ?? anyStated ?? METRES_PER[unit];
    for (const record of records) {
      const { kind, text } = record;
      atRecord(file, layout, record, () =>
        kind === 'X'
          ? found.relations.push(parseRelation(text, layout))
          : found[kind === 'S' ? 'sources' : 'receivers'].push(parsePoint(text, layout, metresPerUnit)),
      );
    }
  }
  return { ...found, unit: anyStated === undefined ? undefined : lengthUnitOf(anyStated) };
}

export function readSps(paths: readonly string[], options: SpsOptions = {}): SpsSurvey {
  return parseSps(
    paths.map((path) => readText(path, options)),
    options,
  );
}

/** True for a file that has an S or R record among its first lines. */
export function looksLikeSps({ lines }: TextFile): boolean {
  return lines.slice(0, 2 * LAYOUT_SAMPLE).some((line) => {
    const text = expandTabs(line).trimStart();
    return /^[SR][^;|]*$/i.test(text) && SPS_LAYOUTS.some((layout) => fits(layout, { kind: 'S', text }));
  });
}
