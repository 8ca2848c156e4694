// The codings of demultiplexed samples, by the format code in bytes 3-4 of the general header.
import { kernelModule, type Pointer } from '../../kernels/load.ts';
import { viewOf } from '../file-bytes.ts';
import { readWord } from '../segy/words.ts';

type Descaler = (output: Pointer, input: Pointer, count: number, factor: number) => void;
const segdKernel = kernelModule<Record<'descaleIeee' | 'descaleInt24', Descaler>>('segd');

export interface SegdFormat {
  readonly label: string;
  readonly bits: number;
  /** Writes samples times `factor` as big-endian floats, and up to three more. Both arrays are in kernel memory. */
  readonly descale: (output: Uint8Array, input: Uint8Array, count: number, factor: number) => void;
}

const byKernel =
  (name: 'descaleIeee' | 'descaleInt24'): SegdFormat['descale'] =>
  (output, input, count, factor) =>
    segdKernel()[name](output.byteOffset, input.byteOffset, count, factor);

const bySample =
  (read: (view: DataView, sample: number) => number): SegdFormat['descale'] =>
  (output, input, count, factor) => {
    const [to, from] = [viewOf(output), viewOf(input)];
    for (let k = 0; k < count; k++) to.setFloat32(4 * k, factor * read(from, k));
  };

/** Four samples share ten bytes: four 4-bit exponents, then four fractions in ones' complement. */
function readBinary20(view: DataView, sample: number): number {
  const [group, place] = [10 * (sample >> 2), sample & 3];
  const exponent = (view.getUint16(group) >> (12 - 4 * place)) & 15;
  const fraction = view.getInt16(group + 2 + 2 * place);
  return ((fraction < 0 ? fraction + 1 : fraction) / 2 ** 15) * (1 << exponent);
}

/** A sign, an exponent of 4 or 16, and a fraction. With base 4, a negative fraction is in ones' complement. */
function gainRanged(bits: 8 | 16, base: 4 | 16): SegdFormat {
  const [exponentBits, bitsOfBase] = base === 4 ? [3, 2] : [2, 4];
  const fractionBits = bits - 1 - exponentBits;
  const ones = (1 << fractionBits) - 1;
  const read = (view: DataView, sample: number): number => {
    const word = bits === 8 ? view.getInt8(sample) : view.getInt16(2 * sample);
    const exponent = (word >> fractionBits) & ((1 << exponentBits) - 1);
    const fraction = word >= 0 ? word & ones : -((base === 4 ? ~word : word) & ones);
    return (fraction / (ones + 1)) * (1 << (bitsOfBase * exponent));
  };
  return { label: `${bits}-bit ${base === 4 ? 'quaternary' : 'hexadecimal'}`, bits, descale: bySample(read) };
}

const IBM_WORD = { byte: 1, type: 'ibm32' } as const;

/** Codes that begin with 9 are revision 3's, with little-endian samples. */
export const SEGD_FORMATS: Record<number, SegdFormat | undefined> = {
  0x8015: { label: '20-bit binary', bits: 20, descale: bySample(readBinary20) },
  0x8022: gainRanged(8, 4),
  0x8024: gainRanged(16, 4),
  0x8036: { label: '24-bit integer', bits: 24, descale: byKernel('descaleInt24') },
  0x8038: { label: '32-bit integer', bits: 32, descale: bySample((view, k) => view.getInt32(4 * k)) },
  0x8042: gainRanged(8, 16),
  0x8044: gainRanged(16, 16),
  0x8048: { label: '32-bit hexadecimal', bits: 32, descale: bySample((view, k) => readWord(view, 4 * k, IBM_WORD)) },
  0x8058: { label: '32-bit IEEE', bits: 32, descale: byKernel('descaleIeee') },
  0x8080: { label: '64-bit IEEE', bits: 64, descale: bySample((view, k) => view.getFloat64(8 * k)) },
  0x9036: {
    label: '24-bit integer',
    bits: 24,
    descale: bySample((view, k) => view.getUint16(3 * k, true) | (view.getInt8(3 * k + 2) << 16)),
  },
  0x9038: { label: '32-bit integer', bits: 32, descale: bySample((view, k) => view.getInt32(4 * k, true)) },
  0x9058: { label: '32-bit IEEE', bits: 32, descale: bySample((view, k) => view.getFloat32(4 * k, true)) },
  0x9080: { label: '64-bit IEEE', bits: 64, descale: bySample((view, k) => view.getFloat64(8 * k, true)) },
};

/** 20-bit samples come in whole groups of four. */
export function bytesOfSamples({ bits }: SegdFormat, samples: number): number {
  return bits === 20 ? 10 * Math.ceil(samples / 4) : (samples * bits) / 8;
}
