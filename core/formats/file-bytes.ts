import { closeSync, constants, fstatSync, openSync, readSync, statSync, writeSync } from 'node:fs';
import { divert, isDiverting } from '../base/diverted-writes.ts';
import { explainFileError, InputError } from '../base/errors.ts';
import { refuseLockedFile } from '../base/locked-files.ts';

/** A file that is open for reading at any position. */
export interface ByteReader {
  readonly path: string;
  readonly size: number;
  /** Fills `bytes` from `position`. It is an error if the file ends first. */
  fill(bytes: Uint8Array, position: number): void;
  /** New bytes from `position`; those past the end of the file are zero. */
  read(position: number, length: number): Uint8Array;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

function readerOf(path: string, descriptor: number): ByteReader {
  const status = fstatSync(descriptor);
  if (!status.isFile()) {
    const what = status.isDirectory() ? 'a folder' : 'a pipe or a device';
    throw new InputError(`Cannot read ${path}: it is ${what}. Give the name of a file.`);
  }
  const fill = (bytes: Uint8Array, position: number): void => {
    for (let done = 0; done < bytes.length;) {
      const count = readSync(descriptor, bytes, done, bytes.length - done, position + done);
      if (count === 0) throw new InputError(`${path} has become shorter since it was opened. Import it again.`);
      done += count;
    }
  };
  const read = (position: number, length: number): Uint8Array => {
    const bytes = new Uint8Array(length);
    fill(bytes.subarray(0, Math.max(0, status.size - position)), position);
    return bytes;
  };
  return { path, size: status.size, fill, read };
}

/** Opens a file for the length of synchronous `work`. */
export function withReader<Result>(path: string, work: (reader: ByteReader) => Result): Result {
  refuseLockedFile(path);
  let descriptor: number;
  try {
    // Without O_NONBLOCK, opening a named pipe waits for ever.
    descriptor = openSync(path, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
  } catch (error) {
    throw explainFileError(error, 'read', path);
  }
  try {
    return work(readerOf(path, descriptor));
  } finally {
    closeSync(descriptor);
  }
}

/** Changes when a file is written to, replaced or removed. */
export function stampOf(path: string): string {
  const status = statSync(path, { throwIfNoEntry: false });
  return `${status?.size} ${status?.mtimeMs}`;
}

/** Writes into a file that exists, leaving the rest of it alone, so that tasks can fill one file together. */
export function writeAt(path: string, bytes: Uint8Array, position: number): void {
  if (isDiverting()) return divert(path, bytes, position);
  const descriptor = openSync(path, 'r+');
  try {
    for (let done = 0; done < bytes.length;) {
      done += writeSync(descriptor, bytes, done, bytes.length - done, position + done);
    }
  } finally {
    closeSync(descriptor);
  }
}
