// Plain data with typed arrays in it, as JSON beside the arrays' bytes. The window imports this file: no Node here.

export const ARRAY_TYPES = {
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
export type ArrayName = keyof typeof ARRAY_TYPES;
const ARRAY_NAMES = Object.keys(ARRAY_TYPES) as ArrayName[];

export function arrayTypeOf(view: ArrayBufferView): ArrayName {
  const type = ARRAY_NAMES.find((name) => view instanceof ARRAY_TYPES[name]);
  if (!type) throw new Error(`A ${view.constructor.name} has no encoding.`);
  return type;
}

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
    const type = arrayTypeOf(view);
    arrays.push(new Uint8Array(view.buffer, view.byteOffset, view.byteLength));
    return { $array: arrays.length - 1, type } satisfies Marker;
  }
  return { json: JSON.stringify(data, mark), arrays };
}

/** The inverse of `splitArrays`. The arrays are views of what `bytesOf` gives, which must start on a multiple of 8. */
export function joinArrays(json: string, bytesOf: (index: number) => Uint8Array): unknown {
  return JSON.parse(json, (_key, value: Marker | null) => {
    if (value?.$number) return Number(value.$number);
    if (value?.$array === undefined) return value;
    const name = ARRAY_NAMES.find((known) => known === value.type);
    if (!name) throw new Error('An array has an unknown type.');
    const { buffer, byteOffset, length } = bytesOf(value.$array);
    return new ARRAY_TYPES[name](buffer as ArrayBuffer, byteOffset, length / ARRAY_TYPES[name].BYTES_PER_ELEMENT);
  });
}

const LENGTH_BYTES = 4;
/** Arrays start on such a multiple, so that they can be read where they lie: a copy takes longer than a drawing. */
const ALIGNMENT = 8;

const aligned = (place: number): number => Math.ceil(place / ALIGNMENT) * ALIGNMENT;
const lengthAt = (bytes: Uint8Array, place: number): number =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length).getUint32(place, true);

/** What goes before a message in a stream, and before each part of a message. */
export function lengthPrefix(part: Uint8Array): Uint8Array {
  const prefix = new Uint8Array(LENGTH_BYTES);
  new DataView(prefix.buffer).setUint32(0, part.length, true);
  return prefix;
}

/** Gives a function that takes a stream in chunks of any size. Each message is copied once, into its own buffer. */
export function messageCollector(take: (message: Uint8Array) => void): (chunk: Uint8Array) => void {
  const prefix = new Uint8Array(LENGTH_BYTES);
  let target = prefix;
  let filled = 0;
  return (chunk) => {
    for (let at = 0; at < chunk.length;) {
      const piece = chunk.subarray(at, at + target.length - filled);
      target.set(piece, filled);
      at += piece.length;
      filled += piece.length;
      if (filled < target.length) return;
      if (target !== prefix) take(target);
      target = target === prefix ? new Uint8Array(lengthAt(prefix, 0)) : prefix;
      filled = 0;
    }
  };
}

/** The JSON and then the arrays, each behind its length. */
export function encodeMessage(message: object): Uint8Array<ArrayBuffer> {
  const { json, arrays } = splitArrays(message);
  const parts = [new TextEncoder().encode(json), ...arrays];
  const bytes = new Uint8Array(parts.reduce((end, part) => aligned(end + LENGTH_BYTES) + part.length, 0));
  let end = 0;
  for (const part of parts) {
    const start = aligned(end + LENGTH_BYTES);
    bytes.set(lengthPrefix(part), end);
    bytes.set(part, start);
    end = start + part.length;
  }
  return bytes;
}

/** The message's arrays are views of `received`, so none has a buffer to itself. */
export function decodeMessage(received: Uint8Array): unknown {
  const bytes = received.byteOffset % ALIGNMENT ? new Uint8Array(received) : received;
  let end = 0;
  let nextArray = 0;
  const nextPart = (): Uint8Array => {
    const start = aligned(end + LENGTH_BYTES);
    end = start + lengthAt(bytes, end);
    if (end > bytes.length) throw new Error('The message is cut short.');
    return bytes.subarray(start, end);
  };
  return joinArrays(new TextDecoder().decode(nextPart()), (index) => {
    if (index !== nextArray++) throw new Error('The message is damaged.');
    return nextPart();
  });
}
