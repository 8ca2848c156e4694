// Messages between the window and the service: a length, JSON, then the bytes of each typed array that the JSON names.
// Both ends import this file, so it uses nothing of Node.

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
const LENGTH_BYTES = 4;

/** What stands in the JSON for a value that JSON lacks. */
interface Marker {
  readonly $array?: [name: ArrayName, offset: number, bytes: number];
  readonly $number?: string;
}

export function encodeMessage(message: unknown): Uint8Array<ArrayBuffer> {
  const arrays: Uint8Array[] = [];
  let arrayBytes = 0;
  function mark(this: Record<string, unknown>, key: string, value: unknown): unknown {
    if (typeof value === 'number' && !Number.isFinite(value)) return { $number: String(value) } satisfies Marker;
    // A Buffer has already been through its own toJSON.
    const view = this[key];
    if (!ArrayBuffer.isView(view)) return value;
    const name = ARRAY_NAMES.find((candidate) => view instanceof ARRAY_TYPES[candidate]);
    if (!name) throw new Error(`A ${view.constructor.name} cannot be sent.`);
    arrays.push(new Uint8Array(view.buffer, view.byteOffset, view.byteLength));
    const marker: Marker = { $array: [name, arrayBytes, view.byteLength] };
    arrayBytes += view.byteLength;
    return marker;
  }
  const json = new TextEncoder().encode(JSON.stringify(message, mark));
  const bytes = new Uint8Array(LENGTH_BYTES + json.length + arrayBytes);
  new DataView(bytes.buffer).setUint32(0, json.length, true);
  let at = LENGTH_BYTES;
  for (const part of [json, ...arrays]) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

/** Each array gets a buffer of its own from `allocate`. */
export function decodeMessage(
  bytes: Uint8Array,
  allocate = (length: number): ArrayBufferLike => new ArrayBuffer(length),
): unknown {
  const jsonEnd = LENGTH_BYTES + new DataView(bytes.buffer, bytes.byteOffset, bytes.length).getUint32(0, true);
  const arrays = bytes.subarray(jsonEnd);
  let next = 0;
  return JSON.parse(new TextDecoder().decode(bytes.subarray(LENGTH_BYTES, jsonEnd)), (_key, value: Marker | null) => {
    if (value?.$number) return Number(value.$number);
    if (!value?.$array) return value;
    const [name, offset, length] = value.$array;
    if (!ARRAY_NAMES.includes(name) || offset !== next || !(length >= 0 && offset + length <= arrays.length)) {
      throw new Error('The message is damaged.');
    }
    next += length;
    const buffer = allocate(length);
    new Uint8Array(buffer).set(arrays.subarray(offset, next));
    return new ARRAY_TYPES[name](buffer as ArrayBuffer);
  });
}
