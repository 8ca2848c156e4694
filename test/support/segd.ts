// Builds SEG-D records byte by byte, from the standard's tables and without the product's.

export interface SegdTrace {
  /** Values, written as 32-bit floats, or the coded bytes. */
  samples: number[] | Buffer;
  line?: number;
  point?: number;
  sensor?: number;
  edit?: number;
  /** Easting, northing and elevation, in Sercel's second extension. */
  place?: number[];
}

export interface SegdSet {
  traces: SegdTrace[];
  /** 1 is seismic. */
  type?: number;
  /** Of each trace, where the samples are given as bytes. */
  count?: number;
  /** The base scan interval of 4 ms is halved this many times. */
  halvings?: number;
  startMs?: number;
  /** The descaling factor is 2 to this power. */
  power?: number;
  /** Whether the end time is one interval after the last sample. */
  endsAfter?: boolean;
  firstNumber?: number;
}

export interface SegdOptions {
  number?: number;
  revision?: number;
  format?: string;
  maker?: number;
  type?: number;
  source?: { line: number; point: number; place?: number[] };
  extensions?: number;
  /** Blocks of the external header, and of the trailer. */
  external?: number;
  trailer?: number;
  /** Bytes after each trace's samples. */
  padding?: number;
}

/** Fields by their first byte, counted from 1. */
function block(fields: Record<number, Buffer | number>, length = 32) {
  const bytes = Buffer.alloc(length);
  for (const [byte, value] of Object.entries(fields)) bytes.set(typeof value === 'number' ? [value] : value, +byte - 1);
  return bytes;
}

const bcd = (value: number, bytes: number) =>
  value < 100 ** bytes ? Buffer.from(String(value).padStart(2 * bytes, '0'), 'hex') : Buffer.alloc(bytes, 255);

function int(value: number, bytes: number) {
  const word = Buffer.alloc(8);
  word.writeBigInt64BE(BigInt(Math.round(value)));
  return word.subarray(8 - bytes);
}

const floats = (values: number[]) => Buffer.from(Float32Array.from(values).buffer).swap32();
const position = ([x, y, z]: number[] = [0, 0, 0]) =>
  Buffer.concat([Buffer.from(Float64Array.of(x, y).buffer).swap64(), floats([z])]);
const countOf = ({ count, traces }: SegdSet) => count ?? traces[0].samples.length;

function descriptor(set: SegdSet, number: number, revision: number, extensions: number) {
  const { traces, type = 1, halvings = 0, startMs = 0, power = 0 } = set;
  const intervalMs = 4 / 2 ** halvings;
  const endMs = startMs + (countOf(set) - (set.endsAfter ? 0 : 1)) * intervalMs;
  if (revision >= 3) {
    const times = { 5: int(1000 * startMs, 4), 9: int(1000 * endMs, 4), 24: int(1000 * intervalMs, 3) };
    const sizes = { 13: int(countOf(set), 4), 21: int(traces.length, 3), 28: extensions };
    return block({ 1: 1, 2: int(number, 2), 4: type << 4, 17: floats([2 ** power]), ...times, ...sizes }, 96);
  }
  const size = Math.round(1024 * Math.abs(power));
  return block({
    1: 1,
    2: bcd(number, 1),
    3: int(startMs / 2, 2),
    5: int(endMs / 2, 2),
    7: size & 255,
    8: (size >> 8) | (power < 0 ? 128 : 0),
    9: bcd(traces.length, 2),
    11: type << 4,
    12: halvings << 4,
    29: extensions,
  });
}

export function segdRecord(sets: SegdSet[], options: SegdOptions = {}) {
  const { number = 1, revision = 2, format = '8058', maker = 0, type = 8, source, extensions = 1 } = options;
  const { external = 0, trailer = 0, padding = 0 } = options;
  const isNew = revision >= 3;
  const extended = source?.place ? [block({ 573: position(source.place) }, 1024)] : [];
  const sourceBlock = source && block({ 4: int(65536 * source.line, 5), 9: int(65536 * source.point, 5), 14: 1 });
  const further = [
    block({
      1: int(number, 3),
      11: revision,
      ...(isNew ? { 13: int(trailer, 4), 28: int(external, 3), 32: 2 } : { 8: int(external, 2), 13: int(trailer, 2) }),
    }),
    ...(isNew ? [block({ 32: 3 }), block({ 1: Buffer.from('A crew, whose name is no source'), 32: 0x10 })] : []),
    ...(sourceBlock ? [sourceBlock.fill(isNew ? 0x16 : 0, 31)] : []),
  ];
  const general = block({
    1: bcd(number, 2),
    3: Buffer.from(format, 'hex'),
    11: Buffer.from(`24${further.length}123`, 'hex'),
    17: bcd(maker, 1),
    23: 4 * 16,
    26: Buffer.from(`${type}fff`, 'hex'),
    28: 1,
    29: bcd(sets.length + 1, 1),
    31: bcd(32 * extended.length, 1),
    32: bcd(external, 1),
  });
  const traces = sets.flatMap((set, place) =>
    set.traces.flatMap(({ samples, line = 0, point = 0, sensor = 0, edit = 0, place: at }, k) => {
      const numbers = { 3: 1, 4: bcd(place + 1, 1), 5: bcd((set.firstNumber ?? 1) + k, 2), 18: int(number, 3) };
      const blocks = [
        block({
          1: int(line, 3),
          ...(point % 1 ? { 4: int(-1, 3), 16: int(65536 * point, 5) } : { 4: int(point, 3) }),
          7: 1,
          21: sensor,
          ...(isNew ? { 25: int(countOf(set), 4) } : { 8: int(countOf(set), 3) }),
        }),
        block({ 1: position(at) }),
      ];
      return [
        block({ 1: bcd(number, 2), ...numbers, 10: extensions, 12: edit }, 20),
        ...blocks.slice(0, extensions),
        Array.isArray(samples) ? floats(samples) : samples,
        Buffer.alloc(padding, 0x55),
      ];
    }),
  );
  return Buffer.concat([
    general,
    ...further,
    ...sets.map((set, k) => descriptor(set, k + 1, revision, extensions)),
    // Recorders list more sets than they use.
    Buffer.alloc(isNew ? 96 : 32),
    ...extended,
    Buffer.alloc(32 * external, ' '),
    ...traces,
    Buffer.alloc(32 * trailer, 'T'),
  ]);
}
