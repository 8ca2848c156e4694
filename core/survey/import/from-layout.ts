// Geometry for files that have none, from the few numbers that a crew notes of a straight line.
import { InputError } from '../../base/errors.ts';
import { median } from '../../base/numbers.ts';
import { counted } from '../../base/wording.ts';
import { quoted } from '../../formats/text/decode.ts';
import { ungroupedNumber } from '../../formats/text/spelled-number.ts';
import { METRES_PER, type LengthUnit } from '../../formats/text/units.ts';
import { LAYOUT_KEYS, type ImportOptions } from './parameters.ts';
import { bySide } from '../survey.ts';
import { readColumn } from './columns.ts';
import type { Findings } from './findings.ts';
import { pointsInHeaders } from './from-headers.ts';
import { gpsFixIn } from './gps-fix.ts';
import { recordStarts } from './keys.ts';
import { checkOffsets } from './offset-check.ts';
import type { Placement, Points } from './placement.ts';
import { RowSet } from './row-set.ts';
import { STATE } from './scan-task.ts';
import type { Scan } from './scan.ts';

export const hasLayout = (options: ImportOptions): boolean => LAYOUT_KEYS.some((key) => options[key] !== undefined);

/**
 * A number for each record, from a list such as "0, 0, 12" or "2,5; 7,5". One that ends in "..." goes on in its last
 * step.
 */
function perRecord(flag: string, text: string, records: number): number[] {
  const [, listed, goesOn] = /^(.*?)[\s,;]*(\.\.\.|…)?\s*$/s.exec(text.trim())!;
  // Commas alone separate. Beside semicolons or spaces, one between digits is a decimal mark.
  const cells = listed.split(/[;\s]/.test(listed) ? /[,;]?\s+|;/ : ',');
  const values = cells.map(ungroupedNumber);
  const wrong = values.findIndex(Number.isNaN);
  if (wrong >= 0)
    throw new InputError(`${flag}: ${quoted(cells[wrong])} is not a number. Give a list such as "0, 10, 20".`);
  const step = values.at(-1)! - values.at(-2)!;
  if (goesOn && values.length > 1) while (values.length < records) values.push(values.at(-1)! + step);
  if (values.length === records) return values;
  throw new InputError(
    `${flag} has ${counted(values.length, 'number')}, and the files have ${counted(records, 'record')}. Give one for ` +
      'each in the order of the files, or end two or more with "..." to go on in their step.',
  );
}

/** The stations that the spread has moved at each record. A lone number is the move from each to the next. */
function rollsOf(text: string, records: number): number[] {
  const each = /^-?\d+$/.test(text.trim()) ? Number(text) : undefined;
  return perRecord(
    '--roll',
    each === undefined ? text : `0 ${each} ...`,
    Math.max(records, each === undefined ? 0 : 2),
  );
}

/** Elevations, depths and statics stay those of the headers. */
export function placeFromLayout(
  scan: Scan,
  namedUnit: LengthUnit | undefined,
  options: ImportOptions,
  findings: Findings,
): Placement {
  const { firstReceiver = 0, receiverSpacing, shotPositions, roll = '0' } = options;
  const unit = namedUnit ?? 'm';
  const stated = bySide((side) => pointsInHeaders(scan, side, METRES_PER[unit]));
  // A form is filled in one field at a time, and the traces stay on view meanwhile.
  if (!receiverSpacing || !shotPositions) {
    findings.problem ??= `To lay out the line, give ${receiverSpacing ? '--shot-positions' : '--receiver-spacing'} too.`;
    stated.source.ofTrace.fill(-1);
    return { points: stated, unit };
  }
  const [{ state }, channel, starts] = [scan, readColumn(scan, 'channel'), recordStarts(scan, true)];
  const seismicIn = (from: number, to: number): number[] =>
    Array.from({ length: to - from }, (_, k) => from + k).filter((trace) => state[trace] !== STATE.auxiliary);
  const records = starts
    .slice(1)
    .map((end, k) => seismicIn(starts[k], end))
    .filter((traces) => traces.some((trace) => state[trace] <= STATE.silent));
  const [shots, rolls] = [perRecord('--shot-positions', shotPositions, records.length), rollsOf(roll, records.length)];
  const hasChannels = records.every(
    (traces) => traces.length < 2 || traces.some((t) => channel[t] !== channel[traces[0]]),
  );
  const firstChannel = (records[0] ?? []).reduce((least, trace) => Math.min(least, channel[trace] || least), Infinity);

  // The channels of one component lie several apart.
  const used = (records[0] ?? []).filter((trace) => state[trace] <= STATE.silent).map((trace) => channel[trace]);
  const step =
    options.traceCode === undefined ? 1 : median(used.slice(1).map((own, k) => Math.abs(own - used[k]))) || 1;
  // The height of a recorder's fix is no station's.
  if (gpsFixIn(scan, stated)) for (const { elevation } of Object.values(stated)) elevation.fill(0);

  const points = bySide((side): Points => {
    const inHeaders = stated[side];
    const [places, ofTrace] = [new RowSet(2), new Int32Array(scan.traceCount).fill(-1)];
    for (const [record, traces] of records.entries()) {
      for (const [place, trace] of traces.entries()) {
        if (state[trace] > STATE.silent) continue;
        const station = (hasChannels ? Math.floor((channel[trace] - firstChannel) / step) : place) + rolls[record];
        places.row[0] = side === 'source' ? shots[record] : firstReceiver + station * receiverSpacing;
        places.row[1] = inHeaders.ofTrace[trace];
        ofTrace[trace] = places.add();
      }
    }
    const { count, values } = places;
    const kept = (own: Float64Array): Float64Array =>
      Float64Array.from({ length: count }, (_, k) => own[values[2 * k + 1]]);
    return {
      x: Float64Array.from({ length: count }, (_, k) => values[2 * k] * METRES_PER[unit]),
      y: new Float64Array(count),
      elevation: kept(inHeaders.elevation),
      depth: kept(inHeaders.depth),
      uphole: kept(inHeaders.uphole),
      fieldStatic: kept(inHeaders.fieldStatic),
      number: kept(inHeaders.number),
      ofTrace,
    };
  });
  return { points, unit, offsetUnit: checkOffsets(scan, points, unit, findings) ? unit : undefined };
}
