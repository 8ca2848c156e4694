// Shared memory does not reach another machine, so it travels beside the parcels: each buffer once, named by its
// content, and back again as the bytes that the tasks changed.
import { createHash } from 'node:crypto';
import { closeSync, existsSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { CHUNK_BYTES, readFully } from '../../base/diverted-writes.ts';
import { writeWhole } from './parcels.ts';

const COMPARED_BYTES = 2 ** 12;

function* chunksOf(buffer: SharedArrayBuffer): Generator<Uint8Array> {
  const bytes = new Uint8Array(buffer);
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
}

export interface StoredBuffer {
  readonly path: string;
  readonly bytes: number;
}

/** One that has not changed since an earlier step is already there. */
export function storeBuffer(folder: string, buffer: SharedArrayBuffer): StoredBuffer {
  const hash = createHash('sha256');
  for (const chunk of chunksOf(buffer)) hash.update(chunk);
  const path = join(folder, `${hash.digest('hex')}.bin`);
  if (!existsSync(path)) writeWhole(path, [new Uint8Array(buffer)]);
  return { path, bytes: buffer.byteLength };
}

export function loadBuffer({ path, bytes }: StoredBuffer): SharedArrayBuffer {
  const [buffer, file] = [new SharedArrayBuffer(bytes), openSync(path, 'r')];
  try {
    readFully(file, new Uint8Array(buffer), path);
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
    for (const chunk of chunksOf(buffer)) {
      const before = readFully(file, new Uint8Array(chunk.length), path);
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
