import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { explainFileError } from '../base/errors.ts';
import { refuseLockedFile } from '../base/locked-files.ts';

export interface Fingerprint {
  readonly bytes: number;
  readonly modifiedMs: number;
  readonly quickCrc32: number;
  readonly thoroughCrc32: number;
}

const BLOCKS = 64;
const QUICK_BLOCK_BYTES = 2 ** 13;
const THOROUGH_BLOCK_BYTES = 2 ** 20;

/** The checksum of evenly spaced blocks from the first byte to the last: of every byte, if the blocks meet. */
function sampledCrc32(descriptor: number, bytes: number, blockBytes: number): number {
  const block = Buffer.alloc(Math.min(bytes, blockBytes));
  const blocks = Math.min(BLOCKS, Math.ceil(bytes / blockBytes));
  let checksum = 0;
  for (let k = 0; k < blocks; k++) {
    const position = Math.floor((k * (bytes - block.length)) / Math.max(1, blocks - 1));
    checksum = crc32(block.subarray(0, readSync(descriptor, block, 0, block.length, position)), checksum);
  }
  return checksum;
}

function withFile<Result>(path: string, read: (descriptor: number, size: number, mtimeMs: number) => Result): Result {
  refuseLockedFile(path);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    const { size, mtimeMs } = fstatSync(descriptor);
    return read(descriptor, size, mtimeMs);
  } catch (error) {
    throw explainFileError(error, 'read', path);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function fingerprintOf(path: string): Fingerprint {
  return withFile(path, (descriptor, bytes, modifiedMs) => ({
    bytes,
    modifiedMs,
    quickCrc32: sampledCrc32(descriptor, bytes, QUICK_BLOCK_BYTES),
    thoroughCrc32: sampledCrc32(descriptor, bytes, THOROUGH_BLOCK_BYTES),
  }));
}

export function quickChecksumOf(path: string): number {
  return withFile(path, (descriptor, bytes) => sampledCrc32(descriptor, bytes, QUICK_BLOCK_BYTES));
}

/** "Alike" is a file with another date, too large to be read whole, that matches wherever it was sampled. */
export function compareWithFingerprint(path: string, known: Fingerprint): 'same' | 'alike' | 'changed' {
  return withFile(path, (descriptor, bytes, modifiedMs) => {
    if (bytes !== known.bytes) return 'changed';
    if (sampledCrc32(descriptor, bytes, QUICK_BLOCK_BYTES) !== known.quickCrc32) return 'changed';
    if (modifiedMs === known.modifiedMs) return 'same';
    if (sampledCrc32(descriptor, bytes, THOROUGH_BLOCK_BYTES) !== known.thoroughCrc32) return 'changed';
    return bytes <= BLOCKS * THOROUGH_BLOCK_BYTES ? 'same' : 'alike';
  });
}
