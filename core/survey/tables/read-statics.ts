import { existsSync } from 'node:fs';
import { sharedArray } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { mean } from '../../base/numbers.ts';
import { readText } from '../../formats/text/decode.ts';
import {
  parseStaticsTable,
  type StaticRow,
  type StaticsTable,
  type StaticsTableOptions,
} from '../../formats/text/statics-table.ts';
import { noCorrections, type Corrections } from '../corrections.ts';
import type { OpenedSurvey } from '../opened-survey.ts';
import { bySide, SIDES, type Side } from '../survey.ts';
import { matchRows } from './match-rows.ts';
import { tableOptions, type StaticsTableValues } from './parameters.ts';

export interface ReadStatics {
  readonly corrections: Corrections;
  /** Show them: they name every unit that was inferred, and every row or station that was left out. */
  readonly warnings: readonly string[];
}

/** Gives each station the statics of its rows. Returns what the user should know of how they fitted. */
function fillSide(
  { statics, polarity, datum }: Corrections,
  side: Side,
  rows: readonly StaticRow[],
  matches: readonly (number | undefined)[],
): string[] {
  const rowsOf = Map.groupBy(rows, (_, row) => matches[row]);
  const strays = rowsOf.get(undefined)?.length ?? 0;
  let [missing, disputed] = [0, 0];
  for (const station of statics[side].keys()) {
    const own = rowsOf.get(station) ?? [];
    const values = own.map((row) => row.static).filter((value) => !Number.isNaN(value));
    statics[side][station] = mean(values);
    polarity[side][station] = own[0]?.polarity ?? 1;
    if (datum) datum[side][station] = own.find((row) => !Number.isNaN(row.static))?.datum ?? NaN;
    if (values.length === 0) missing++;
    if (values.some((value) => value !== values[0])) disputed++;
  }
  const { length } = statics[side];
  return [
    strays && `has ${strays} of its ${rows.length} ${side} rows at no one ${side} of the survey. They were left out.`,
    missing && `has no static for ${missing} of the ${length} ${side}s. They were given 0.`,
    disputed && `has rows that disagree for ${disputed} of the ${side}s. Their mean was taken.`,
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
    rows: [...table.rows, ...rows.filter((row) => row.kind === missing)],
    warnings: [...table.warnings, `${path} has no ${missing}s, so theirs were read from ${companion}.`, ...warnings],
  };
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
  const corrections = {
    ...noCorrections(survey),
    ...(hasDatum && { datum: bySide((side) => sharedArray(Float64Array, survey.stations[side].count)) }),
  };
  const warnings = [...table.warnings];
  let anyMatched = false;
  for (const side of SIDES) {
    const rows = table.rows
      .filter((row) => row.kind === side)
      .map((row) => (values.staticsMatch === 'id' ? { ...row, x: NaN } : row));
    const matches = matchRows(rows, survey.stations[side], details[side], `The ${side}s in ${path}`);
    anyMatched ||= matches.some((station) => station !== undefined);
    warnings.push(...fillSide(corrections, side, rows, matches).map((remark) => `${path} ${remark}`));
  }
  if (anyMatched) return { corrections, warnings };
  throw new InputError(
    `No row of ${path} belongs to a station of this survey. Check its coordinates and their unit, or, if they are on ` +
      'another map, give --statics-match id.',
  );
}
