import { viewOf, type ByteReader } from '../../formats/file-bytes.ts';
import { SAMPLE_FORMATS } from '../../formats/segy/sample-formats.ts';
import { sampleDecoder } from '../../formats/segy/samples.ts';
import { TRACE_CODES, TRACE_FIELDS } from '../../formats/segy/trace-fields.ts';
import { readWord } from '../../formats/segy/words.ts';
import { samplesAreLittleEndian, traceEnd, traceStart, type TraceFile } from '../../formats/trace-file.ts';
import { withTraceReader } from '../../formats/trace-reader.ts';
import { allocateBlock, rowsOf, type TraceBlock } from '../../kernels/block.ts';
import { allocate, withHeap } from '../../kernels/heap.ts';
import { resampleInto } from '../../signal/resample.ts';
import type { Survey } from '../survey.ts';

/** One read stays in the processor's cache until it is decoded. */
const READ_BYTES = 2 ** 18;
/** Reading through a gap this small costs less than another system call. */
const GAP_BYTES = 2 ** 13;

/** Bytes of one file in kernel memory, and what to do with each trace among them. */
export type TraceVisitor = (
  file: TraceFile,
  bytes: Uint8Array,
) => (row: number, start: number, samples: number) => void;

/** The places in `traces`, ordered by trace. */
function readingOrder(traces: Int32Array): Int32Array {
  const rows = new Int32Array(traces.length);
  let rising = true;
  for (let row = 0; row < rows.length; row++) {
    rows[row] = row;
    if (row > 0 && traces[row] < traces[row - 1]) rising = false;
  }
  return rising ? rows : rows.sort((a, b) => traces[a] - traces[b]);
}

/** Makes a trace dead and silent. Its header stays if it still looks like one. */
function blankDamaged(file: TraceFile, trace: Uint8Array): void {
  const view = viewOf(trace);
  const isHeader = readWord(view, 0, TRACE_FIELDS.samples, file.littleEndian) === file.samples;
  trace.fill(0, isHeader ? file.headerBytes : 0);
  view.setInt16(TRACE_FIELDS.traceKind.byte - 1, TRACE_CODES.dead, file.littleEndian);
}

function visitFile(
  reader: ByteReader,
  file: TraceFile,
  traces: Int32Array,
  rows: Int32Array,
  visitor: TraceVisitor,
): void {
  const span = traceStart(file, traces[traces.length - 1] + 1) - traceStart(file, traces[0]);
  const bytes = allocate(Uint8Array, Math.min(span, Math.max(READ_BYTES, file.traceBytes)));
  const visit = visitor(file, bytes);
  const sampleBytes = SAMPLE_FORMATS[file.sampleFormat].bytes;
  const damaged = file.damaged && new Set(file.damaged);
  for (let first = 0, end = 1; first < traces.length; first = end++) {
    const from = traceStart(file, traces[first]);
    let to = traceEnd(file, traces[first]);
    for (; end < traces.length; end++) {
      const next = traceEnd(file, traces[end]);
      if (next - from > bytes.length || traceStart(file, traces[end]) - to > GAP_BYTES) break;
      to = next;
    }
    reader.fill(bytes.subarray(0, to - from), from);
    for (let k = first; k < end; k++) {
      const start = traceStart(file, traces[k]);
      const length = traceEnd(file, traces[k]) - start;
      if (damaged?.has(traces[k])) blankDamaged(file, bytes.subarray(start - from, start - from + length));
      visit(rows[k], start - from, Math.floor((length - file.headerBytes) / sampleBytes));
    }
  }
}

/** Reads the bytes of traces in the order of the files, joining neighbours into one read. `row` indexes `traces`. */
export function visitTraces(files: readonly TraceFile[], traces: Int32Array, visitor: TraceVisitor): void {
  const order = readingOrder(traces);
  let done = 0;
  let firstOfFile = 0;
  for (const file of files) {
    let end = done;
    while (end < order.length && traces[order[end]] < firstOfFile + file.traceCount) end++;
    if (end > done && traces[order[done]] >= 0) {
      const rows = order.subarray(done, end);
      const inFile = new Int32Array(rows.length);
      for (let k = 0; k < rows.length; k++) inFile[k] = traces[rows[k]] - firstOfFile;
      withHeap(() => withTraceReader(file, (reader) => visitFile(reader, file, inFile, rows, visitor)));
      done = end;
    }
    firstOfFile += file.traceCount;
  }
  if (done < order.length) throw new RangeError(`The survey has no trace ${traces[order[done]]}.`);
}

/**
 * Decodes traces as the files hold them, and notes each row's sample interval in `intervals`. Gives the number of
 * samples that there were, and that were not finite.
 */
export function decodeTraces(
  files: readonly TraceFile[],
  traces: Int32Array,
  block: TraceBlock,
  intervals?: Float64Array,
): { samples: number; lost: number } {
  const totals = { samples: 0, lost: 0 };
  visitTraces(files, traces, (file, bytes) => {
    const decode = sampleDecoder(block.data, bytes, file.sampleFormat, samplesAreLittleEndian(file));
    return (row, start, samples) => {
      if (intervals) intervals[row] = file.interval;
      totals.samples += samples;
      totals.lost += decode(row * block.stride, start + file.headerBytes, samples);
    };
  });
  return totals;
}

export function longestTrace(files: readonly TraceFile[]): number {
  return files.reduce((longest, { samples }) => Math.max(longest, samples), 0);
}

/** Whether the files hold every trace on the survey's time axis, so that none need be shifted or resampled. */
export function isOnOneAxis({ files, delays }: Survey): boolean {
  return !delays && files.every(({ interval }) => interval === files[0].interval);
}

/** Reads traces into a new block on the survey's time axis, a row each. Call it inside `withHeap`. */
export function readTraces(survey: Survey, traces: Int32Array): TraceBlock {
  const { files, time, delays } = survey;
  const block = allocateBlock(traces.length, time.samples);
  if (isOnOneAxis(survey)) decodeTraces(files, traces, block);
  else {
    withHeap(() => {
      const recorded = allocateBlock(traces.length, longestTrace(files));
      const intervals = new Float64Array(traces.length);
      decodeTraces(files, traces, recorded, intervals);
      for (let first = 0, end = 1; first < traces.length; first = end++) {
        while (intervals[end] === intervals[first]) end++;
        resampleInto(rowsOf(block, first, end - first), time, rowsOf(recorded, first, end - first), {
          from: { samples: recorded.samples, interval: intervals[first] || time.interval, start: 0 },
          shifts: Float64Array.from(traces.subarray(first, end), (trace) => delays?.[trace] ?? time.start),
        });
      }
    });
  }
  return block;
}
