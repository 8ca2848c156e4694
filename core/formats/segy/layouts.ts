// The ways in which a file's bytes might be laid out, as its headers claim and as vendors get it wrong.
import { viewOf, type ByteReader } from '../file-bytes.ts';
import { FILE_HEADER_BYTES, TEXT_HEADER_BYTES, TRACE_HEADER_BYTES } from '../trace-file.ts';
import { BINARY_FIELDS, isRevision2, REVISION_2_FIELDS } from './binary-fields.ts';
import { formatWithCode, SAMPLE_FORMATS, type SampleFormat } from './sample-formats.ts';
import { decodeText, looksLikeText } from './text-header.ts';
import { TRACE_FIELDS } from './trace-fields.ts';
import { readWord, type Word } from './words.ts';

/** What the user knows better than the file's headers. */
export interface FileOverrides {
  readonly byteOrder?: 'big' | 'little';
  readonly sampleFormat?: SampleFormat;
  readonly samples?: number;
  /** Milliseconds. */
  readonly sampleInterval?: number;
  readonly delay?: number;
}

export interface Layout {
  readonly kind: 'segy' | 'su';
  readonly littleEndian: boolean;
  readonly sampleFormat: SampleFormat;
  readonly samples: number;
  readonly dataStart: number;
  readonly dataEnd: number;
  readonly headerBytes: number;
  /** Where it goes against the headers, in words for the user. */
  readonly departures: readonly string[];
}

interface Choice<Value> {
  readonly value: Value;
  readonly departure?: string;
}

const MOST_EXTENDED_TEXTS = 1000;
const MOST_EXTENDED_HEADERS = 64;
/** One format of each width, for a file whose format code is wrong. */
const USUAL_FORMATS: readonly SampleFormat[] = ['ibm', 'int16', 'ieee64', 'int8', 'int24'];

export function traceBytesOf({ headerBytes, samples, sampleFormat }: Layout): number {
  return headerBytes + samples * SAMPLE_FORMATS[sampleFormat].bytes;
}

function distinct<Value>(choices: Choice<Value>[]): Choice<Value>[] {
  return choices.filter((choice, k) => choices.findIndex(({ value }) => value === choice.value) === k);
}

/** Counts the blocks after the binary header that are text, up to one that holds the stanza that ends them. */
function countExtendedTexts(reader: ByteReader, seekEndStanza: boolean): number {
  for (let count = 0; count < MOST_EXTENDED_TEXTS; count++) {
    const start = FILE_HEADER_BYTES + count * TEXT_HEADER_BYTES;
    if (start + TEXT_HEADER_BYTES > reader.size) break;
    const bytes = reader.read(start, TRACE_HEADER_BYTES);
    if (/^\(\(seg:endtext\)\)/i.test(decodeText(bytes).replaceAll(' ', ''))) return count + 1;
    if (!seekEndStanza && !looksLikeText(bytes)) return count;
  }
  return seekEndStanza ? countExtendedTexts(reader, false) : 0;
}

function dataStarts(reader: ByteReader, declaredTexts: number, declaredStart: number): Choice<number>[] {
  const after = (texts: number): number => FILE_HEADER_BYTES + texts * TEXT_HEADER_BYTES;
  const found = countExtendedTexts(reader, declaredTexts === -1);
  const departure = (texts: number): string =>
    `the binary header counts ${declaredTexts} extended text headers (bytes 3505-3506), but the file has ${texts}`;
  return distinct([
    ...(declaredStart >= FILE_HEADER_BYTES ? [{ value: declaredStart }] : []),
    { value: after(declaredTexts < 0 ? found : declaredTexts) },
    { value: after(found), departure: departure(found) },
    { value: after(0), departure: departure(0) },
  ]).filter(({ value }) => value + TRACE_HEADER_BYTES <= reader.size);
}

function sampleFormats(code: number, override: SampleFormat | undefined): Choice<SampleFormat>[] {
  if (override) return [{ value: override }];
  const declared = formatWithCode(code);
  const others = USUAL_FORMATS.filter(
    (name) => !declared || SAMPLE_FORMATS[name].bytes !== SAMPLE_FORMATS[declared].bytes,
  );
  return [
    ...(declared ? [{ value: declared }] : []),
    ...others.map((value) => ({
      value,
      departure:
        `sample format code ${code} (bytes 3225-3226) does not fit the traces, whose samples have ` +
        `${SAMPLE_FORMATS[value].bytes} bytes. If their kind was guessed wrongly, give --sample-format`,
    })),
  ];
}

