// SEG-Y files that carry a survey's own headers, with new samples.
import { writeFileSync } from 'node:fs';
import { indexRange } from '../../base/arrays.ts';
import { isConverted } from '../../formats/converted.ts';
import { viewOf } from '../../formats/file-bytes.ts';
import { BINARY_FIELDS, isRevision2, REVISION_2_FIELDS } from '../../formats/segy/binary-fields.ts';
import type { SampleFormat } from '../../formats/segy/sample-formats.ts';
import { encodeCards } from '../../formats/segy/text-header.ts';
import { LAST_BYTE_SHARED_WITH_SU, TRACE_FIELDS } from '../../formats/segy/trace-fields.ts';
import { readWord, scaled, swapWords, validTimeScalar, writeWord, type Word } from '../../formats/segy/words.ts';
import {
  describeSamples,
  setField,
  setSampling,
  targetTraceBytes,
  writeBatches,
  type SegyTarget,
} from '../../formats/segy/write.ts';
import { FILE_HEADER_BYTES, TEXT_HEADER_BYTES, TRACE_HEADER_BYTES, type TraceFile } from '../../formats/trace-file.ts';
import { withTraceReader } from '../../formats/trace-reader.ts';
import type { TraceBlock } from '../../kernels/block.ts';
import { visitTraces } from '../traces/read-traces.ts';
import type { Survey } from '../survey.ts';

const SEGY_WORDS: readonly Word[] = Object.values(TRACE_FIELDS);
/** After byte 180, SU has six floats and an integer, and then 2-byte words. */
const SU_WORDS: readonly Word[] = [
  ...SEGY_WORDS.filter(({ byte }) => byte < LAST_BYTE_SHARED_WITH_SU),
  ...Array.from({ length: 7 }, (_, k): Word => ({ byte: 181 + 4 * k, type: 'int32' })),
  ...Array.from({ length: 16 }, (_, k): Word => ({ byte: 209 + 2 * k, type: 'int16' })),
];

/** Extended trace headers are kept only if they need no conversion, since most of their words are private. */
function copiedHeaderBytes(files: readonly TraceFile[]): number {
  const { headerBytes } = files[0];
  return files.every((file) => file.headerBytes === headerBytes && !file.littleEndian && !isConverted(file))
    ? headerBytes
    : TRACE_HEADER_BYTES;
}

/** Everything before the first trace, big-endian, with the words that place the traces made true. */
function copiedFileHeader(file: TraceFile, traceCount: number, headerBytes: number): Uint8Array {
  const isSu = file.kind === 'su';
  const texts = isSu ? 0 : Math.floor((file.dataStart - FILE_HEADER_BYTES) / TEXT_HEADER_BYTES);
  const length = FILE_HEADER_BYTES + texts * TEXT_HEADER_BYTES;
  const bytes = isSu ? new Uint8Array(length) : withTraceReader(file, (reader) => reader.read(0, length));
  const view = viewOf(bytes);
  const set = (word: Word, value: number): boolean => writeWord(view, 0, word, value);
  if (isSu) {
    bytes.set(encodeCards(['Converted from Seismic Unix format. Trace header bytes 181-240 are those of SU.']));
    set(BINARY_FIELDS.revision, 1);
  } else if (file.littleEndian) {
    swapWords(bytes, 0, Object.values(isRevision2(view) ? { ...BINARY_FIELDS, ...REVISION_2_FIELDS } : BINARY_FIELDS));
    // Many little-endian writers store the two revision bytes as one swapped word.
    const [major, minor] = [BINARY_FIELDS.revision, BINARY_FIELDS.minorRevision].map((word) => readWord(view, 0, word));
    if (minor > major && minor <= 2) view.setUint16(BINARY_FIELDS.revision.byte - 1, (minor << 8) | major);
  }
  set(BINARY_FIELDS.extendedTexts, texts);
  if (bytes[BINARY_FIELDS.revision.byte - 1]) set(BINARY_FIELDS.fixedLength, 1);
  if (!isRevision2(view)) return bytes;
  const counts = [
    [REVISION_2_FIELDS.traceCount, traceCount],
    [REVISION_2_FIELDS.dataStart, length],
    [REVISION_2_FIELDS.trailers, 0],
  ] as const;
  for (const [word, value] of counts) if (readWord(view, 0, word) !== 0) set(word, value);
  if (headerBytes === TRACE_HEADER_BYTES) set(REVISION_2_FIELDS.extendedHeaders, 0);
  // Revision 2.0 lets that count run on into the next word.
  if (headerBytes < file.headerBytes) set(REVISION_2_FIELDS.surveyType, 0);
  return bytes;
}

