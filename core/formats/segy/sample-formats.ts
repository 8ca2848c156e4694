/** The sample formats of SEG-Y 2.1, but for the obsolete fixed point with gain (code 4). */
export const SAMPLE_FORMATS = {
  ibm: { code: 1, bytes: 4, label: '4-byte IBM floating point' },
  int32: { code: 2, bytes: 4, label: '4-byte integer' },
  int16: { code: 3, bytes: 2, label: '2-byte integer' },
  ieee: { code: 5, bytes: 4, label: '4-byte IEEE floating point' },
  ieee64: { code: 6, bytes: 8, label: '8-byte IEEE floating point' },
  int24: { code: 7, bytes: 3, label: '3-byte integer' },
  int8: { code: 8, bytes: 1, label: '1-byte integer' },
  int64: { code: 9, bytes: 8, label: '8-byte integer' },
  uint32: { code: 10, bytes: 4, label: '4-byte unsigned integer' },
  uint16: { code: 11, bytes: 2, label: '2-byte unsigned integer' },
  uint64: { code: 12, bytes: 8, label: '8-byte unsigned integer' },
  uint24: { code: 15, bytes: 3, label: '3-byte unsigned integer' },
  uint8: { code: 16, bytes: 1, label: '1-byte unsigned integer' },
} as const;

export type SampleFormat = keyof typeof SAMPLE_FORMATS;

export const SAMPLE_FORMAT_NAMES = Object.keys(SAMPLE_FORMATS) as [SampleFormat, ...SampleFormat[]];

export const FIXED_POINT_CODE = 4;

export function formatWithCode(code: number): SampleFormat | undefined {
  return SAMPLE_FORMAT_NAMES.find((name) => SAMPLE_FORMATS[name].code === code);
}

/**
 * Tells IBM from IEEE by the top hexadecimal digit of the 24-bit fraction. IBM numbers are normalised so that it is
 * never 0. In IEEE numbers, 0 and 8 differ only in the lowest exponent bit, so they are about equally common. Writers
 * that leave IBM numbers unnormalised give far more 0 than 8. Gives nothing when the words do not decide.
 */
export function floatFormatOf(words: ReadonlySet<number>): 'ibm' | 'ieee' | undefined {
  const digits = new Int32Array(16);
  let total = 0;
  for (const word of words) {
    if ((word & 0xffffff) === 0) continue;
    digits[(word >>> 20) & 15]++;
    total++;
  }
  if (digits[0] >= Math.max(3, 0.02 * total) && digits[0] <= 3 * digits[8] + 3) return 'ieee';
  if (total >= 500 && digits.every((count, digit) => (digit === 0 ? count === 0 : count > 0))) return 'ibm';
  return undefined;
}
