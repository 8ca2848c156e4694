// The blocks of a SEG-2 file: a file descriptor that points to the traces, and for each a descriptor and its samples.
import { viewOf, type ByteReader } from '../file-bytes.ts';
import { ungroupedNumber } from '../text/spelled-number.ts';

/** A block's free-form strings, by keyword in capitals. */
export type Keywords = ReadonlyMap<string, string>;

export interface Seg2File {
  readonly littleEndian: boolean;
  /** The byte at which each trace's descriptor starts. */
  readonly pointers: readonly number[];
  readonly keywords: Keywords;
}

export interface Seg2Trace {
  readonly samples: number;
  readonly format: Seg2Format;
  readonly dataStart: number;
  readonly dataBytes: number;
  readonly keywords: Keywords;
}

interface Seg2Format {
  readonly label: string;
  readonly bytesFor: (samples: number) => number;
  readonly read: (view: DataView, sample: number, littleEndian: boolean) => number;
}

const FILE_ID = 0x3a55;
const TRACE_ID = 0x4422;
/** Both kinds of descriptor begin with this many bytes of fixed words. */
const FIXED_BYTES = 32;
const MOST_STRING_BYTES = 2 ** 16;

/** Four samples share five 16-bit words: four 4-bit exponents, then four mantissas in ones' complement. */
function readFloat20(view: DataView, sample: number, littleEndian: boolean): number {
  const [group, place] = [10 * (sample >> 2), sample & 3];
  const exponent = (view.getUint16(group, littleEndian) >> (4 * place)) & 15;
  const mantissa = view.getInt16(group + 2 + 2 * place, littleEndian);
  return (mantissa < 0 ? mantissa + 1 : mantissa) * 2 ** exponent;
}

const FORMATS: Record<number, Seg2Format | undefined> = {
  1: { label: '2-byte integer', bytesFor: (n) => 2 * n, read: (view, k, little) => view.getInt16(2 * k, little) },
  2: { label: '4-byte integer', bytesFor: (n) => 4 * n, read: (view, k, little) => view.getInt32(4 * k, little) },
  3: { label: '20-bit floating point', bytesFor: (n) => 10 * Math.ceil(n / 4), read: readFloat20 },
  4: {
    label: '4-byte IEEE floating point',
    bytesFor: (n) => 4 * n,
    read: (view, k, little) => view.getFloat32(4 * k, little),
  },
  5: {
    label: '8-byte IEEE floating point',
    bytesFor: (n) => 8 * n,
    read: (view, k, little) => view.getFloat64(8 * k, little),
  },
};

/** Each string follows a word that gives the distance to the next, and ends with control characters. */
function keywordsIn(bytes: Uint8Array, littleEndian: boolean): Keywords {
  const [view, keywords] = [viewOf(bytes), new Map<string, string>()];
  for (let at = 0; at + 2 <= bytes.length;) {
    const length = view.getUint16(at, littleEndian);
    if (length < 2) break;
    const [text] = Buffer.from(bytes.subarray(at + 2, at + length))
      .toString('latin1')
      .split('\0');
    const [keyword, ...value] = text.split(/[\s\p{Cc}]+/u).filter(Boolean);
    if (keyword) keywords.set(keyword.toUpperCase(), value.join(' '));
    at += length;
  }
  return keywords;
}

/** Undefined for a file that is not SEG-2. */
export function readSeg2File(reader: ByteReader): Seg2File | undefined {
  const fixed = viewOf(reader.read(0, FIXED_BYTES));
  const littleEndian = fixed.getUint16(0, true) === FILE_ID;
  const [id, revision, pointerBytes, count] = [0, 2, 4, 6].map((at) => fixed.getUint16(at, littleEndian));
  // An SU file may begin with the same two bytes, as part of a trace number.
  if (id !== FILE_ID || revision > 0xff || count === 0 || pointerBytes < 4 * count) return undefined;
  const table = viewOf(reader.read(FIXED_BYTES, 4 * count));
  const pointers = Array.from({ length: count }, (_, trace) => table.getUint32(4 * trace, littleEndian));
  const start = FIXED_BYTES + pointerBytes;
  const strings = reader.read(start, Math.max(0, Math.min(pointers[0] - start, MOST_STRING_BYTES)));
  return { littleEndian, pointers, keywords: keywordsIn(strings, littleEndian) };
}

/** Undefined for a trace that is damaged, or cut off by the end of the file. */
export function readSeg2Trace(reader: ByteReader, file: Seg2File, trace: number): Seg2Trace | undefined {
  const [start, { littleEndian }] = [file.pointers[trace], file];
  const fixed = viewOf(reader.read(start, FIXED_BYTES));
  const [size, samples] = [fixed.getUint16(2, littleEndian), fixed.getUint32(8, littleEndian)];
  const format = FORMATS[fixed.getUint8(12)];
  if (fixed.getUint16(0, littleEndian) !== TRACE_ID || size < FIXED_BYTES || !format) return undefined;
  const [dataStart, dataBytes] = [start + size, format.bytesFor(samples)];
  if (dataStart + dataBytes > reader.size) return undefined;
  const keywords = keywordsIn(reader.read(start + FIXED_BYTES, size - FIXED_BYTES), littleEndian);
  return { samples, format, dataStart, dataBytes, keywords };
}

/** The numbers that a keyword's value begins with. Some recorders write the decimal comma of their locale. */
export function numbersOf(keywords: Keywords, keyword: string): number[] {
  const numbers = (keywords.get(keyword) ?? '').split(/[,;]? |;/).map(ungroupedNumber);
  const end = numbers.findIndex(Number.isNaN);
  return end < 0 ? numbers : numbers.slice(0, end);
}
