// Tasks fill one file together. Over NFS a machine writes back whole pages, and so can undo its neighbour's bytes. On a
// node, each task's writes therefore go to a file of its own, and one machine copies them into place.
import { closeSync, fsyncSync, openSync, readSync, writeSync } from 'node:fs';
import { explainFileError } from './errors.ts';

/** Node reads and writes less than 2 GiB at a time. */
export const CHUNK_BYTES = 2 ** 24;
/** Before each write: the length of its file's name, its place there and its own length, as 64-bit floats. */
const HEAD_BYTES = 24;

export function writeFully(file: number, bytes: Uint8Array, place?: number): void {
  for (let done = 0; done < bytes.length;) {
    const count = Math.min(CHUNK_BYTES, bytes.length - done);
    done += writeSync(file, bytes, done, count, place === undefined ? null : place + done);
  }
}

/** Fills `bytes` from the file's present place. */
export function readFully<Bytes extends Uint8Array>(file: number, bytes: Bytes, path: string): Bytes {
  for (let done = 0; done < bytes.length;) {
    const count = readSync(file, bytes, done, Math.min(CHUNK_BYTES, bytes.length - done), null);
    if (count === 0) throw new Error(`${path} is cut short.`);
    done += count;
  }
  return bytes;
}

let diversion: { readonly path: string; file?: number; writes: number } | undefined;

/** Runs synchronous `work` with its writes kept in a new file at `path`. There is no file if there were no writes. */
export function withWritesDiverted<Output>(path: string, work: () => Output): { output: Output; writes: number } {
  const own: typeof diversion = (diversion = { path, writes: 0 });
  try {
    const output = work();
    if (own.file !== undefined) fsyncSync(own.file);
    return { output, writes: own.writes };
  } finally {
    diversion = undefined;
    if (own.file !== undefined) closeSync(own.file);
  }
}

/** Whatever writes into a file that tasks share asks this first, and calls `divert` in its place if so. */
export function isDiverting(): boolean {
  return diversion !== undefined;
}

export function divert(target: string, values: ArrayBufferView, place: number): void {
  if (!diversion) throw new Error('Writes are diverted inside withWritesDiverted only.');
  const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  const name = Buffer.from(target);
  const head = new Uint8Array(Float64Array.of(name.length, place, bytes.length).buffer);
  try {
    diversion.file ??= openSync(diversion.path, 'w');
    for (const part of [Buffer.concat([head, name]), bytes]) writeFully(diversion.file, part);
  } catch (error) {
    throw explainFileError(error, 'write', `the scratch file ${diversion.path}`);
  }
  diversion.writes++;
}

/** Makes the writes that were kept at `path`. */
export function replayWrites(path: string, writes: number): void {
  if (writes === 0) return;
  const [kept, targets] = [openSync(path, 'r'), new Map<string, number>()];
  let target = path;
  try {
    for (let write = 0; write < writes; write++) {
      const [nameBytes, place, length] = new Float64Array(readFully(kept, new Uint8Array(HEAD_BYTES), path).buffer);
      target = readFully(kept, Buffer.alloc(nameBytes), path).toString();
      if (!targets.has(target)) targets.set(target, openSync(target, 'r+'));
      writeFully(targets.get(target)!, readFully(kept, Buffer.allocUnsafe(length), path), place);
    }
  } catch (error) {
    throw explainFileError(error, 'write', target);
  } finally {
    for (const file of [kept, ...targets.values()]) closeSync(file);
  }
}
