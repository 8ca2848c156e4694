import { sharedArray } from '../../base/arrays.ts';
import { extent } from '../../base/numbers.ts';
import { roughly } from '../../base/wording.ts';
import { LIMITS } from '../../formats/limits.ts';
import { TRACE_FIELDS } from '../../formats/segy/trace-fields.ts';
import { byteRange } from '../../formats/segy/words.ts';
import type { TraceFile } from '../../formats/trace-file.ts';
import { extentOver } from '../binning/plan.ts';
import type { ImportOptions } from '../import-parameters.ts';
import type { OpenedSurvey } from '../opened-survey.ts';
import { longestTrace } from '../read-traces.ts';
import { SIDES, type Survey } from '../survey.ts';
import { END, END_COLUMNS } from './ends.ts';
import type { Findings } from './findings.ts';
import { endColumn } from './from-headers.ts';
import type { Scan } from './scan.ts';
import { STATE } from './scan-task.ts';

/** Lets the traces of a file with no interval be looked at. `openSurvey` refuses it. */
const STAND_IN_INTERVAL = 0.001;
/** Delays that spread over more trace lengths than this are not delays: the word is used for something else. */
const WIDEST_DELAYS = 10;

/** Seconds, without the error of the 32-bit float that held the milliseconds. */
const secondsOf = (ms: number): number => Number(ms.toPrecision(7)) / 1000;

/** One time axis for all traces, and their own delays if those differ. The `deciding` traces set the axis. */
export function timingOf(
  files: readonly TraceFile[],
  delayMs: Float32Array,
  deciding: Int32Array,
  options: ImportOptions,
  findings: Findings,
): Pick<Survey, 'time' | 'delays'> {
  const recorded = { samples: longestTrace(files), interval: files[0].interval || STAND_IN_INTERVAL };
  if (files.some((file) => (file.traceStarts && !file.damaged) || file.samples < recorded.samples)) {
    findings.warn(`The traces differ in length. Shorter ones are padded with zeros to ${recorded.samples} samples.`);
  }
  if (options.delay !== undefined) return { time: { ...recorded, start: options.delay / 1000 } };
  const [earliest, latest] = extentOver(delayMs, deciding).map(secondsOf);
  if (earliest === latest) return { time: { ...recorded, start: earliest } };

  const samples = recorded.samples + Math.ceil((latest - earliest) / recorded.interval - 1e-6);
  const range = `Recording delays (bytes 109-110) run from ${roughly(earliest * 1000)} to ${roughly(latest * 1000)} ms`;
  if (samples > Math.min(LIMITS.samples, (1 + WIDEST_DELAYS) * recorded.samples)) {
    findings.warn(`${range}, too widely to be true, and are ignored. Give --delay to set one for all.`, { delay: 0 });
    return { time: { ...recorded, start: 0 } };
  }
  findings.warn(`${range}. Each trace is read at its own time; give --delay to set one for all.`);
  const delays = sharedArray(Float64Array, delayMs.length);
  for (let trace = 0; trace < delays.length; trace++) delays[trace] = delayMs[trace] / 1000;
  return { time: { ...recorded, samples, start: earliest }, delays };
}

export function warnOfUnusedWords({ unusedWords }: Scan, findings: Findings): void {
  if (unusedWords.length === 0) return;
  const words = unusedWords.map((name) => `${TRACE_FIELDS[name].label} (bytes ${byteRange(TRACE_FIELDS[name])})`);
  findings.warn(
    `These timing words are set, and are not used: ${words.join(', ')}. If the traces are still to be corrected for ` +
      'them, give --delay, or put them in a table of statics.',
  );
}

/** Milliseconds by which three rounded words may disagree. */
const ROUNDING_MS = 1.5;

/** Judges from bytes 103-104 whether the station statics in the headers are in the samples already. */
export function headerStaticsOf(
  scan: Scan,
  options: ImportOptions,
  findings: Findings,
): Pick<OpenedSurvey, 'headerStatics' | 'appliedStatics'> {
  const { traceCount, state, applied, end, ends } = scan;
  const hasWords = SIDES.some((side) => endColumn(scan, side, 'static').some(Boolean));
  if (!hasWords && extent(applied).every((ms) => ms === 0)) return { headerStatics: 'absent' };
  const sumOfWords = (trace: number): number =>
    ends.source[end.source[trace] * END_COLUMNS + END.static] +
    ends.receiver[end.receiver[trace] * END_COLUMNS + END.static];
  const traces = { withWords: 0, shifted: 0, waiting: 0, unexplained: 0 };
  for (let trace = 0; trace < traceCount; trace++) {
    if (state[trace] !== STATE.live) continue;
    const words = sumOfWords(trace);
    if (words !== 0) traces.withWords++;
    if (applied[trace] !== 0) traces.shifted++;
    if (Math.abs(words - applied[trace]) > ROUNDING_MS) traces[applied[trace] === 0 ? 'waiting' : 'unexplained']++;
  }
  // A total that holds other statics too passes through zero now and then.
  const isMixed = traces.waiting > traces.unexplained + 0.01 * traces.shifted;
  const judged = traces.shifted === 0 ? 'pending' : isMixed ? 'mixed' : 'applied';
  const headerStatics = traces.withWords === 0 ? 'absent' : (options.headerStatics ?? judged);
  if (headerStatics === 'mixed') {
    findings.warn(
      `Statics have been applied to ${traces.shifted} traces (bytes 103-104), but not to ${traces.waiting} others ` +
        'that have statics in bytes 99-102. If the headers are wrong, give --header-statics.',
    );
  } else if (headerStatics === 'applied' && !options.headerStatics && traces.unexplained > 0.5 * traces.shifted) {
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
