// A file's headers as they stand, for people to look at.
import { viewOf } from '../file-bytes.ts';
import { FILE_HEADER_BYTES, TEXT_HEADER_BYTES, TRACE_HEADER_BYTES, traceStart, type TraceFile } from '../trace-file.ts';
import { withTraceReader } from '../trace-reader.ts';
import { BINARY_FIELDS, isRevision2, REVISION_2_FIELDS } from './binary-fields.ts';
import { decodeCards, isEbcdic } from './text-header.ts';
import { LAST_BYTE_SHARED_WITH_SU, TRACE_FIELDS } from './trace-fields.ts';
import { byteRange, readWord, type Word } from './words.ts';

export interface HeaderWord {
  readonly name: string;
  readonly label: string;
  /** Such as "73-76". */
  readonly bytes: string;
}

/** An SU file has none of these, so its lists are empty. */
export interface FileHeaders {
  readonly encoding: 'EBCDIC' | 'ASCII' | 'blank';
  /** The 40 lines of the text header. */
  readonly text: readonly string[];
  /** The lines of the first few extended text headers. */
  readonly extendedText: readonly string[];
  readonly binary: readonly (HeaderWord & { readonly value: number })[];
}

export interface TraceHeaderRows {
  readonly columns: readonly HeaderWord[];
  /** A row for each trace, with its words unscaled. */
  readonly rows: readonly number[][];
}

const SHOWN_EXTENDED_TEXTS = 10;

function describeWord([name, word]: [string, Word & { label: string }]): HeaderWord {
  return { name, label: word.label, bytes: byteRange(word) };
}

export function readFileHeaders(file: TraceFile): FileHeaders {
  const { kind, dataStart, littleEndian } = file;
  if (kind === 'su') return { encoding: 'blank', text: [], extendedText: [], binary: [] };
  const texts = Math.min(SHOWN_EXTENDED_TEXTS, Math.floor((dataStart - FILE_HEADER_BYTES) / TEXT_HEADER_BYTES));
  const bytes = withTraceReader(file, (reader) => reader.read(0, FILE_HEADER_BYTES + texts * TEXT_HEADER_BYTES));
  const blockAt = (start: number): Uint8Array => bytes.subarray(start, start + TEXT_HEADER_BYTES);
  const text = decodeCards(blockAt(0));
  const view = viewOf(bytes);
  const fields = Object.entries(isRevision2(view) ? { ...BINARY_FIELDS, ...REVISION_2_FIELDS } : BINARY_FIELDS);
  return {
    encoding: text.some(Boolean) ? (isEbcdic(blockAt(0)) ? 'EBCDIC' : 'ASCII') : 'blank',
    text,
    extendedText: Array.from({ length: texts }, (_, k) =>
      decodeCards(blockAt(FILE_HEADER_BYTES + k * TEXT_HEADER_BYTES)),
    ).flat(),
    binary: fields
      .sort(([, a], [, b]) => a.byte - b.byte)
      .map((field) => ({ ...describeWord(field), value: readWord(view, 0, field[1], littleEndian) })),
  };
}

/** The headers of up to `count` traces from `first`, numbered through the files in order. */
export function readTraceHeaders(files: readonly TraceFile[], first: number, count: number): TraceHeaderRows {
  const lastByte = files.every(({ kind }) => kind === 'su') ? LAST_BYTE_SHARED_WITH_SU : TRACE_HEADER_BYTES;
  const fields = Object.entries(TRACE_FIELDS).filter(([, { byte }]) => byte < lastByte);
  const rows: number[][] = [];
  let before = 0;
  for (const file of files) {
    const [from, to] = [Math.max(0, first - before), Math.min(file.traceCount, first + count - before)];
    before += file.traceCount;
    if (from >= to) continue;
    withTraceReader(file, (reader) => {
      for (let trace = from; trace < to; trace++) {
        const view = viewOf(reader.read(traceStart(file, trace), TRACE_HEADER_BYTES));
        rows.push(fields.map(([, word]) => readWord(view, 0, word, file.littleEndian)));
      }
    });
  }
  return { columns: fields.map(describeWord), rows };
}
