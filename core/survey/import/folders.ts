import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { explainFileError, InputError } from '../../base/errors.ts';
import { withReader } from '../../formats/file-bytes.ts';
import { readSeg2File } from '../../formats/seg2/blocks.ts';

const TRACE_FILE_NAME = /\.(se?gy|su)$/i;
const SEG2_NAME = /\.se?g2$/i;

/** In the order of their numbers, so that 10.dat follows 9.dat. */
function filesIn(folder: string): string[] {
  try {
    return readdirSync(folder)
      .filter((name) => !name.startsWith('.'))
      .sort(new Intl.Collator('en', { numeric: true }).compare)
      .map((name) => join(folder, name))
      .filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
  } catch (error) {
    throw explainFileError(error, 'read', folder);
  }
}

/** Recorders name SEG-2 files in many ways, so those are known by content. SEG-Y beside them was made from them. */
function traceFilesIn(folder: string, warn: (message: string) => void): string[] {
  const files = filesIn(folder);
  const seg2 = new Set(files.filter((path) => SEG2_NAME.test(path) || withReader(path, readSeg2File)));
  const others = files.filter((path) => TRACE_FILE_NAME.test(path) && !seg2.has(path));
  if (seg2.size + others.length === 0) {
    throw new InputError(
      `${folder} is a folder with no SEG-2, .sgy, .segy or .su file in it. Name the survey's files.`,
    );
  }
  if (seg2.size === 0) return others;
  if (others.length) warn(`Only the SEG-2 files in ${folder} are read, and not ${others[0]} or its like.`);
  return [...seg2];
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** The paths, with each folder replaced by the trace files in it. */
export function expandFolders(paths: readonly string[], warn: (message: string) => void): string[] {
  return paths.flatMap((path) => (isFolder(path) ? traceFilesIn(path, warn) : path));
}
