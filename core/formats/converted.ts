// A recorder's file is shown as the big-endian IEEE SEG-Y that it would convert to, so that all else knows one layout.
import { allocateBlock } from '../kernels/block.ts';
import { allocate, withHeap } from '../kernels/heap.ts';
import { resampleInto } from '../signal/resample.ts';
import type { ByteReader } from './file-bytes.ts';
import { LIMITS } from './limits.ts';
import { samplesKernel } from './segy/samples.ts';
import type { Word } from './segy/words.ts';
import { FILE_HEADER_BYTES, TRACE_HEADER_BYTES, traceStart, type TraceFile } from './trace-file.ts';

const exactWord = (place: number): Word => ({ byte: TRACE_HEADER_BYTES + 1 + 8 * place, type: 'float64' });
const endFrom = (first: number): Record<'line' | 'point' | 'index' | 'x' | 'y', Word> => ({
  line: exactWord(first),
  point: exactWord(first + 1),
  index: exactWord(first + 2),
  x: exactWord(first + 3),
  y: exactWord(first + 4),
});

/** What SEG-Y has no word for, or too coarse a one. These follow each trace header, and are never exported. */
export const EXACT_WORDS = { source: endFrom(0), receiver: endFrom(5) };
const HEADER_BYTES = TRACE_HEADER_BYTES + 8 * 10;

export const isConverted = ({ kind }: TraceFile): boolean => kind === 'seg2' || kind === 'segd';

/** Older projects lay their SEG-2 files out without them. */
export const hasExactWords = (file: TraceFile): boolean => isConverted(file) && file.headerBytes === HEADER_BYTES;

export function convertedLayout(
  samples: number,
): Pick<TraceFile, 'littleEndian' | 'sampleFormat' | 'samples' | 'dataStart' | 'headerBytes' | 'traceBytes'> {
  const sizes = { dataStart: FILE_HEADER_BYTES, headerBytes: HEADER_BYTES, traceBytes: HEADER_BYTES + 4 * samples };
  return { littleEndian: false, sampleFormat: 'ieee', samples, ...sizes };
}

/**
 * Fills `output` with a trace that was recorded at another `interval` than its file is read at. `write` puts its
 * `samples` into the bytes that it is given. All are big-endian floats in kernel memory, with room for a last vector.
 */
export function writeResampled(
  output: Uint8Array,
  file: TraceFile,
  { samples, interval }: { samples: number; interval: number },
  write: (bytes: Uint8Array) => void,
): void {
  if (!(file.interval <= LIMITS.resampling * interval)) return;
  withHeap(() => {
    const [bytes, recorded] = [allocate(Uint8Array, 4 * samples + 16), allocateBlock(1, samples)];
    write(bytes);
    samplesKernel().decodeIeee(recorded.data.byteOffset, bytes.byteOffset, samples, true);
    recorded.data.fill(0, samples);
    const resampled = allocateBlock(1, file.samples);
    resampleInto(resampled, { ...file, start: 0 }, recorded, { from: { samples, interval, start: 0 } });
    samplesKernel().encodeIeee(output.byteOffset, resampled.data.byteOffset, file.samples);
  });
}

/**
 * `convert` fills the zeroed bytes of `count` traces, which lie in kernel memory and have a spare vector after them.
 */
export function convertedReader(
  file: TraceFile,
  fileHeader: () => Uint8Array,
  convert: (output: Uint8Array, first: number, count: number) => void,
): ByteReader {
  const fill = (bytes: Uint8Array, position: number): void => {
    if (position < file.dataStart) bytes.set(fileHeader().subarray(position, position + bytes.length));
    const first = Math.max(0, Math.floor((position - file.dataStart) / file.traceBytes));
    const end = Math.min(file.traceCount, Math.ceil((position + bytes.length - file.dataStart) / file.traceBytes));
    if (end <= first) return;
    withHeap(() => {
      const traces = allocate(Uint8Array, (end - first) * file.traceBytes + 16).subarray(0, -16);
      convert(traces, first, end - first);
      const skipped = position - traceStart(file, first);
      bytes.set(traces.subarray(Math.max(0, skipped), skipped + bytes.length), Math.max(0, -skipped));
    });
  };
  const read = (position: number, length: number): Uint8Array => {
    const bytes = new Uint8Array(length);
    fill(bytes, position);
    return bytes;
  };
  return { path: file.path, size: traceStart(file, file.traceCount), fill, read };
}
