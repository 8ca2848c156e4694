// Whether the statics in the trace headers are in the samples.
import { sharedArray } from '../../base/arrays.ts';
import { extent } from '../../base/numbers.ts';
import type { History } from '../export/history.ts';
import type { ImportOptions } from './parameters.ts';
import type { OpenedSurvey } from '../opened-survey.ts';
import { bySide, SIDES, type Side } from '../survey.ts';
import { readColumn } from './columns.ts';
import { END, END_COLUMNS } from './ends.ts';
import type { Findings } from './findings.ts';
import { endColumn } from './from-headers.ts';
import { recordsOf } from './keys.ts';
import { STATE } from './scan-task.ts';
import type { Scan } from './scan.ts';

/** Milliseconds by which three rounded words may disagree. */
const ROUNDING_MS = 1.5;
/** A record with fewer traces may have totals of 0 by chance. */
const TELLING_TRACES = 4;

/** A trace of each record that has no total at all, where the other records have totals that vary with the receiver. */
function rawRecords(scan: Scan, applied: Float32Array): number[] {
  const [{ traceCount, state }, record] = [scan, readColumn(scan, 'record')];
  const records = new Map<number, { first: number; traces: number; shifted: number; varies: boolean }>();
  for (let trace = 0; trace < traceCount; trace++) {
    if (state[trace] !== STATE.live) continue;
    let own = records.get(record[trace]);
    if (!own) records.set(record[trace], (own = { first: trace, traces: 0, shifted: 0, varies: false }));
    own.traces++;
    if (applied[trace] !== 0) own.shifted++;
    if (applied[trace] !== applied[own.first]) own.varies = true;
  }
  const shifted = [...records.values()].filter((own) => own.shifted > 0);
  if (shifted.filter((own) => own.varies && own.shifted > own.traces / 2).length <= 0.75 * shifted.length) return [];
  return [...records.values()].filter((own) => !own.shifted && own.traces >= TELLING_TRACES).map(({ first }) => first);
}

/** The first file with no total at all, and the first with some, if the survey has both. */
function rawAndCorrectedFiles({ files }: Scan, applied: Float32Array): [string, string] | undefined {
  let before = 0;
  const shares = files.map(
    ({ traceCount }) =>
      applied.subarray(before, (before += traceCount)).reduce((count, ms) => count + Number(ms !== 0), 0) / traceCount,
  );
  const [raw, corrected] = [shares.indexOf(0), shares.findIndex((share) => share > 0.5)];
  return raw >= 0 && corrected >= 0 ? [files[raw].path, files[corrected].path] : undefined;
}

/** Says how a survey is partly corrected, if it is. */
function mixtureIn(scan: Scan, applied: Float32Array): string | undefined {
  const files = rawAndCorrectedFiles(scan, applied);
  if (files) return `Statics have been applied to ${files[1]} (bytes 103-104), but not to ${files[0]}.`;
  const raw = rawRecords(scan, applied);
  return raw.length
    ? `Statics have been applied to some traces (bytes 103-104), but not to ${recordsOf(scan, raw)}.`
    : undefined;
}

/** Judges by the record of an export where there is one, and otherwise by bytes 103-104. */
export function headerStaticsOf(
  scan: Scan,
  options: ImportOptions,
  history: History | undefined,
  findings: Findings,
): Pick<OpenedSurvey, 'headerStatics' | 'appliedStatics'> {
  const [{ traceCount, state, ends }, applied] = [scan, readColumn(scan, 'applied')];
  const hasWords = SIDES.some((side) => endColumn(scan, side, 'static').some(Boolean));
  if (!hasWords && extent(applied).every((ms) => ms === 0)) return { headerStatics: 'absent' };
  const end = bySide((side) => readColumn(scan, `${side}End`));
  const wordOf = (side: Side, trace: number): number => ends[side][end[side][trace] * END_COLUMNS + END.static];
  const sumOfWords = (trace: number): number => wordOf('source', trace) + wordOf('receiver', trace);
  const traces = { withWords: 0, shifted: 0, waiting: 0, unexplained: 0 };
  for (let trace = 0; trace < traceCount; trace++) {
    if (state[trace] !== STATE.live) continue;
    const words = sumOfWords(trace);
    if (words !== 0) traces.withWords++;
    if (applied[trace] !== 0) traces.shifted++;
    if (Math.abs(words - applied[trace]) > ROUNDING_MS) traces[applied[trace] === 0 ? 'waiting' : 'unexplained']++;
  }
  // A total that holds other statics too passes through zero now and then.
  const isWaiting = !history && traces.shifted > 0 && traces.waiting > traces.unexplained + 0.01 * traces.shifted;
  const mixture = isWaiting
    ? `Statics have been applied to ${traces.shifted} traces (bytes 103-104), but not to ${traces.waiting} others ` +
      'that have statics in bytes 99-102.'
    : mixtureIn(scan, applied);
  const isPending = traces.shifted === 0 || (history?.hasPendingWords && traces.unexplained + traces.waiting > 0);
  const judged = mixture ? 'mixed' : isPending ? 'pending' : 'applied';
  const headerStatics = traces.withWords === 0 ? 'absent' : (options.headerStatics ?? judged);
  if (mixture && !options.headerStatics) {
    findings.warn(`${mixture} Bring all to one state, or, if the headers are wrong, give --header-statics.`);
  } else if (
    headerStatics === 'applied' &&
    !options.headerStatics &&
    !history &&
    traces.unexplained > 0.5 * traces.shifted
  ) {
    findings.warn(
      'The total static applied (bytes 103-104) is not the sum of the source and receiver statics (bytes 99-102). ' +
        'They are taken as applied; if they are not, give --header-statics pending.',
    );
  }
  const untotalled = headerStatics === 'applied' && traces.shifted === 0;
  if (options.headerStatics === 'pending' || (traces.shifted === 0 && !untotalled)) return { headerStatics };
  const appliedStatics = sharedArray(Float32Array, traceCount);
  for (let trace = 0; trace < traceCount; trace++) {
    appliedStatics[trace] = (untotalled && end.source[trace] >= 0 ? sumOfWords(trace) : applied[trace]) / 1000;
  }
  return { headerStatics, appliedStatics };
}
