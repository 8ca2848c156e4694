import { InputError } from '../../base/errors.ts';
import { numbered } from '../../base/wording.ts';
import { viewOf, withReader, type ByteReader } from '../file-bytes.ts';
import { LIMITS } from '../limits.ts';
import { otherKindOf } from '../other-kinds.ts';
import { readSeg2File } from '../seg2/blocks.ts';
import { describeSeg2 } from '../seg2/describe.ts';
import { describeSegd } from '../segd/describe.ts';
import { startsAsSegd } from '../segd/layout.ts';
import {
  FILE_HEADER_BYTES,
  samplesAreLittleEndian,
  traceEnd,
  traceStart,
  type OpenedFile,
  type TraceFile,
} from '../trace-file.ts';
import { BINARY_FIELDS, isRevision2, REVISION_2_FIELDS } from './binary-fields.ts';
import { chooseLayout, samplingAt, spreadTraces } from './choose-layout.ts';
import { traceBytesOf, type FileOverrides } from './layouts.ts';
import { FIXED_POINT_CODE, floatFormatOf, SAMPLE_FORMATS, type SampleFormat } from './sample-formats.ts';
import { readWord, type Word } from './words.ts';

const PAIRWISE_SWAPPED = 0x02010403;
/** Microseconds. A larger word is negative to a writer that takes it as signed, and then likelier junk than true. */
const LARGEST_SIGNED_INTERVAL = 32767;
/** The top byte of a float of 1e19 or more, without its sign. */
const HUGE_EXPONENT = 0x60;

function refuseUnsupported(path: string, header: DataView, overrides: FileOverrides): void {
  if (readWord(header, 0, REVISION_2_FIELDS.byteOrder) === PAIRWISE_SWAPPED) {
    throw new InputError(`${path} has its bytes swapped in pairs (bytes 3297-3300). Convert it to big-endian SEG-Y.`);
  }
  if (overrides.sampleFormat) return;
  if ([false, true].some((little) => readWord(header, 0, BINARY_FIELDS.format, little) === FIXED_POINT_CODE)) {
    throw new InputError(
      `${path} has sample format 4 (bytes 3225-3226), the obsolete fixed point with gain, which cannot be read. ` +
        'Convert it to floating point, or give --sample-format if the code is wrong.',
    );
  }
}

function notTraces({ path, size }: ByteReader): InputError {
  if (size === 0) return new InputError(`${path} is empty. Give a SEG-Y, SEG-D, SEG-2 or SU file.`);
  return new InputError(
    `${path} holds no whole SEG-Y or SU trace: no sample count in its headers fits its ${size} bytes. ` +
      'If it is such a file, give --samples, --sample-format or --byte-order.',
  );
}

/** Microseconds between samples, from the binary header or else the trace headers; 0 if neither says. */
function intervalOf(reader: ByteReader, file: TraceFile, inBinary: number, faults: string[]): number {
  const inTraces = spreadTraces(file.traceCount, 9)
    .map((trace) => samplingAt(reader, traceStart(file, trace), file.littleEndian).interval)
    .filter((interval) => interval > 0)
    .sort((a, b) => a - b);
  const inTrace = inTraces[inTraces.length >> 1] ?? 0;
  if (!inBinary || !inTrace || Math.abs(inBinary - inTrace) < 1) return inBinary || inTrace;
  const chosen = inBinary > LARGEST_SIGNED_INTERVAL && inTrace <= LARGEST_SIGNED_INTERVAL ? inTrace : inBinary;
  faults.push(
    `the binary header gives a sample interval of ${inBinary / 1000} ms, and the trace headers ${inTrace / 1000} ms. ` +
      `${chosen / 1000} ms is used; if that is wrong, give --sample-interval`,
  );
  return chosen;
}

/** Distinct words of the samples of a file of 4-byte floats. */
function sampledWords(reader: ByteReader, file: TraceFile, littleEndian: boolean): Set<number> {
  const words = new Set<number>();
  for (const trace of spreadTraces(file.traceCount, 16).filter((k) => !file.damaged?.includes(k))) {
    const start = traceStart(file, trace) + file.headerBytes;
    const view = viewOf(reader.read(start, Math.min(2 ** 16, traceEnd(file, trace) - start)));
    const step = 4 * Math.ceil(view.byteLength / 4 / (file.traceCount < 16 ? 4096 : 256));
    for (let at = 0; at + 4 <= view.byteLength; at += step) words.add(view.getInt32(at, littleEndian));
  }
  return words;
}

const hasFloats = ({ sampleFormat }: TraceFile): boolean => sampleFormat === 'ibm' || sampleFormat === 'ieee';

