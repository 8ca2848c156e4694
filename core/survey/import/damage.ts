// Traces whose bytes are not what was recorded.
import { numbered } from '../../base/wording.ts';
import type { TraceFile } from '../../formats/trace-file.ts';
import type { Findings } from './findings.ts';
import { FLAW, STATE, type TraceColumns } from './scan-task.ts';

/** Random bytes, read as floating point, have an rms past this. */
const RANDOM_FLOATS = 1e30;
/** No recorder has the range to make a trace this many times louder than all but a tenth of the others. */
const LOUDEST = 1e6;
const SAMPLED = 4096;

function loudestCredible(amplitudes: Float32Array): number {
  const step = Math.ceil(amplitudes.length / SAMPLED);
  const usual = amplitudes.filter((rms, trace) => trace % step === 0 && rms > 0 && rms < RANDOM_FLOATS).sort();
  return Math.min(RANDOM_FLOATS, LOUDEST * (usual[Math.floor(0.9 * (usual.length - 1))] ?? Infinity));
}

/** The files, with the traces that hold garbage added to their damaged ones. A sound file is returned as it is. */
export function withDamageMarked(
  files: readonly TraceFile[],
  { amplitude, flaws, state }: TraceColumns,
  findings: Findings,
): TraceFile[] {
  let before = 0;
  return files.map((file) => {
    const first = before;
    before += file.traceCount;
    const tracesThat = (holds: (trace: number) => unknown): number[] => {
      const found = [];
      for (let k = 0; k < file.traceCount; k++) if (holds(first + k)) found.push(k);
      return found;
    };
    const named = (traces: number[]): string =>
      numbered(
        'trace',
        traces.map((trace) => trace + 1),
      );
    const loudest = loudestCredible(amplitude.subarray(first, before));
    // Where most headers are odd, that is the writer's habit.
    const foreign = tracesThat((trace) => flaws[trace] & FLAW.foreignHeader).length < file.traceCount / 2;
    const isGarbage = (trace: number): boolean =>
      amplitude[trace] > loudest || (foreign && (flaws[trace] & FLAW.foreignHeader) !== 0);
    const garbage = tracesThat(isGarbage);
    const holed = tracesThat(
      (trace) => flaws[trace] & FLAW.notFinite && state[trace] <= STATE.silent && !isGarbage(trace),
    );
    if (holed.length)
      findings.warn(`${file.path} has NaN or infinite samples in ${named(holed)}. They are read as zero.`);
    if (garbage.length === 0) return file;
    const cure =
      garbage.length > file.traceCount / 2
        ? 'If its samples are coded otherwise, give --sample-format or --byte-order.'
        : 'To have them back, copy the file from its source again.';
    findings.warn(`${file.path} is damaged: it holds garbage in ${named(garbage)}. Those are left out. ${cure}`);
    return { ...file, damaged: [...(file.damaged ?? []), ...garbage].sort((a, b) => a - b) };
  });
}
