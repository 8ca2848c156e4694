// Picks in files: a CSV table with a row per trace, or pyGIMLi's .sgt.
import { open } from 'node:fs/promises';
import { extname } from 'node:path';
import { sharedArray } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { writeOutput } from '../../base/output-file.ts';
import { counted, roughly } from '../../base/wording.ts';
import { csvText, decimal } from '../../formats/text/csv.ts';
import { faultAt, readText, type TextFile } from '../../formats/text/decode.ts';
import type { TableKind } from '../../formats/text/header-row.ts';
import { Table, type TableOptions } from '../../formats/text/table.ts';
import { endTime } from '../../signal/time-axis.ts';
import type { OpenedSurvey } from '../../survey/opened-survey.ts';
import { bySide, SIDES } from '../../survey/survey.ts';
import type { FirstBreaks, PickRow } from './first-breaks.ts';
import { sgtLines, sgtRows } from './sgt.ts';

const LINES_PER_WRITE = 2 ** 14;
const NOTE = 'Traces count from 1 in file order. A time is the first break as recorded and is blank for no pick.';

const columns = {
  trace: { names: ['trace', 'tracenumber', 'traceno'] },
  time: { names: ['time', 'pick', 'picktime', 'firstbreak', 'fb', 't'], quantity: 'time' },
  offset: { names: ['offset'], quantity: 'length' },
  quality: { names: ['quality'] },
  edited: { names: ['edited'] },
} as const;
const PICK_TABLE: TableKind<keyof typeof columns> = { columns, needs: [['trace', 'time']], example: 'trace,time_ms' };

function isSgt(path: string): boolean {
  return extname(path).toLowerCase() === '.sgt';
}

function* csvLines({ survey, details }: OpenedSurvey, { times, quality, edited }: FirstBreaks): Generator<string> {
  yield csvText([NOTE], [['trace', ...SIDES, 'offset_m', 'time_ms', 'quality', 'edited']]).trimEnd();
  const ids = bySide((side) => details[side].ids.map((id) => csvText([], [[id]]).trimEnd()));
  const idOf = (side: keyof typeof ids, trace: number): string => ids[side][survey.stations[side].ofTrace[trace]] ?? '';
  for (let trace = 0; trace < survey.traceCount; trace++) {
    const pick = Number.isNaN(times[trace]) ? ',' : `${(1000 * times[trace]).toFixed(3)},${quality[trace].toFixed(2)}`;
    const place = `${idOf('source', trace)},${idOf('receiver', trace)},${decimal(survey.offset[trace], 2)}`;
    yield `${trace + 1},${place},${pick},${edited[trace]}`;
  }
}

/** As .sgt if the name ends so, and else as CSV. */
export async function writeFirstBreaks(
  path: string,
  opened: OpenedSurvey,
  picks: FirstBreaks,
  inputs: readonly string[],
): Promise<void> {
  const lines = isSgt(path) ? sgtLines(opened.survey, picks.times) : csvLines(opened, picks);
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

function csvRows(file: TextFile, { survey }: OpenedSurvey, options: TableOptions, warn: Warn): PickRow[] {
  const table = new Table(file, PICK_TABLE, options);
  const { values: times, factor } = table.numbers('time');
  if (factor === undefined) {
    throw new InputError(`${file.path} names no unit for its times. Title the column time_ms or time_s.`);
  }
  const [quality, edited] = [table.numbers('quality').values, table.numbers('edited').values];
  const offsets = table.numbers('offset');
  const rows = Array.from(table.filledNumbers('trace').values, (number, row) => {
    if (!Number.isInteger(number) || number < 1 || number > survey.traceCount) {
      throw table.fault(row, `there is no trace ${number}. Number them from 1 to ${survey.traceCount}, in file order.`);
    }
    const [given, own] = [Math.abs(offsets.values[row]) * (offsets.factor ?? NaN), survey.offset[number - 1]];
    if (own > 0 && Math.abs(given - own) > survey.bins.columnSpacing + 1) {
      throw table.fault(row, `trace ${number} has an offset of ${roughly(own)} m. Are these another survey's picks?`);
    }
    if (quality[row] < 0 || quality[row] > 1) throw table.fault(row, 'its quality must lie between 0 and 1.');
    return {
      line: table.lineOf(row),
      trace: number - 1,
      time: times[row] * factor,
      quality: Number.isNaN(quality[row]) ? 1 : quality[row],
      edited: edited[row] !== 0,
    };
  });
  table.warnings.forEach(warn);
  return rows;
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
  const rows = isSgt(path) ? sgtRows(file, opened) : csvRows(file, opened, options, warn);
  const unmatched = rows.filter(({ trace }) => trace < 0);
  if (unmatched.length > 0) {
    const fault = `${counted(unmatched.length, 'pick')}, from this one on, match no live trace by position.`;
    const { message } = faultAt(file, unmatched[0].line, `${fault} Give the points the survey's coordinates.`);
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