/** In the wrong order, a float's exponent is its lowest byte: any at all, or zero for a round number. */
function hasSwappedSamples(reader: ByteReader, file: TraceFile, faults: string[]): boolean {
  if (!hasFloats(file)) return false;
  const [own, swapped] = [file.littleEndian, !file.littleEndian].map((littleEndian) => {
    const words = [...sampledWords(reader, file, littleEndian)].filter(Boolean);
    return (
      words.map((word) => (word >>> 24) & 127).filter((top) => top === 0 || top >= HUGE_EXPONENT).length / words.length
    );
  });
  if (!(own > 0.1 && swapped < own / 4)) return false;
  faults.push(
    `its headers are ${file.littleEndian ? 'little' : 'big'}-endian and its samples are not, and each is read as it is. ` +
      'To insist on one order, give --byte-order',
  );
  return true;
}

/** Many files are labelled IBM, the old default, whatever they hold. */
function trueFormatOf(reader: ByteReader, file: TraceFile, faults: string[]): SampleFormat {
  if (!hasFloats(file)) return file.sampleFormat;
  const words = sampledWords(reader, file, samplesAreLittleEndian(file));
  const found = floatFormatOf(words) ?? file.sampleFormat;
  if (found !== file.sampleFormat) {
    faults.push(
      `its samples are labelled ${file.sampleFormat.toUpperCase()}, but their bits are ${found.toUpperCase()} ` +
        `floating point, and they are read as such. To insist, give --sample-format ${file.sampleFormat}`,
    );
  }
  return found;
}

function describeFile(reader: ByteReader, overrides: FileOverrides): OpenedFile {
  const { path } = reader;
  const header = viewOf(reader.read(0, FILE_HEADER_BYTES));
  const layout = chooseLayout(reader, overrides);
  // The first bytes of an SU file are a trace number, which may spell anything.
  const other = (layout?.traceCount ?? 0) < 3 && otherKindOf(reader);
  if (other) throw new InputError(`${path} is ${other}.`);
  if (layout?.kind !== 'su') refuseUnsupported(path, header, overrides);
  if (!layout) throw notTraces(reader);
  const { departures, dataEnd, ...placing } = layout;
  const word = (field: Word): number => (layout.kind === 'su' ? 0 : readWord(header, 0, field, layout.littleEndian));
  const newWord = (field: Word): number => (isRevision2(header) ? word(field) : 0);
  const faults = [...departures];
  let file: TraceFile = { ...placing, path, traceBytes: traceBytesOf(layout), interval: 0 };

  if (file.damaged) {
    const traces = numbered(
      'trace',
      file.damaged.map((trace) => trace + 1),
    );
    faults.push(
      `it has lost or gained bytes in ${traces}. What is damaged is left out, and reading goes on at the next whole trace`,
    );
  }
  if (!overrides.byteOrder && hasSwappedSamples(reader, file, faults)) file = { ...file, swappedSamples: true };

  // Trailer records of unknown number follow the declared traces.
  const declaredCount = newWord(REVISION_2_FIELDS.traceCount);
  const leftOver = dataEnd - traceStart(file, file.traceCount);
  if (newWord(REVISION_2_FIELDS.trailers) < 0 && declaredCount > 0 && declaredCount <= file.traceCount) {
    file = { ...file, traceCount: declaredCount };
  } else if (leftOver > 0 || declaredCount > file.traceCount) {
    const evidence =
      leftOver > 0 ? `it ends ${leftOver} bytes into an incomplete trace` : `its header counts ${declaredCount} traces`;
    faults.push(`it seems truncated: ${evidence}. Its ${file.traceCount} whole traces are read`);
  }

  const exact = newWord(REVISION_2_FIELDS.exactInterval);
  const inBinary = exact >= 1e-3 && exact <= 1e7 ? exact : word(BINARY_FIELDS.interval);
  const interval = overrides.sampleInterval
    ? overrides.sampleInterval / 1e3
    : intervalOf(reader, file, inBinary, faults) / 1e6;
  const sampleFormat = overrides.sampleFormat ?? trueFormatOf(reader, file, faults);
  const unit = ([undefined, 'm', 'ft'] as const)[word(BINARY_FIELDS.lengthUnit)];
  return { file: { ...file, interval, sampleFormat }, unit, faults };
}

/** Finds what kind of file this is and how it is laid out, from its content alone. */
export function openTraceFile(path: string, overrides: FileOverrides = {}): OpenedFile {
  const opened = withReader(path, (reader) => {
    const seg2 = readSeg2File(reader);
    if (seg2) return describeSeg2(reader, seg2, overrides);
    return (startsAsSegd(reader) ? describeSegd : describeFile)(reader, overrides);
  });
  const { samples } = opened.file;
  if (samples <= LIMITS.samples) return opened;
  throw new InputError(
    opened.problem ?? `${path} has ${samples} samples per trace; the limit is ${LIMITS.samples}. Cut it in time.`,
  );
}

export function describeCoding({ kind, littleEndian, sampleFormat, coding }: TraceFile): string {
  if (coding) return coding;
  return `${kind === 'su' ? 'SU' : 'SEG-Y'}, ${littleEndian ? 'little' : 'big'}-endian, ${SAMPLE_FORMATS[sampleFormat].label}`;
}
