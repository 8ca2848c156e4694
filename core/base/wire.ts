// Plain data with typed arrays in it, as JSON beside the arrays' bytes. The window imports this file: no Node here.

const ARRAY_TYPES = {
  Float32Array,
  Float64Array,
  Int32Array,
  Uint32Array,
  Int16Array,
  Uint16Array,
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
};
type ArrayName = keyof typeof ARRAY_TYPES;
const ARRAY_NAMES = Object.keys(ARRAY_TYPES) as ArrayName[];

/** What stands in the JSON for a value that JSON lacks. */
interface Marker {
  readonly $array?: number;
  readonly type?: ArrayName;
  readonly $number?: string;
}

export interface SplitData {
  readonly json: string;
  readonly arrays: readonly Uint8Array[];
}

/** The arrays are views of the originals. */
export function splitArrays(data: unknown): SplitData {
  const arrays: Uint8Array[] = [];
  function mark(this: Record<string, unknown>, key: string, value: unknown): unknown {
    if (typeof value === 'number' && !Number.isFinite(value)) return { $number: String(value) } satisfies Marker;
    // Not `value`: a Buffer has already been through its own toJSON.
    const view = this[key];
    if (view instanceof Map || view instanceof Set) throw new Error(`"${key}" is not plain data.`);
    if (!ArrayBuffer.isView(view)) return value;
    const type = ARRAY_NAMES.find((name) => view instanceof ARRAY_TYPES[name]);
    if (!type) throw new Error(`"${key}" is a ${view.constructor.name}, which has no encoding.`);
    arrays.push(new Uint8Array(view.buffer, view.byteOffset, view.byteLength));
    return { $array: arrays.length - 1, type } satisfies Marker;
  }
  return { json: JSON.stringify(data, mark), arrays };
}

/** The inverse of `splitArrays`. `bufferOf` gives a buffer that holds just the bytes of that array. */
export function joinArrays(json: string, bufferOf: (index: number) => ArrayBufferLike): unknown {
  return JSON.parse(json, (_key, value: Marker | null) => {
    if (value?.$number) return Number(value.$number);
    if (value?.$array === undefined) return value;
    const type = ARRAY_NAMES.find((name) => name === value.type);
    if (!type) throw new Error('An array has an unknown type.');
    return new ARRAY_TYPES[type](bufferOf(value.$array) as ArrayBuffer);
  });
}

const LENGTH_BYTES = 4;

/** What goes before a part in a frame. A stream can send the two in turn, and need not copy a large part. */
export function lengthPrefix(part: Uint8Array): Uint8Array {
  const prefix = new Uint8Array(LENGTH_BYTES);
  new DataView(prefix.buffer).setUint32(0, part.length, true);
  return prefix;
}

/** The parts one after another, each behind its length. */
export function frame(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(parts.reduce((total, part) => total + LENGTH_BYTES + part.length, 0));
  let at = 0;
  for (const part of parts) {
    bytes.set(lengthPrefix(part), at);
    bytes.set(part, at + LENGTH_BYTES);
    at += LENGTH_BYTES + part.length;
  }
  return bytes;
}

/** The whole parts at the start of `bytes`, the bytes after them, and how long those must grow to hold another. */
export function unframe(bytes: Uint8Array): { parts: Uint8Array[]; rest: Uint8Array; needed: number } {
  const parts: Uint8Array[] = [];
  for (let rest = bytes; ;) {
    const length = rest.length < LENGTH_BYTES ? 0 : new DataView(rest.buffer, rest.byteOffset).getUint32(0, true);
    const needed = LENGTH_BYTES + length;
    if (rest.length < needed) return { parts, rest, needed };
    parts.push(rest.subarray(LENGTH_BYTES, needed));
    rest = rest.subarray(needed);
  }
}

export function encodeMessage(message: object): Uint8Array<ArrayBuffer> {
  const { json, arrays } = splitArrays(message);
  return frame([new TextEncoder().encode(json), ...arrays]);
}

export function decodeMessage(bytes: Uint8Array): unknown {
  const [json, ...arrays] = unframe(bytes).parts;
  let next = 0;
  return joinArrays(new TextDecoder().decode(json), (index) => {
    if (index !== next++ || !arrays[index]) throw new Error('The message is damaged.');
    return new Uint8Array(arrays[index]).buffer;
  });
}
