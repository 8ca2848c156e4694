import { existsSync } from 'node:fs';
import { InputError } from '../../base/errors.ts';
import { mean } from '../../base/numbers.ts';
import { counted, numbered } from '../../base/wording.ts';
import { quoted, readText } from '../../formats/text/decode.ts';
import {
  parseStaticsTable,
  type StaticRow,
  type StaticsTable,
  type StaticsTableOptions,
} from '../../formats/text/statics-table.ts';
import { noCorrections, type Corrections, type StoredPart } from '../corrections.ts';
import type { OpenedSurvey } from '../opened-survey.ts';
import { SIDES, type BySide, type Side } from '../survey.ts';
import { doubtsAbout } from './check-statics.ts';
import { levelInNotes } from './level-notes.ts';
import { matchRows } from './match-rows.ts';
import { tableOptions, type StaticsTableValues } from './parameters.ts';
import { SIGN_NOTE } from './statics-csv.ts';

export interface ReadStatics {
  /** With the parts that the table names, if it names any. */
  readonly corrections: Corrections;
  /** False for statics from elsewhere, which are field statics. */
  readonly isSolved: boolean;
  /** Show them: they name every unit that was inferred, and every row or station that was left out. */
  readonly warnings: readonly string[];
}

interface Fit {
  readonly rows: number;
  readonly strays: readonly StaticRow[];
  /** Stations without a static, and with several. */
  readonly missing: readonly number[];
  readonly disputed: readonly number[];
}

/** Gives each station the statics of its rows. */
function fillSide(
  { statics, polarity, datum, parts = {} }: Corrections,
  side: Side,
  rows: readonly StaticRow[],
  matches: readonly (number | undefined)[],
): Fit {
  const rowsOf = Map.groupBy(rows, (_, row) => matches[row]);
  const [missing, disputed]: number[][] = [[], []];
  for (const station of statics[side].keys()) {
    const own = rowsOf.get(station) ?? [];
    const filled = own.filter((row) => !Number.isNaN(row.static));
    const values = filled.map((row) => row.static);
    statics[side][station] = mean(values);
    for (const [name, part] of Object.entries(parts))
      part[side][station] = mean(filled.map((row) => row.parts?.[name as StoredPart] ?? 0));
    polarity[side][station] = own[0]?.polarity ?? 1;
    if (datum) datum[side][station] = filled[0]?.datum ?? NaN;
    if (values.length === 0) missing.push(station);
    if (values.some((value) => value !== values[0])) disputed.push(station);
  }
  return { rows: rows.length, strays: rowsOf.get(undefined) ?? [], missing, disputed };
}

function remarksOn(
  { rows, strays, missing, disputed }: Fit,
  side: Side,
  ids: readonly string[],
  unread: readonly string[],
): string[] {
  const named = (stations: readonly number[]): string =>
    numbered(
      side,
      stations.map((station) => ids[station]),
    );
  const strayRows = numbered(
    strays[0]?.fileLine ? 'line' : 'point',
    strays.map(({ fileLine, id }) => fileLine ?? id),
  );
  const hint = unread.length ? ` If ${unread.map(quoted).join(' or ')} tells them apart, keep one set of rows.` : '';
  return [
    strays.length &&
      `has ${strays.length} of its ${rows} ${side} rows at no one ${side} of the survey: ${strayRows}. They were left out.`,
    missing.length &&
      `has no static for ${missing.length} of the ${ids.length} ${side}s: ${named(missing)}. They were given 0.`,
    disputed.length &&
      `has rows that disagree for ${disputed.length} of the ${side}s: ${named(disputed)}. Their mean was taken.${hint}`,
  ].filter((remark) => remark !== 0);
}

/** How the names end where sources and receivers have a file each: in SPS, and in the files for Seismic Unix. */
const PAIRED_ENDINGS = /(?<=\.)[sr](?=(ps|\d*)$)|(?<=-)[sg](?=stat\.csv$)/i;

