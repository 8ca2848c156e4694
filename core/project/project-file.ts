// What can be known of a project without loading SQLite.
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { isLockedFile } from '../base/locked-files.ts';
import { hasProjectExtension } from '../base/product.ts';

/** "EOMP", in bytes 68-71 of the file. */
export const APPLICATION_ID = 0x454f4d50;
/** The iteration that every project begins with: the survey as it was recorded. */
export const ROOT_ITERATION = 0;

/** By its name, or else by its content. */
export function isProjectFile(path: string): boolean {
  if (hasProjectExtension(path) || isLockedFile(path)) return true;
  const header = Buffer.alloc(72);
  try {
    if (!statSync(path).isFile()) return false;
    const descriptor = openSync(path, 'r');
    readSync(descriptor, header);
    closeSync(descriptor);
  } catch {
    return false;
  }
  return header.toString('latin1', 0, 15) === 'SQLite format 3' && header.readUInt32BE(68) === APPLICATION_ID;
}
