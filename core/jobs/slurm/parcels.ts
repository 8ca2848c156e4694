// Tasks' inputs and outputs as files. V8's own serialisation will not do: the desktop app's is newer than Node can
// read. A parcel is a signature, the length of a JSON list of objects, that list, and the bytes of its arrays. Each
// object is listed once, after its parts, however many inputs hold it.
import { randomBytes } from 'node:crypto';
import { closeSync, fsyncSync, openSync, renameSync } from 'node:fs';
import { readFully, writeFully } from '../../base/diverted-writes.ts';
import { InputError } from '../../base/errors.ts';
import { ARRAY_TYPES, arrayTypeOf, type ArrayName } from '../../base/wire.ts';

const SIGNATURE = 'eomap parcel 1\n';
const LENGTH_BYTES = 8;

/** What JSON has, or else a list: empty for undefined, with text for an odd number, or with an object's place. */
type Item = string | number | boolean | null | [] | [string | number];

type Listed =
  | readonly [kind: 'list' | 'set', items: Item[]]
  | readonly [kind: 'object' | 'map', entries: [Item, Item][]]
  | readonly [kind: 'own', type: ArrayName, bytes: number]
  | readonly [kind: 'shared', type: ArrayName, bytes: number, buffer: number, offset: number];

/** A name beside `path` that no other job has, even one on another node that runs the same batch. */
export function partialOf(path: string): string {
  return `${path}-${randomBytes(6).toString('hex')}.partial`;
}

/** A file that has its name is whole, whenever its writer is killed. */
export function writeWhole(path: string, parts: readonly Uint8Array[]): void {
  const partial = partialOf(path);
  const file = openSync(partial, 'w');
  try {
    for (const part of parts) writeFully(file, part);
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
  renameSync(partial, path);
}

/** Views of shared memory are written as a place in `shared`, which grows as they are met. Without it, as copies. */
export function writeParcel(path: string, value: unknown, shared?: Map<SharedArrayBuffer, number>): void {
  const [objects, arrays, places] = [[] as Listed[], [] as Uint8Array[], new Map<object, number>()];
  const entriesOf = (pairs: Iterable<[unknown, unknown]>): [Item, Item][] =>
    Array.from(pairs, ([key, part]) => [itemOf(key), itemOf(part)]);
  function listed(object: object): Listed {
    if (Array.isArray(object)) return ['list', Array.from(object, itemOf)];
    if (object instanceof Set) return ['set', Array.from(object, itemOf)];
    if (object instanceof Map) return ['map', entriesOf(object)];
    if (!ArrayBuffer.isView(object)) {
      const kind = Object.prototype.toString.call(object);
      if (kind !== '[object Object]') throw new Error(`A task's data hold ${kind}, which is not plain data.`);
      return ['object', entriesOf(Object.entries(object))];
    }
    const [{ buffer, byteOffset, byteLength }, type] = [object, arrayTypeOf(object)];
    if (shared && buffer instanceof SharedArrayBuffer) {
      if (!shared.has(buffer)) shared.set(buffer, shared.size);
      return ['shared', type, byteLength, shared.get(buffer)!, byteOffset];
    }
    arrays.push(new Uint8Array(buffer, byteOffset, byteLength));
    return ['own', type, byteLength];
  }
  function itemOf(part: unknown): Item {
    if (part === undefined) return [];
    if (typeof part === 'number') return Object.is(part, -0) ? ['-0'] : Number.isFinite(part) ? part : [String(part)];
    if (part === null || typeof part === 'string' || typeof part === 'boolean') return part;
    if (!places.has(part)) places.set(part, objects.push(listed(part)) - 1);
    return [places.get(part)!];
  }
  itemOf([value]);
  const json = Buffer.from(JSON.stringify(objects));
  writeWhole(path, [Buffer.from(SIGNATURE), new Uint8Array(Float64Array.of(json.length).buffer), json, ...arrays]);
}

export function readParcel<Value>(path: string, sharedAt?: (index: number) => SharedArrayBuffer): Value {
  const [file, objects] = [openSync(path, 'r'), [] as unknown[]];
  const next = (bytes: number): ArrayBuffer => readFully(file, new Uint8Array(bytes), path).buffer;
  const text = (bytes: number): string => Buffer.from(next(bytes)).toString();
  const valueOf = (item: Item): unknown => {
    if (!Array.isArray(item)) return item;
    return typeof item[0] === 'number' ? objects[item[0]] : item[0] && Number(item[0]);
  };
  const entriesOf = (entries: [Item, Item][]): [string, unknown][] =>
    entries.map(([key, part]) => [valueOf(key) as string, valueOf(part)]);
  const objectOf = (listed: Listed): unknown => {
    switch (listed[0]) {
      case 'list':
        return listed[1].map(valueOf);
      case 'set':
        return new Set(listed[1].map(valueOf));
      case 'map':
        return new Map(entriesOf(listed[1]));
      case 'object':
        return Object.fromEntries(entriesOf(listed[1]));
      case 'own':
        return new ARRAY_TYPES[listed[1]](next(listed[2]));
      case 'shared': {
        const [, name, bytes, buffer, offset] = listed;
        const type = ARRAY_TYPES[name] as Uint8ArrayConstructor;
        return new type(sharedAt!(buffer), offset, bytes / type.BYTES_PER_ELEMENT);
      }
    }
  };
  try {
    if (text(SIGNATURE.length) !== SIGNATURE)
      throw new InputError(`${path} was written by another version of eomap. Give --slurm-command for the same one.`);
    const [length] = new Float64Array(next(LENGTH_BYTES));
    for (const listed of JSON.parse(text(length)) as Listed[]) objects.push(objectOf(listed));
    return (objects.at(-1) as [Value])[0];
  } finally {
    closeSync(file);
  }
}