/** The file beside `path` that holds the other side, if there is one. */
function companionOf(path: string): string | undefined {
  const other = path.replace(PAIRED_ENDINGS, (letter) => {
    const swapped = /s/i.test(letter) ? (/\.csv$/i.test(path) ? 'g' : 'r') : 's';
    return letter === letter.toLowerCase() ? swapped : swapped.toUpperCase();
  });
  return other !== path && existsSync(other) ? other : undefined;
}

/** A file of one side alone is completed from its companion. */
function readBothSides(path: string, options: StaticsTableOptions): StaticsTable {
  const read = (file: string): StaticsTable => parseStaticsTable(readText(file, options), options);
  const table = read(path);
  const missing = SIDES.find((side) => table.rows.every((row) => row.kind !== side));
  const companion = missing && companionOf(path);
  if (!companion) return table;
  const { rows, warnings } = read(companion);
  return {
    ...table,
    rows: [...table.rows, ...rows.filter((row) => row.kind === missing)],
    warnings: [...table.warnings, `${path} has no ${missing}s, so theirs were read from ${companion}.`, ...warnings],
  };
}

/** Seconds by which rounded parts may miss their total. */
const PARTS_ROUNDING = 2e-5;

function unsummedRemarks(path: string, rows: readonly StaticRow[]): string[] {
  const unsummed = rows.filter(
    ({ static: total, parts = {} }) =>
      'residual' in parts && Math.abs(Object.values(parts).reduce((rest, part) => rest - part, total)) > PARTS_ROUNDING,
  );
  if (unsummed.length === 0) return [];
  return [
    `In ${counted(unsummed.length, 'row')} of ${path}, such as ${unsummed[0].kind} ${unsummed[0].id}, the parts do not ` +
      'add up to the static. The static is used, and the difference counts as residual.',
  ];
}

/** Reads a table of statics, and gives each row to the station at its place, or with no place to the one of its name. */
export function readStatics(
  path: string,
  { survey, details, unit }: Pick<OpenedSurvey, 'survey' | 'details' | 'unit'>,
  values: StaticsTableValues = {},
): ReadStatics {
  const options = { ...tableOptions(values), lengthUnit: unit, timeUnit: values.staticsUnit, sign: values.staticsSign };
  const table = readBothSides(path, options);
  const hasDatum = table.rows.some((row) => !Number.isNaN(row.datum));
  const zeros = (): BySide<Float64Array> => noCorrections(survey).statics;
  const named = table.rows[0]?.parts;
  // Datum and refraction columns are written even where there is no such part.
  const held = Object.keys(named ?? {}).filter(
    (name) => name !== 'residual' && table.rows.some(({ parts }) => parts?.[name as StoredPart]),
  );
  const level = levelInNotes(table.notes);
  const corrections: Corrections = {
    ...noCorrections(survey),
    ...(hasDatum && { datum: zeros() }),
    ...(level && { level }),
    ...(named && { parts: Object.fromEntries(held.map((name) => [name, zeros()])) }),
  };
  const warnings = [...table.warnings, ...unsummedRemarks(path, table.rows)];
  let anyMatched = false;
  for (const side of SIDES) {
    const rows = table.rows.filter((row) => row.kind === side);
    const found = matchRows(rows, survey.stations[side], details[side], `The ${side}s in ${path}`, values.staticsMatch);
    anyMatched ||= found.matches.some((station) => station !== undefined);
    const fit = fillSide(corrections, side, rows, found.matches);
    warnings.push(
      ...found.warnings,
      ...remarksOn(fit, side, details[side].ids, table.unread).map((remark) => `${path} ${remark}`),
    );
  }
  const isSolved = table.isSolved || table.notes.some((note) => note.includes(SIGN_NOTE));
  if (!isSolved)
    warnings.push(...doubtsAbout(corrections.statics, { survey, details }).map((doubt) => `${path} ${doubt}`));
  if (anyMatched) return { corrections, warnings: [...new Set(warnings)], isSolved };
  throw new InputError(
    `No row of ${path} belongs to a station of this survey. Check its coordinates and their unit, or, if they are on ` +
      'another map, give --statics-match id.',
  );
}
