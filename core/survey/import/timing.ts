import { sharedArray } from '../../base/arrays.ts';
import { roughly } from '../../base/wording.ts';
import { LIMITS } from '../../formats/limits.ts';
import { commonSampling, samplesAt } from '../../formats/sampling.ts';
import { TRACE_FIELDS } from '../../formats/segy/trace-fields.ts';
import { byteRange } from '../../formats/segy/words.ts';
import type { TraceFile } from '../../formats/trace-file.ts';
import { extentOver } from '../binning/plan.ts';
import type { ImportOptions } from './parameters.ts';
import type { Survey } from '../survey.ts';
import type { Findings } from './findings.ts';
import type { Scan } from './scan.ts';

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
  const common = commonSampling(files);
  const recorded = { samples: common.samples, interval: common.interval || STAND_IN_INTERVAL };
  const isShorter = (file: TraceFile): boolean =>
    samplesAt(file, common.interval) < common.samples - Number(file.interval !== common.interval);
  if (files.some((file) => (file.traceStarts && !file.damaged) || isShorter(file))) {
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