function sampleCounts(inBinary: number, inTrace: number, override: number | undefined): Choice<number>[] {
  if (override) return [{ value: override }];
  const departure = `the binary header gives ${inBinary} samples per trace, but the traces have ${inTrace}`;
  return distinct([{ value: inBinary }, { value: inTrace, departure: inBinary ? departure : undefined }]).filter(
    ({ value }) => value > 0,
  );
}

function headerSizes(declared: readonly number[]): Choice<number>[] {
  const counts = declared.filter((count) => count > 0 && count <= MOST_EXTENDED_HEADERS);
  const departure = 'the binary header counts extended trace headers (bytes 3507-3510) that the file does not have';
  return distinct([
    ...counts.map((count) => ({ value: (1 + count) * TRACE_HEADER_BYTES })),
    { value: TRACE_HEADER_BYTES, departure: counts.length ? departure : undefined },
  ]);
}

function traceWordAt(reader: ByteReader, header: number, word: Word, littleEndian: boolean): number {
  return readWord(viewOf(reader.read(header, TRACE_HEADER_BYTES)), 0, word, littleEndian);
}

function* segyLayouts(reader: ByteReader, littleEndian: boolean, overrides: FileOverrides): Generator<Layout> {
  const header = viewOf(reader.read(0, FILE_HEADER_BYTES));
  const word = (field: Word): number => readWord(header, 0, field, littleEndian);
  const newWord = (field: Word): number => (isRevision2(header) ? word(field) : 0);
  const trailerBytes = Math.max(0, newWord(REVISION_2_FIELDS.trailers)) * TEXT_HEADER_BYTES;
  const dataEnd = trailerBytes < reader.size - FILE_HEADER_BYTES ? reader.size - trailerBytes : reader.size;
  // Revision 2.0 gives this count four bytes, and 2.1 the first two of them.
  const { extendedHeaders } = REVISION_2_FIELDS;
  const sizes = headerSizes([newWord(extendedHeaders), newWord({ ...extendedHeaders, type: 'uint32' })]);
  const inBinary = newWord(REVISION_2_FIELDS.longSamples) || word(BINARY_FIELDS.samples);
  for (const start of dataStarts(reader, word(BINARY_FIELDS.extendedTexts), newWord(REVISION_2_FIELDS.dataStart))) {
    const inTrace = traceWordAt(reader, start.value, TRACE_FIELDS.samples, littleEndian);
    for (const size of sizes) {
      for (const count of sampleCounts(inBinary, inTrace, overrides.samples)) {
        for (const format of sampleFormats(word(BINARY_FIELDS.format), overrides.sampleFormat)) {
          yield {
            kind: 'segy',
            littleEndian,
            sampleFormat: format.value,
            samples: count.value,
            dataStart: start.value,
            dataEnd,
            headerBytes: size.value,
            departures: [start, size, count, format].flatMap(({ departure }) => departure ?? []),
          };
        }
      }
    }
  }
}

function suLayout(reader: ByteReader, littleEndian: boolean, overrides: FileOverrides): Layout {
  return {
    kind: 'su',
    littleEndian,
    sampleFormat: overrides.sampleFormat ?? 'ieee',
    samples: overrides.samples ?? traceWordAt(reader, 0, TRACE_FIELDS.samples, littleEndian),
    dataStart: 0,
    dataEnd: reader.size,
    headerBytes: TRACE_HEADER_BYTES,
    departures: [],
  };
}

/** Every layout worth weighing, with those that the headers claim first. */
export function possibleLayouts(reader: ByteReader, overrides: FileOverrides): Layout[] {
  const orders = overrides.byteOrder ? [overrides.byteOrder === 'little'] : [false, true];
  const startsWithText = looksLikeText(reader.read(0, TRACE_HEADER_BYTES));
  return [
    ...orders.flatMap((littleEndian) => [...segyLayouts(reader, littleEndian, overrides)]),
    ...(startsWithText ? [] : orders.map((littleEndian) => suLayout(reader, littleEndian, overrides))),
  ].filter(({ samples }) => samples > 0);
}
