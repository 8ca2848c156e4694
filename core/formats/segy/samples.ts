import { kernelModule, type Pointer } from '../../kernels/load.ts';
import { viewOf } from '../file-bytes.ts';
import { SAMPLE_FORMATS, type SampleFormat } from './sample-formats.ts';

type Decoder = (output: Pointer, input: Pointer, count: number, bigEndian: boolean) => number;
type Encoder = (output: Pointer, input: Pointer, count: number) => void;

export const samplesKernel = kernelModule<{
  decodeIbm: Decoder;
  decodeIeee: Decoder;
  decodeInt32: Decoder;
  decodeInt16: Decoder;
  encodeIbm: Encoder;
  encodeIeee: Encoder;
  sumOfSquares(input: Pointer, count: number): number;
}>('samples');

const KERNEL_DECODERS = { ibm: 'decodeIbm', ieee: 'decodeIeee', int32: 'decodeInt32', int16: 'decodeInt16' } as const;
type CommonFormat = keyof typeof KERNEL_DECODERS;
type SampleReader = (view: DataView, at: number, littleEndian: boolean) => number;

const readUint24: SampleReader = (view, at, littleEndian) =>
  littleEndian
    ? view.getUint16(at, true) | (view.getUint8(at + 2) << 16)
    : (view.getUint16(at) << 8) | view.getUint8(at + 2);

const RARE_READERS: Record<Exclude<SampleFormat, CommonFormat>, SampleReader> = {
  ieee64: (view, at, littleEndian) => view.getFloat64(at, littleEndian),
  int64: (view, at, littleEndian) => Number(view.getBigInt64(at, littleEndian)),
  uint64: (view, at, littleEndian) => Number(view.getBigUint64(at, littleEndian)),
  uint32: (view, at, littleEndian) => view.getUint32(at, littleEndian),
  int24: (view, at, littleEndian) => (readUint24(view, at, littleEndian) << 8) >> 8,
  uint24: readUint24,
  uint16: (view, at, littleEndian) => view.getUint16(at, littleEndian),
  int8: (view, at) => view.getInt8(at),
  uint8: (view, at) => view.getUint8(at),
};

const isCommon = (format: SampleFormat): format is CommonFormat => format in KERNEL_DECODERS;

/** Decodes `count` samples from byte `start` of the input to index `first` of the output; gives how many were lost. */
export type SampleDecoder = (first: number, start: number, count: number) => number;

/**
 * A decoder between two arrays in kernel memory. Samples that are not finite are lost: they become zero. So do the
 * floats after the last, up to a multiple of four.
 */
export function sampleDecoder(
  output: Float32Array,
  input: Uint8Array,
  format: SampleFormat,
  littleEndian: boolean,
): SampleDecoder {
  if (isCommon(format)) {
    const decode = samplesKernel()[KERNEL_DECODERS[format]];
    const [to, from] = [output.byteOffset, input.byteOffset];
    return (first, start, count) => {
      const lost = decode(to + 4 * first, from + start, count, !littleEndian);
      for (let k = count; k % 4 !== 0; k++) output[first + k] = 0;
      return lost;
    };
  }
  const [view, read, { bytes }] = [viewOf(input), RARE_READERS[format], SAMPLE_FORMATS[format]];
  return (first, start, count) => {
    let lost = 0;
    for (let k = 0; k < count; k++) {
      const value = Math.fround(read(view, start + k * bytes, littleEndian));
      if (Number.isFinite(value)) output[first + k] = value;
      else [output[first + k], lost] = [0, lost + 1];
    }
    for (let k = count; k % 4 !== 0; k++) output[first + k] = 0;
    return lost;
  };
}
