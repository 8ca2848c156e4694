// Tasks' inputs and outputs as files. Shared memory does not reach another machine, so it travels beside them: each
// buffer once, named by its content, and back again as the bytes that the tasks changed.
import { createHash } from 'node:crypto';
import { closeSync, existsSync, fsyncSync, openSync, readFileSync, readSync, renameSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { DefaultDeserializer, DefaultSerializer } from 'node:v8';

const VIEWS = [
  Uint8Array,
  Int8Array,
  Uint8ClampedArray,
  Uint16Array,
  Int16Array,
  Uint32Array,
  Int32Array,
  Float32Array,
  Float64Array,
];
/** Node reads, writes and hashes less than 2 GB at a time. */
const CHUNK_BYTES = 2 ** 28;
const COMPARED_BYTES = 2 ** 12;

/** The hooks of Node's serialisers for typed arrays, which its manual describes and its types leave out. */
interface Hooks {
  _writeHostObject(view: ArrayBufferView): void;
  _readHostObject(): ArrayBufferView;
}

function* chunksOf(bytes: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
}

/** A file that has its name is whole, whenever its writer is killed. */
export function writeWhole(path: string, bytes: Uint8Array): void {
  const partial = `${path}-${process.pid}.partial`;
  const file = openSync(partial, 'w');
  try {
    for (const chunk of chunksOf(bytes)) for (let done = 0; done < chunk.length;) done += writeSync(file, chunk, done);
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
  renameSync(partial, path);
}

/** Views of shared memory are written as a place in `shared`, which grows as they are met. Without it, as copies. */
export function writeParcel(path: string, value: unknown, shared?: Map<SharedArrayBuffer, number>): void {
  const serializer = new DefaultSerializer();
  (serializer as unknown as Hooks)._writeHostObject = (view) => {
    const { buffer, byteOffset, byteLength } = view;
    const isShared = shared && buffer instanceof SharedArrayBuffer;
    if (isShared && !shared.has(buffer)) shared.set(buffer, shared.size);
    serializer.writeUint32(VIEWS.findIndex((type) => view instanceof type));
    for (const number of [isShared ? shared.get(buffer)! : -1, byteOffset, byteLength]) serializer.writeDouble(number);
    if (!isShared) serializer.writeRawBytes(new Uint8Array(buffer, byteOffset, byteLength));
  };
  serializer.writeHeader();
  serializer.writeValue(value);
  writeWhole(path, serializer.releaseBuffer());
}

export function readParcel<Value>(path: string, sharedAt?: (index: number) => SharedArrayBuffer): Value {
  const deserializer = new DefaultDeserializer(readFileSync(path));
  (deserializer as unknown as Hooks)._readHostObject = () => {
    const type = VIEWS[deserializer.readUint32()] as Uint8ArrayConstructor;
    const [index, offset, bytes] = [0, 1, 2].map(() => deserializer.readDouble());
    if (index >= 0) return new type(sharedAt!(index), offset, bytes / type.BYTES_PER_ELEMENT);
    return new type(new Uint8Array(deserializer.readRawBytes(bytes)).buffer);
  };
  deserializer.readHeader();
  return deserializer.readValue() as Value;
}

export interface StoredBuffer {
  readonly path: string;
  readonly bytes: number;
}

/** One that has not changed since an earlier step is already there. */
export function storeBuffer(folder: string, buffer: SharedArrayBuffer): StoredBuffer {
  const hash = createHash('sha256');
  for (const chunk of chunksOf(new Uint8Array(buffer))) hash.update(chunk);
  const path = join(folder, `${hash.digest('hex')}.bin`);
  if (!existsSync(path)) writeWhole(path, new Uint8Array(buffer));
  return { path, bytes: buffer.byteLength };
}

function readInto(file: number, bytes: Uint8Array, place: number, path: string): void {
  for (let done = 0; done < bytes.length;) {
    const count = readSync(file, bytes, done, Math.min(CHUNK_BYTES, bytes.length - done), place + done);
    if (count === 0) throw new Error(`${path} is cut short.`);
    done += count;
  }
}

export function loadBuffer({ path, bytes }: StoredBuffer): SharedArrayBuffer {
  const [buffer, file] = [new SharedArrayBuffer(bytes), openSync(path, 'r')];
  try {
    readInto(file, new Uint8Array(buffer), 0, path);
  } finally {
    closeSync(file);
  }
  return buffer;
}

/** A block of a buffer before and after a batch. Only the bytes that differ are taken: the others may be another's. */
export interface Change {
  readonly place: number;
  readonly was: Uint8Array;
  readonly is: Uint8Array;
}

export function changesTo({ path }: StoredBuffer, buffer: SharedArrayBuffer): Change[] {
  const [changes, file] = [[] as Change[], openSync(path, 'r')];
  try {
    for (const chunk of chunksOf(new Uint8Array(buffer))) {
      const before = new Uint8Array(chunk.length);
      readInto(file, before, chunk.byteOffset, path);
      for (let at = 0; at < chunk.length; at += COMPARED_BYTES) {
        const [was, is] = [before, chunk].map((bytes) => bytes.subarray(at, at + COMPARED_BYTES));
        if (Buffer.compare(was, is) === 0) continue;
        changes.push({ place: chunk.byteOffset + at, was: was.slice(), is });
      }
    }
  } finally {
    closeSync(file);
  }
  return changes;
}

export function applyChanges(buffer: SharedArrayBuffer, changes: readonly Change[]): void {
  const bytes = new Uint8Array(buffer);
  for (const { place, was, is } of changes) {
    for (let k = 0; k < is.length; k++) if (is[k] !== was[k]) bytes[place + k] = is[k];
  }
}
