import { readdir, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join, resolve, sep } from 'node:path';
import { explainFileError } from '../../base/errors.ts';
import { hasProjectExtension } from '../../base/product.ts';

export interface FolderEntry {
  readonly name: string;
  readonly path: string;
  /** A guess from the name, for icons and filters. Any file may be opened as a survey. */
  readonly kind: 'folder' | 'project' | 'survey' | 'file';
  readonly bytes: number;
  /** ISO 8601, in UTC. */
  readonly modified: string;
}

export interface FolderListing {
  readonly path: string;
  readonly parent: string | null;
  readonly home: string;
  readonly separator: string;
  /** Folders first, then by name. Hidden files are left out. */
  readonly entries: FolderEntry[];
}

const byName = new Intl.Collator('en', { numeric: true });

export async function listFolder(given = '.'): Promise<FolderListing> {
  const path = resolve(given.replace(/^~(?=$|[\\/])/, () => homedir()));
  const names = await readdir(path).catch((error: unknown) => {
    throw explainFileError(error, 'read', path);
  });
  const found = await Promise.all(names.filter((name) => !name.startsWith('.')).map((name) => entryOf(path, name)));
  const entries = found
    .filter((entry) => entry !== undefined)
    .sort((a, b) => Number(b.kind === 'folder') - Number(a.kind === 'folder') || byName.compare(a.name, b.name));
  return { path, parent: dirname(path) === path ? null : dirname(path), home: homedir(), separator: sep, entries };
}

/** Undefined for what cannot be opened, such as a broken link or a pipe. */
async function entryOf(folder: string, name: string): Promise<FolderEntry | undefined> {
  const path = join(folder, name);
  const status = await stat(path).catch(() => undefined);
  if (!status?.isFile() && !status?.isDirectory()) return undefined;
  const fileKind = hasProjectExtension(name) ? 'project' : /\.(se?g[yd2]|su)$/i.test(name) ? 'survey' : 'file';
  const kind = status.isDirectory() ? 'folder' : fileKind;
  return { name, path, kind, bytes: status.size, modified: status.mtime.toISOString() };
}
