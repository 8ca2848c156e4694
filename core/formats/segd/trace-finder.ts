// Finds records and traces by their headers, also where the sizes that lead to them are wrong.
import type { ByteReader } from '../file-bytes.ts';
import { Block, readBuffer } from './blocks.ts';
import { readRecordHeader, type SegdRecord } from './record-header.ts';
import { bytesOfSamples, SEGD_FORMATS } from './sample-formats.ts';
import { READ_HEADER_BYTES, traceHeaderIn, type TraceHeader } from './trace-header.ts';

export interface Shape {
  readonly samples: number;
  /** From one trace's header to the next. */
  readonly stride: number;
}

/** What four decimal digits hold. */
export const LARGEST_NUMBER = 9999;
const SEARCH_BYTES = 2 ** 16;

/**
 * The first byte from `from` on at which `isThere`, or the end of the file. `mayBe` is a quick test of its next bytes.
 */
function search(
  reader: ByteReader,
  from: number,
  mayBe: (bytes: Buffer, k: number) => boolean,
  isThere: (at: number) => unknown,
): number {
  for (let start = from; start < reader.size; start += SEARCH_BYTES) {
    const length = Math.min(SEARCH_BYTES, reader.size - start);
    const bytes = readBuffer(reader, start, length + 4);
    for (let k = 0; k < length; k++) if (mayBe(bytes, k) && isThere(start + k)) return start + k;
  }
  return reader.size;
}

const hasFormatCode = (bytes: Buffer, k: number): boolean =>
  (bytes[k + 2] & 0xef) === 0x80 && bytes.readUInt16BE(k + 2) in SEGD_FORMATS;

/** Samples can pass for a general header, so one that is searched for must have a trace after it. */
function hasTraces(reader: ByteReader, at: number): boolean {
  const record = readRecordHeader(reader, at);
  return record !== undefined && headerAt(reader, record, record.headerEnd)?.record === record.number;
}

export const nextRecord = (reader: ByteReader, from: number): number =>
  search(reader, from, hasFormatCode, (at) => hasTraces(reader, at));

function headerAt(reader: ByteReader, record: SegdRecord, at: number): TraceHeader | undefined {
  return at < reader.size ? traceHeaderIn(new Block(readBuffer(reader, at, READ_HEADER_BYTES)), record) : undefined;
}

/** The ways to find the traces of one record. */
export class TraceFinder {
  readonly #reader: ByteReader;
  readonly #record: SegdRecord;
  /** The record's number as its traces give it, which is not always as its general header does. */
  readonly #number: number;
  /** Bytes that were found to follow each trace's samples. */
  padding = 0;

  constructor(reader: ByteReader, record: SegdRecord) {
    const first = headerAt(reader, record, record.headerEnd);
    [this.#reader, this.#record] = [reader, record];
    const second = first && headerAt(reader, record, record.headerEnd + this.#shapesOf(first)[0]?.stride);
    this.#number = first && first.record === (second ?? first).record ? first.record : record.number;
  }

  traceAt(at: number): TraceHeader | undefined {
    const header = headerAt(this.#reader, this.#record, at);
    return header?.record === this.#number ? header : undefined;
  }

  /** Whether a trace may end at this byte: another follows, or the next record or the end, after any trailer. */
  isEnd(at: number): boolean {
    const endsRecord = (end: number): unknown => end === this.#reader.size || readRecordHeader(this.#reader, end);
    return Boolean(this.traceAt(at) ?? (endsRecord(at) || endsRecord(at + this.#record.trailerBytes)));
  }

  /** The next trace or record from this byte on, or the end of the file. */
  next(from: number): number {
    const digits = this.#number > LARGEST_NUMBER ? 0xffff : parseInt(String(this.#number), 16);
    const mayBeTrace = (bytes: Buffer, k: number): boolean => {
      const word = (bytes[k] << 8) | bytes[k + 1];
      return (word === digits || word === 0xffff) && bytes[k + 2] > 0 && bytes[k + 2] < 0x20 && bytes[k + 3] > 0;
    };
    return search(
      this.#reader,
      from,
      (bytes, k) => mayBeTrace(bytes, k) || hasFormatCode(bytes, k),
      (at) => this.traceAt(at) ?? hasTraces(this.#reader, at),
    );
  }

  /** The shape that what follows the trace bears out, or else the likeliest. `known` is that of its set so far. */
  shapeAt(at: number, header: TraceHeader, known?: Shape): Shape | undefined {
    const stated = this.#shapesOf(header);
    const shapes = known ? [known, ...(header.samples ? stated.slice(0, 1) : [])] : stated;
    return shapes.find(({ stride }) => this.isEnd(at + stride)) ?? this.#measured(at, header, stated) ?? shapes[0];
  }

  #shapesOf({ samples: own, set, bytes }: TraceHeader): Shape[] {
    return [own, ...set.sampleCounts]
      .filter(Boolean)
      .map((samples) => ({ samples, stride: bytes + bytesOfSamples(this.#record.format, samples) + this.padding }));
  }

  /** From the spacing of three headers, for traces that are padded, or whose length the headers misstate. */
  #measured(at: number, { set, number, bytes }: TraceHeader, stated: readonly Shape[]): Shape | undefined {
    const stride = this.next(at + bytes) - at;
    const later = [1, 2].map((k) => this.traceAt(at + k * stride));
    if (!later.every((header, k) => header?.set === set && header.number === number + k + 1)) return undefined;
    const { bits } = this.#record.format;
    const room = bits === 20 ? 4 * Math.floor((stride - bytes) / 10) : Math.floor((8 * (stride - bytes)) / bits);
    if (room < 1) return undefined;
    const samples = stated.find((shape) => shape.samples <= room)?.samples ?? room;
    this.padding = stride - bytes - bytesOfSamples(this.#record.format, samples);
    return { samples, stride };
  }
}
