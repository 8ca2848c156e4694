import { writeFileSync } from 'node:fs';
import { InputError } from '../../base/errors.ts';
import { spans } from '../../base/job.ts';
import type { TraceBlock } from '../../kernels/block.ts';
import { allocate, withHeap } from '../../kernels/heap.ts';
import type { TimeAxis } from '../../signal/time-axis.ts';
import { viewOf, writeAt } from '../file-bytes.ts';
import { METRES_PER, type LengthUnit } from '../text/units.ts';
import { FILE_HEADER_BYTES, TRACE_HEADER_BYTES } from '../trace-file.ts';
import { BINARY_FIELDS, isRevision2, REVISION_2_FIELDS, type BinaryFieldName } from './binary-fields.ts';
import { SAMPLE_FORMATS, type SampleFormat } from './sample-formats.ts';
import { samplesKernel } from './samples.ts';
import { encodeCards } from './text-header.ts';
import { TRACE_FIELDS, type TraceField, type TraceFieldName } from './trace-fields.ts';
import { byteRange, readWord, scaled, validTimeScalar, writeWord } from './words.ts';

/** A big-endian SEG-Y file that is being written. Plain data: any task may write its own traces into it. */
export interface SegyTarget {
  readonly path: string;
  readonly time: TimeAxis;
  readonly sampleFormat: SampleFormat;
  readonly dataStart: number;
  readonly headerBytes: number;
  /** Of the lengths in its headers; metres if absent. */
  readonly unit?: LengthUnit;
}

export interface SegyDescription {
  readonly time: TimeAxis;
  /** Lines of the text header. */
  readonly text?: readonly string[];
  readonly binary?: Partial<Record<BinaryFieldName, number>>;
  /** By default metres. */
  readonly unit?: LengthUnit;
}

/**
 * For each word, one value or a value per trace, in metres and milliseconds: the writer applies the unit and the
 * scalars.
 */
export type TraceHeaders = Partial<Record<TraceFieldName, number | ArrayLike<number>>>;

/** For a section whose times count from an elevation in metres, through a replacement velocity in m/s. */
export function datumHeaders(elevation?: number | ArrayLike<number>, velocity?: number): TraceHeaders {
  const words = {
    sourceDatum: elevation,
    receiverDatum: elevation,
    sourceElevation: elevation,
    receiverElevation: elevation,
  };
  return { ...words, subweatheringVelocity: velocity };
}

const LARGEST_SHORT_WORD = 65535;
const BATCH_BYTES = 2 ** 20;

/** The value of a 2-byte word, or 0 where only the extended words of revision 2 can hold it. */
const shortWord = (value: number): number => (Math.round(value) <= LARGEST_SHORT_WORD ? value : 0);

/** Sets the words of a big-endian file header that describe the samples. */
export function describeSamples(fileHeader: DataView, { samples, interval }: TimeAxis, format: SampleFormat): void {
  const microseconds = interval * 1e6;
  writeWord(fileHeader, 0, BINARY_FIELDS.samples, shortWord(samples));
  writeWord(fileHeader, 0, BINARY_FIELDS.interval, shortWord(microseconds));
  writeWord(fileHeader, 0, BINARY_FIELDS.format, SAMPLE_FORMATS[format].code);
  const isWhole = Math.abs(microseconds - Math.round(microseconds)) < 1e-6;
  const needsRevision2 = !(shortWord(samples) && shortWord(microseconds) && isWhole);
  if (needsRevision2 && !isRevision2(fileHeader)) {
    // The bytes that revision 2 gives a meaning to must not keep what an older file had in them.
    for (const field of Object.values(REVISION_2_FIELDS)) writeWord(fileHeader, 0, field, 0);
    writeWord(fileHeader, 0, BINARY_FIELDS.revision, 2);
    writeWord(fileHeader, 0, BINARY_FIELDS.minorRevision, 0);
    writeWord(fileHeader, 0, REVISION_2_FIELDS.byteOrder, 0x01020304);
  }
  if (!isRevision2(fileHeader)) return;
  const extended = [
    [REVISION_2_FIELDS.longSamples, samples],
    [REVISION_2_FIELDS.exactInterval, microseconds],
  ] as const;
  for (const [field, value] of extended) {
    if (needsRevision2 || readWord(fileHeader, 0, field) !== 0) writeWord(fileHeader, 0, field, value);
  }
}

/** The text and binary headers of a file of IEEE samples. */
export function fileHeaderOf({ time, text = [], binary, unit }: SegyDescription): Uint8Array {
  const header = new Uint8Array(FILE_HEADER_BYTES);
  header.set(encodeCards(text));
  for (const [name, value] of Object.entries({
    lengthUnit: unit === 'ft' ? 2 : 1,
    revision: 1,
    fixedLength: 1,
    ...binary,
  })) {
    writeWord(viewOf(header), 0, BINARY_FIELDS[name as BinaryFieldName], value);
  }
  describeSamples(viewOf(header), time, 'ieee');
  return header;
}

/** Starts such a file, at the partial path that `writeOutput` gives. */
export function createSegy(path: string, description: SegyDescription): SegyTarget {
  const { time, unit } = description;
  writeFileSync(path, fileHeaderOf(description));
  return { path, time, unit, sampleFormat: 'ieee', dataStart: FILE_HEADER_BYTES, headerBytes: TRACE_HEADER_BYTES };
}

