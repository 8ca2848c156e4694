export type WordType = 'uint8' | 'int16' | 'uint16' | 'int32' | 'uint32' | 'float32' | 'ibm32' | 'uint64' | 'float64';

/** A number in a header. */
export interface Word {
  /** Its first byte, counted from 1 as in the standard. */
  readonly byte: number;
  readonly type: WordType;
}

export const WORD_BYTES: Record<WordType, number> = {
  uint8: 1,
  int16: 2,
  uint16: 2,
  int32: 4,
  uint32: 4,
  float32: 4,
  ibm32: 4,
  uint64: 8,
  float64: 8,
};

function fromIbm(bits: number): number {
  return (bits < 0 ? -1 : 1) * (bits & 0xffffff) * 16 ** (((bits >>> 24) & 127) - 70);
}

function toIbm(value: number): number {
  if (value === 0) return 0;
  const exponent = Math.floor(Math.log2(Math.abs(value)) / 4) + 1;
  const fraction = Math.min(0xffffff, Math.round(Math.abs(value) * 16 ** (6 - exponent)));
  return (Number(value < 0) << 31) | ((exponent + 64) << 24) | fraction;
}

/** Reads a word of the header that starts at byte `header` of the view. */
export function readWord(view: DataView, header: number, { byte, type }: Word, littleEndian = false): number {
  const at = header + byte - 1;
  switch (type) {
    case 'int32':
      return view.getInt32(at, littleEndian);
    case 'int16':
      return view.getInt16(at, littleEndian);
    case 'uint16':
      return view.getUint16(at, littleEndian);
    case 'uint32':
      return view.getUint32(at, littleEndian);
    case 'uint8':
      return view.getUint8(at);
    case 'float32':
      return view.getFloat32(at, littleEndian);
    case 'ibm32':
      return fromIbm(view.getInt32(at, littleEndian));
    case 'float64':
      return view.getFloat64(at, littleEndian);
    case 'uint64':
      return Number(view.getBigUint64(at, littleEndian));
  }
}

/** Writes a big-endian word, rounded if it is an integer. Returns whether the word holds the value. */
export function writeWord(view: DataView, header: number, word: Word, value: number): boolean {
  const at = header + word.byte - 1;
  const whole = Math.round(value);
  if (word.type === 'float32') view.setFloat32(at, value);
  else if (word.type === 'ibm32') view.setInt32(at, toIbm(value));
  else if (word.type === 'float64') view.setFloat64(at, value);
  else {
    const bytes = WORD_BYTES[word.type];
    if (bytes === 4) view.setInt32(at, whole);
    else if (bytes === 2) view.setInt16(at, whole);
    else if (bytes === 1) view.setInt8(at, whole);
    else view.setBigUint64(at, BigInt(whole));
    return readWord(view, header, word) === whole;
  }
  return true;
}

/** Turns words from one byte order to the other, in place. */
export function swapWords(bytes: Uint8Array, header: number, words: readonly Word[]): void {
  for (const { byte, type } of words) {
    for (let low = header + byte - 1, high = low + WORD_BYTES[type] - 1; low < high; low++, high--) {
      const kept = bytes[low];
      bytes[low] = bytes[high];
      bytes[high] = kept;
    }
  }
}

export function byteRange({ byte, type }: Word): string {
  return type === 'uint8' ? `${byte}` : `${byte}-${byte + WORD_BYTES[type] - 1}`;
}

/** Applies a SEG-Y scalar: a positive one multiplies, a negative one divides, and 0 stands for 1. */
export function scaled(value: number, scalar: number): number {
  return scalar < 0 ? value / -scalar : value * (scalar || 1);
}

/** Files before revision 1 keep anything in the time scalar's bytes, so only the standard's values count. */
export function validTimeScalar(scalar: number): number {
  const size = Math.abs(scalar);
  return size === 10 || size === 100 || size === 1000 || size === 10000 ? scalar : 1;
}