/** IBM stays IBM, for the sake of old readers; other formats cannot hold interpolated samples. */
function floatFormatFor(files: readonly TraceFile[]): SampleFormat {
  return files.every(({ sampleFormat }) => sampleFormat === 'ibm') ? 'ibm' : 'ieee';
}

/** Starts a big-endian SEG-Y file with the first file's headers, at the partial path that `writeOutput` gives. */
export function createSurveyCopy(
  path: string,
  { files, traceCount, time: ownTime }: Survey,
  time = ownTime,
  sampleFormat = floatFormatFor(files),
  described?: { readonly text: readonly string[]; readonly unit: 'm' | 'ft' },
): SegyTarget {
  const headerBytes = copiedHeaderBytes(files);
  const header = copiedFileHeader(files[0], traceCount, headerBytes);
  describeSamples(viewOf(header), time, sampleFormat);
  if (described) {
    header.set(encodeCards(described.text, readWord(viewOf(header), 0, BINARY_FIELDS.revision)));
    writeWord(viewOf(header), 0, BINARY_FIELDS.lengthUnit, described.unit === 'm' ? 1 : 2);
  }
  writeFileSync(path, header);
  return { path, time, sampleFormat, dataStart: header.length, headerBytes };
}

/** Copies one trace's headers from its file's bytes to the target's, with the target's sampling. */
export function copyTraceHeader(
  file: TraceFile,
  from: Uint8Array,
  target: SegyTarget,
  to: DataView,
  header: number,
): void {
  const bytes = new Uint8Array(to.buffer, to.byteOffset + header, target.headerBytes);
  bytes.set(from.subarray(0, target.headerBytes));
  if (file.littleEndian) swapWords(bytes, 0, file.kind === 'su' ? SU_WORDS : SEGY_WORDS);
  // SU has no time scalar, and what it keeps there must not become one.
  const timeScalar = validTimeScalar(readWord(to, header, TRACE_FIELDS.timeScalar));
  if (file.kind === 'su' && timeScalar !== 1) writeWord(to, header, TRACE_FIELDS.timeScalar, 0);
  setSampling(to, header, target.time);
}

/** Milliseconds in a time word of a big-endian trace header. */
export function timeInHeader(view: DataView, header: number, word: Word): number {
  return scaled(readWord(view, header, word), validTimeScalar(readWord(view, header, TRACE_FIELDS.timeScalar)));
}

/**
 * Writes a block as the traces from `firstTrace` on, under the headers that those traces have in the survey.
 * `amend` may change each big-endian header further.
 */
export function writeWithHeaders(
  target: SegyTarget,
  survey: Survey,
  firstTrace: number,
  block: TraceBlock,
  amend?: (view: DataView, header: number, trace: number) => void,
): void {
  const traceBytes = targetTraceBytes(target);
  writeBatches(target, firstTrace, block, (output, first, count) => {
    const view = viewOf(output);
    visitTraces(survey.files, indexRange(firstTrace + first, count), (file, bytes) => (row, start) => {
      copyTraceHeader(file, bytes.subarray(start), target, view, row * traceBytes);
      amend?.(view, row * traceBytes, firstTrace + first + row);
      setField(view, row * traceBytes, TRACE_FIELDS.delay, 1000 * target.time.start);
    });
  });
}
