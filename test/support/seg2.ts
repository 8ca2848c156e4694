export const SAMPLES = [1, -2, 300, -400, 0, 32000, -32000, 8];

/** A record, built from the standard's description. */
export function seg2Record(
  strings: (channel: number) => string[],
  { code = 4, little = true, units = 'METERS', channels = 3, samples = (_channel: number) => SAMPLES } = {},
) {
  const word = (size: number, value: number) => {
    const bytes = Buffer.alloc(size);
    bytes.writeIntBE(value, 0, size);
    return little ? bytes.reverse() : bytes;
  };
  const float = (values: Float32Array | Float64Array) => {
    const bytes = Buffer.from(values.buffer);
    return little ? bytes : values instanceof Float32Array ? bytes.swap32() : bytes.swap64();
  };
  const texts = (lines: string[]) =>
    Buffer.concat([...lines.flatMap((line) => [word(2, line.length + 3), Buffer.from(`${line}\0`)]), word(2, 0)]);
  const fixed = (...words: Buffer[]) => Buffer.concat(words, 32);
  // Exponents 0, 1, 2 and 3, and negative mantissas in ones' complement.
  const float20 = (four: number[]) => [word(2, 0x3210), ...four.map((v, k) => word(2, v / 2 ** k - Number(v < 0)))];
  const dataOf = (values: number[]) =>
    Buffer.concat(
      [
        values.map((value) => word(2, value)),
        values.map((value) => word(4, value)),
        [...float20(values.slice(0, 4)), ...float20(values.slice(4))],
        [float(Float32Array.from(values))],
        [float(Float64Array.from(values))],
      ][code - 1],
    );
  const traces = Array.from({ length: channels }, (_, k) => {
    const channel = k + 1;
    const data = dataOf(samples(channel));
    const own = texts([`CHANNEL_NUMBER ${channel}`, 'SAMPLE_INTERVAL 0.00025', ...strings(channel)]);
    const sizes = [word(2, 32 + own.length), word(4, data.length), word(4, samples(channel).length)];
    return Buffer.concat([fixed(word(2, 0x4422), ...sizes, Buffer.of(code)), own, data]);
  });
  const own = texts([`UNITS ${units}`]);
  const pointers = traces.map((_, k) =>
    word(4, 32 + 4 * channels + own.length + Buffer.concat(traces.slice(0, k)).length),
  );
  const head = fixed(word(2, 0x3a55), word(2, 1), word(2, 4 * channels), word(2, channels), Buffer.of(1, 0, 0, 1, 10));
  return Buffer.concat([head, ...pointers, own, ...traces]);
}