export function targetTraceBytes({ headerBytes, time, sampleFormat }: SegyTarget): number {
  return headerBytes + time.samples * SAMPLE_FORMATS[sampleFormat].bytes;
}

/** Sets a word of a big-endian trace header from a length or milliseconds, under the scalar already there. */
export function setField(view: DataView, header: number, field: TraceField, value: number): void {
  const given = field.scalar ? readWord(view, header, TRACE_FIELDS[field.scalar]) : 1;
  const scalar = field.scalar === 'timeScalar' ? validTimeScalar(given) : given;
  if (writeWord(view, header, field, scaled(value, -scalar))) return;
  const cure = field.scalar === 'timeScalar' && scalar < 0 ? 'Give --time-scalar 1.' : 'Check its size and unit.';
  throw new InputError(
    `${field.label} ${value} does not fit in SEG-Y trace header bytes ${byteRange(field)} under a scalar of ` +
      `${scalar}. ${cure}`,
  );
}

/** Sets the sample count and interval of a big-endian trace header. */
export function setSampling(view: DataView, header: number, { samples, interval }: TimeAxis): void {
  writeWord(view, header, TRACE_FIELDS.samples, shortWord(samples));
  writeWord(view, header, TRACE_FIELDS.interval, shortWord(interval * 1e6));
}

/**
 * Writes a block as the traces from `firstTrace` on, in batches. `fillHeaders` is given the zeroed bytes of the traces
 * for rows `first` to `first + count`.
 */
export function writeBatches(
  target: SegyTarget,
  firstTrace: number,
  block: TraceBlock,
  fillHeaders: (bytes: Uint8Array, first: number, count: number) => void,
): void {
  const { samples } = target.time;
  if (block.samples !== samples) throw new Error('The block does not have the samples of the file.');
  const traceBytes = targetTraceBytes(target);
  const encode = target.sampleFormat === 'ibm' ? samplesKernel().encodeIbm : samplesKernel().encodeIeee;
  for (const { first, count } of spans(block.count, BATCH_BYTES / traceBytes)) {
    withHeap(() => {
      const bytes = allocate(Uint8Array, count * traceBytes);
      const row = allocate(Float32Array, samples);
      fillHeaders(bytes, first, count);
      for (let k = 0; k < count; k++) {
        // The copy lets the block lie outside kernel memory.
        row.set(block.data.subarray((first + k) * block.stride, (first + k) * block.stride + samples));
        encode(bytes.byteOffset + k * traceBytes + target.headerBytes, row.byteOffset, samples);
      }
      writeAt(target.path, bytes, target.dataStart + (firstTrace + first) * traceBytes);
    });
  }
}

/** The finest time scalar that the start needs and that lets it fit its word. */
export function timeScalarFor(startMs: number): number {
  if (Math.abs(startMs) > 32767) return 10;
  const usable = [1, 10, 100].filter((factor) => Math.abs(startMs * factor) <= 32767);
  const factor = usable.find((by) => Math.abs(startMs * by - Math.round(startMs * by)) < 1e-6) ?? usable.at(-1)!;
  return factor === 1 ? 1 : -factor;
}

const UNSCALED_LENGTHS: readonly TraceField[] = [TRACE_FIELDS.offset, TRACE_FIELDS.subweatheringVelocity];
const holdsLength = (field: TraceField): boolean =>
  field.scalar ? field.scalar !== 'timeScalar' : UNSCALED_LENGTHS.includes(field);

/** Writes a block as the traces from `firstTrace` on. Positions are kept to hundredths unless scalars are given. */
export function writeTraces(target: SegyTarget, firstTrace: number, block: TraceBlock, headers: TraceHeaders): void {
  const delay = target.time.start * 1000;
  // The scalars come first, since the other words are written under them.
  const defaults = { coordinateScalar: -100, elevationScalar: -100, timeScalar: timeScalarFor(delay) };
  const columns = Object.entries<number | ArrayLike<number> | undefined>({
    ...defaults,
    traceKind: 1,
    coordinateUnits: 1,
    delay,
    ...headers,
  });
  const traceBytes = targetTraceBytes(target);
  writeBatches(target, firstTrace, block, (bytes, first, count) => {
    const view = viewOf(bytes);
    for (let k = 0; k < count; k++) {
      writeWord(view, k * traceBytes, TRACE_FIELDS.sequenceInLine, firstTrace + first + k + 1);
      writeWord(view, k * traceBytes, TRACE_FIELDS.sequenceInFile, firstTrace + first + k + 1);
      setSampling(view, k * traceBytes, target.time);
    }
    for (const [name, values] of columns) {
      if (values === undefined) continue;
      const field: TraceField = TRACE_FIELDS[name as TraceFieldName];
      const divisor = holdsLength(field) ? METRES_PER[target.unit ?? 'm'] : 1;
      for (let k = 0; k < count; k++) {
        setField(view, k * traceBytes, field, (typeof values === 'number' ? values : values[first + k]) / divisor);
      }
    }
  });
}
