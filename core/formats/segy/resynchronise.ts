// Finds the traces of a file that has lost or gained bytes, by the sampling words that every header repeats.
import { sharedCopy } from '../../base/arrays.ts';
import type { ByteReader } from '../file-bytes.ts';
import { TRACE_HEADER_BYTES, type TraceFile } from '../trace-file.ts';
import { traceBytesOf, type Layout } from './layouts.ts';
import { TRACE_FIELDS } from './trace-fields.ts';

const SAMPLING_AT = TRACE_FIELDS.samples.byte - 1;
const SAMPLING_BYTES = 4;
const SEARCH_BYTES = 2 ** 20;
/** Past this many more damaged traces than whole ones, it is the layout that is wrong. */
const PATIENCE = 100;

/** Bytes early in a header that hardly change from trace to trace: the top of each count, and the scalars. */
function steadyBytes(littleEndian: boolean): number[] {
  const { sequenceInLine, sequenceInFile, record, channel, elevationScalar } = TRACE_FIELDS;
  const tops = [sequenceInLine, sequenceInFile, record, channel].map(({ byte }) => byte - 1 + (littleEndian ? 3 : 0));
  return [...tops, ...[-1, 0, 1, 2].map((step) => elevationScalar.byte + step)];
}

/** Undefined unless some traces are out of step, and most are whole. */
export function resynchronise(
  reader: ByteReader,
  layout: Layout,
): Pick<TraceFile, 'traceCount' | 'traceStarts' | 'damaged'> | undefined {
  const { dataStart, dataEnd, headerBytes, littleEndian } = layout;
  const traceBytes = traceBytesOf(layout);
  const bytesAt = (start: number, length: number): Buffer => Buffer.from(reader.read(start, length).buffer);
  const sampling = bytesAt(dataStart + SAMPLING_AT, SAMPLING_BYTES);
  if (!sampling.some(Boolean)) return undefined;
  const isHeader = (start: number): boolean => bytesAt(start + SAMPLING_AT, SAMPLING_BYTES).equals(sampling);

  /** The samples may spell the same four bytes, and the loss may have ended within a header. */
  const nextHeader = (last: number): number | undefined => {
    const known = reader.read(last, TRACE_HEADER_BYTES);
    for (let from = last + headerBytes; from < dataEnd; from += SEARCH_BYTES) {
      const bytes = bytesAt(from + SAMPLING_AT, SEARCH_BYTES + SAMPLING_BYTES - 1);
      for (let at = bytes.indexOf(sampling); at >= 0; at = bytes.indexOf(sampling, at + 1)) {
        const [header, end] = [reader.read(from + at, TRACE_HEADER_BYTES), from + at + traceBytes];
        const isWhole = steadyBytes(littleEndian).every((byte) => header[byte] === known[byte]);
        if (isWhole && (end === dataEnd || isHeader(end))) return from + at;
      }
    }
    return undefined;
  };

  const [starts, damaged]: number[][] = [[], []];
  let start = dataStart;
  while (start + traceBytes <= dataEnd) {
    const next = isHeader(start + traceBytes) ? start + traceBytes : nextHeader(start);
    const length = (next ?? start + traceBytes) - start;
    const count = Math.max(1, Math.min(Math.round(length / traceBytes), Math.floor(length / headerBytes)));
    for (let k = 0; k < count; k++) {
      // Traces that stay in step are left for the scan to judge.
      if (length % traceBytes) damaged.push(starts.length);
      starts.push(start + Math.floor((k * length) / count));
    }
    start += length;
    if (2 * damaged.length > starts.length + PATIENCE) return undefined;
    if (next === undefined) break;
  }
  if (damaged.length === 0 || 2 * damaged.length > starts.length) return undefined;
  return { traceCount: starts.length, traceStarts: sharedCopy(Float64Array, [...starts, start]), damaged };
}
