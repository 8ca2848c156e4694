// Traces whose bytes are not what was recorded.
import { extent } from '../../base/numbers.ts';
import { numbered } from '../../base/wording.ts';
import type { TraceFile } from '../../formats/trace-file.ts';
import { recordedStart } from '../../formats/trace-reader.ts';
import { readColumn, type Columns } from './columns.ts';
import type { Findings } from './findings.ts';
import { FLAW, STATE, type TraceColumns } from './scan-task.ts';

/** Random bytes, read as floating point, have an rms past this. */
const RANDOM_FLOATS = 1e30;
/** No recorder has the range to make a trace this many times louder than all but a tenth of the others. */
const LOUDEST = 1e6;
const SAMPLED = 4096;

type FileColumns = Pick<TraceColumns, 'flaws' | 'state'> & Pick<Columns, 'amplitude' | 'channel'>;

function loudestCredible(amplitudes: Float32Array): number {
  const step = Math.ceil(amplitudes.length / SAMPLED);
  const sampled = Float32Array.from({ length: Math.ceil(amplitudes.length / step) }, (_, k) => amplitudes[k * step]);
  const usual = sampled.filter((rms) => rms > 0 && rms < RANDOM_FLOATS).sort();
  return Math.min(RANDOM_FLOATS, LOUDEST * (usual[Math.floor(0.9 * (usual.length - 1))] ?? Infinity));
}

function withFlaw(flaws: Uint8Array, flaw: number): number[] {
  const found = [];
  for (let trace = 0; trace < flaws.length; trace++) if (flaws[trace] & flaw) found.push(trace);
  return found;
}

function garbageIn({ amplitude, flaws, state, channel }: FileColumns): Set<number> {
  const foreign = withFlaw(flaws, FLAW.foreignHeader);
  // Where most headers are odd, that is the writer's habit.
  const garbage = new Set(foreign.length < flaws.length / 2 ? foreign : []);
  // A block of zeros ends in a trace without a header, and began in the one before those that it blanked.
  const isBlank = (trace: number): boolean => state[trace] === STATE.silent && channel[trace] === 0;
  for (const last of foreign.filter((trace) => garbage.has(trace)))
    for (let trace = last - 1; isBlank(trace); trace--) garbage.add(trace).add(Math.max(0, trace - 1));
  const loudest = loudestCredible(amplitude);
  for (let trace = 0; trace < amplitude.length; trace++) if (amplitude[trace] > loudest) garbage.add(trace);
  return garbage;
}

function judgeFile(file: TraceFile, columns: FileColumns, findings: Findings): TraceFile {
  const { path, traceCount, interval, damaged = [] } = file;
  const named = (traces: Iterable<number>): string =>
    numbered('trace', Int32Array.from(traces, (trace) => trace + 1).sort());
  const garbage = garbageIn(columns);
  const [holed, resampled] = [FLAW.notFinite, FLAW.otherInterval].map((flaw) =>
    withFlaw(columns.flaws, flaw).filter((trace) => !garbage.has(trace)),
  );
  if (holed.length) findings.warn(`${path} has NaN or infinite samples in ${named(holed)}. They are read as zero.`);
  if (resampled.length && resampled.length <= traceCount / 2) {
    findings.warn(
      `${path} gives another sample interval in the headers of ${named(resampled)}. All are read at ` +
        `${Number((1000 * interval).toPrecision(9))} ms; if those headers are right, resample the traces.`,
    );
  }
  if (garbage.size === 0) return file;
  const cure =
    garbage.size > traceCount / 2
      ? 'If its samples are coded otherwise, give --sample-format or --byte-order.'
      : 'For the whole survey, copy the file from its source again.';
  const byte = recordedStart(file, extent([...garbage])[0]);
  findings.warn(
    `${path} is damaged from byte ${byte}: it holds garbage in ${named(garbage)}. What is damaged is left out. ${cure}`,
  );
  return { ...file, damaged: [...new Set([...damaged, ...garbage])].sort((a, b) => a - b) };
}

/** The files, with the traces that hold garbage added to their damaged ones. A sound file is returned as it is. */
export function withDamageMarked(files: readonly TraceFile[], columns: TraceColumns, findings: Findings): TraceFile[] {
  let end = 0;
  return files.map((file) => {
    const span = [end, (end += file.traceCount)];
    const [flaws, state] = [columns.flaws.subarray(...span), columns.state.subarray(...span)];
    const own = {
      flaws,
      state,
      amplitude: readColumn(columns, 'amplitude', span[0], file.traceCount),
      channel: readColumn(columns, 'channel', span[0], file.traceCount),
    };
    return judgeFile(file, own, findings);
  });
}
