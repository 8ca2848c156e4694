export function plainFromIbm(word: number) {
  return (word >>> 31 ? -1 : 1) * ((word & 0xffffff) / 2 ** 24) * 16 ** (((word >>> 24) & 127) - 64);
}

export function plainToIbm(value: number) {
  if (value === 0) return 0;
  let [fraction, exponent] = [Math.abs(value), 64];
  for (; fraction >= 1; exponent++) fraction /= 16;
  for (; fraction < 1 / 16; exponent--) fraction *= 16;
  return (value < 0 ? 2 ** 31 : 0) + exponent * 2 ** 24 + Math.round(fraction * 2 ** 24);
}

const SMALLEST_NORMAL = 2 ** -126;

/** Gives the number of samples that were not finite. */
export function plainDecode(output: Float32Array, input: DataView, format: string, little: boolean) {
  let lost = 0;
  for (let k = 0; k < output.length; k++) {
    let value;
    if (format === 'ibm') value = plainFromIbm(input.getUint32(4 * k, little));
    else if (format === 'ieee') value = input.getFloat32(4 * k, little);
    else if (format === 'int32') value = input.getInt32(4 * k, little);
    else value = input.getInt16(2 * k, little);
    const isFinite = Number.isFinite(Math.fround(value));
    if (!isFinite) lost++;
    output[k] = isFinite && Math.abs(value) >= SMALLEST_NORMAL ? value : 0;
  }
  return lost;
}
