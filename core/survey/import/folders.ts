import { readdirSync, statSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { explainFileError, InputError } from '../../base/errors.ts';
import { numbered } from '../../base/wording.ts';
import { withReader } from '../../formats/file-bytes.ts';
import { readSeg2File } from '../../formats/seg2/blocks.ts';
import { startsAsSegd } from '../../formats/segd/layout.ts';

const NAMES = { 'SEG-D': /\.(se?gd|fcnt)$/i, 'SEG-2': /\.se?g2$/i, 'SEG-Y': /\.(se?gy|su)$/i };
type Kind = keyof typeof NAMES;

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

/** Recorders name their files in many ways, so those are also known by content. */
function kindOf(path: string): Kind | undefined {
  const named = (Object.keys(NAMES) as Kind[]).find((kind) => NAMES[kind].test(path));
  if (named && named !== 'SEG-Y') return named;
  try {
    return withReader(path, (reader) => (readSeg2File(reader) ? 'SEG-2' : startsAsSegd(reader) ? 'SEG-D' : named));
  } catch {
    // A file that cannot be opened is told of only if its name is like those of the traces.
    return named;
  }
}

/** The same for 7.dat and 8.DAT, and for line.007 and line.008. */
const endingOf = (path: string): string => extname(path).toLowerCase().replace(/\d+/g, '0');

/** Files of one kind. SEG-Y beside a recorder's files was made from them. */
function traceFilesIn(folder: string, warn: (message: string) => void): string[] {
  const byKind = Map.groupBy(filesIn(folder), kindOf);
  const kinds = (Object.keys(NAMES) as Kind[]).filter((kind) => byKind.has(kind));
  if (kinds.length === 0) {
    throw new InputError(
      `${folder} is a folder with no SEG-D, SEG-2, .sgy, .segy or .su file in it. Name the survey's files.`,
    );
  }
  const [files, ...others] = kinds.map((kind) => byKind.get(kind)!);
  if (others.length) warn(`Only the ${kinds[0]} files in ${folder} are read, and not ${others[0][0]} or its like.`);
  const endings = new Set(files.map(endingOf));
  const alike = (byKind.get(undefined) ?? []).filter((path) => endings.has(endingOf(path)));
  if (alike.length) {
    const names = numbered(
      'file',
      alike.map((path) => basename(path)),
    );
    warn(`Left out of ${folder} as empty, damaged or not ${kinds[0]}: ${names}. If a shot is missing, copy it again.`);
  }
  return files;
}

export function isFolder(path: string): boolean {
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
