import { withReader, type ByteReader } from './file-bytes.ts';
import { asSegy } from './seg2/as-segy.ts';
import type { TraceFile } from './trace-file.ts';

/** Opens a file for the length of synchronous `work`, with its bytes laid out as `file` says, whatever its kind. */
export function withTraceReader<Result>(file: TraceFile, work: (reader: ByteReader) => Result): Result {
  return withReader(file.path, (reader) => work(file.kind === 'seg2' ? asSegy(reader, file) : reader));
}
