// Picks in files: a CSV table with a row per trace, or pyGIMLi's .sgt.
import { open } from 'node:fs/promises';
import { extname } from 'node:path';
import { sharedArray } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { writeOutput } from '../../base/output-file.ts';
import { counted, roughly } from '../../base/wording.ts';
import { csvText, decimal } from '../../formats/text/csv.ts';
import { faultAt, readText, type TextFile } from '../../formats/text/decode.ts';
import { looksLikeSgt, parseSgt, type Sgt } from '../../formats/text/sgt.ts';
import type { TableOptions } from '../../formats/text/table.ts';
import { METRES_PER, type LengthUnit } from '../../formats/text/units.ts';
import { endTime } from '../../signal/time-axis.ts';
import type { OpenedSurvey } from '../../survey/opened-survey.ts';
import { bySide, SIDES } from '../../survey/survey.ts';
import type { FirstBreaks } from './first-breaks.ts';
import { pickTableRows } from './pick-table.ts';
import { hasOnlyElevations, sgtLines, sgtRows } from './sgt.ts';

const LINES_PER_WRITE = 2 ** 14;
const NOTE = 'Traces count from 1 in file order. A time is the first break as recorded and is blank for no pick.';

function isSgt(path: string): boolean {
  return extname(path).toLowerCase() === '.sgt';
}

function* csvLines(
  { survey, details }: OpenedSurvey,
  { times, quality, edited }: FirstBreaks,
  unit: LengthUnit,
): Generator<string> {
  yield csvText([NOTE], [['trace', ...SIDES, `offset_${unit}`, 'time_ms', 'quality', 'edited']]).trimEnd();
  const ids = bySide((side) => details[side].ids.map((id) => csvText([], [[id]]).trimEnd()));
  const idOf = (side: keyof typeof ids, trace: number): string => ids[side][survey.stations[side].ofTrace[trace]] ?? '';
  for (let trace = 0; trace < survey.traceCount; trace++) {
    const pick = Number.isNaN(times[trace]) ? ',' : `${(1000 * times[trace]).toFixed(3)},${quality[trace].toFixed(2)}`;
    const place = `${idOf('source', trace)},${idOf('receiver', trace)},${decimal(survey.offset[trace] / METRES_PER[unit], 2)}`;
    yield `${trace + 1},${place},${pick},${edited[trace]}`;
  }
}

/** As .sgt if the name ends so, and else as CSV. */
export async function writeFirstBreaks(
  path: string,
  opened: OpenedSurvey,
  picks: FirstBreaks,
  inputs: readonly string[],
  unit: LengthUnit = 'm',
): Promise<void> {
  const lines = isSgt(path) ? sgtLines(opened, picks.times, unit) : csvLines(opened, picks, unit);
  await writeOutput(path, inputs, async (partial) => {
    await using file = await open(partial, 'w');
    let batch: string[] = [];
    for (const line of lines) {
      if (batch.push(`${line}\n`) < LINES_PER_WRITE) continue;
      await file.writeFile(batch.join(''));
      batch = [];
    }
    await file.writeFile(batch.join(''));
  });
}

/** A file that is named as one is read as one, so that its faults are told. */
function sgtIn(file: TextFile): Sgt | undefined {
  return isSgt(file.path) || looksLikeSgt(file) ? parseSgt(file) : undefined;
}

/** Whether a file of picks has the elevations that the survey lacks. */
export function picksHaveElevations(path: string, opened: OpenedSurvey, options: TableOptions): boolean {
  const sgt = sgtIn(readText(path, options));
  return sgt !== undefined && hasOnlyElevations(sgt, opened);
}

type Warn = (message: string) => void;

/** Those from another program count as the user's own. The file does not say what wavelet they were made on. */
export function readFirstBreaks(
  path: string,
  opened: OpenedSurvey,
  options: TableOptions,
  warn: Warn,
): Pick<FirstBreaks, 'times' | 'quality' | 'edited'> {
  const { survey } = opened;
  const file = readText(path, options);
  const sgt = sgtIn(file);
  const rows = sgt ? sgtRows(sgt, opened) : pickTableRows(file, opened, options, warn);
  if (sgt && hasOnlyElevations(sgt, opened))
    warn(
      `${path} has elevations, and the survey has none. To use them, change its geometry with that file as --elevations.`,
    );
  const unmatched = rows.filter(({ trace }) => trace < 0);
  if (unmatched.length > 0) {
    const cure = sgt
      ? "match no live trace by position. Give the points the survey's coordinates."
      : 'match no live trace by record and channel. Number them as "eomap info --headers" shows.';
    const { message } = faultAt(
      file,
      unmatched[0].line,
      `${counted(unmatched.length, 'pick')}, from this one on, ${cure}`,
    );
    if (2 * unmatched.length > rows.length) throw new InputError(message);
    warn(message);
  }
  const times = sharedArray(Float32Array, survey.traceCount).fill(NaN);
  const [quality, edited] = [sharedArray(Float32Array, times.length), sharedArray(Uint8Array, times.length)];
  const [lineOf, markers] = [new Int32Array(times.length), [] as number[]];
  for (const row of rows) {
    const { line, trace, time } = row;
    if (trace < 0) continue;
    if (lineOf[trace] && !Object.is(Math.fround(time), times[trace])) {
      throw faultAt(file, line, `its trace has another pick on line ${lineOf[trace]}. Keep one.`);
    }
    if (time > endTime(survey.time)) {
      throw faultAt(file, line, `a pick at ${roughly(1000 * time)} ms is past the end of the record. Check its unit.`);
    }
    lineOf[trace] = line;
    edited[trace] = Number(row.edited);
    // No wave reaches a distant receiver at once: other programs write 0 or -1 for no pick.
    if (time <= 0 && survey.offset[trace] > 2 * survey.bins.columnSpacing) markers.push(line);
    else if (!Number.isNaN(time)) [times[trace], quality[trace]] = [time, row.quality];
  }
  if (markers.length > 0) {
    warn(faultAt(file, markers[0], `${counted(markers.length, 'time')} of zero or less are taken as no pick.`).message);
  }
  return { times, quality, edited };
}
