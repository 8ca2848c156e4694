import { withReader, type ByteReader } from './file-bytes.ts';
import { seg2AsSegy } from './seg2/as-segy.ts';
import { readSeg2File } from './seg2/blocks.ts';
import { segdAsSegy, segdTraceStart } from './segd/as-segy.ts';
import { traceStart, type TraceFile } from './trace-file.ts';

const CONVERTERS: Partial<Record<TraceFile['kind'], typeof seg2AsSegy>> = { seg2: seg2AsSegy, segd: segdAsSegy };

/** Opens a file for the length of synchronous `work`, with its bytes laid out as `file` says, whatever its kind. */
export function withTraceReader<Result>(file: TraceFile, work: (reader: ByteReader) => Result): Result {
  return withReader(file.path, (reader) => work(CONVERTERS[file.kind]?.(reader, file) ?? reader));
}

/** The byte at which a trace starts in the file itself, for messages. */
export function recordedStart(file: TraceFile, trace: number): number {
  if (file.kind === 'segd') return withReader(file.path, (reader) => segdTraceStart(reader, trace));
  return file.kind === 'seg2' ? withReader(file.path, readSeg2File)!.pointers[trace] : traceStart(file, trace);
}
