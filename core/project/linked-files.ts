import { readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { explainFileError, InputError } from '../base/errors.ts';
import { isLockedFile } from '../base/locked-files.ts';
import type { Database } from './database.ts';
import { compareWithFingerprint, fingerprintOf, quickChecksumOf, type Fingerprint } from './fingerprint.ts';

/** Files of traces are read all the time. Those of geometry were read at import, and serve only exports into SPS. */
export type FileRole = 'traces' | 'geometry';

export interface LinkedFile {
  readonly role: FileRole;
  /** Where it is, or where it was expected. */
  readonly path: string;
  readonly state: 'same' | 'alike' | 'changed' | 'missing';
}

interface Row extends Fingerprint {
  readonly position: number;
  readonly role: FileRole;
  readonly relativePath: string;
  readonly absolutePath: string | null;
}

const SELECT = `SELECT position, role, relative_path AS relativePath, absolute_path AS absolutePath, bytes,
  modified_ms AS modifiedMs, quick_crc32 AS quickCrc32, thorough_crc32 AS thoroughCrc32 FROM linked_files
  ORDER BY position`;

/** The files that a project was imported from: where they are now, and whether they are still the same. */
export class LinkedFiles {
  readonly #database: Database;
  readonly #folder: string;

  constructor(database: Database) {
    this.#database = database;
    this.#folder = dirname(database.path);
  }

  /** A file outside the project's folder is also remembered by its full path, in case the folder moves without it. */
  link(position: number, role: FileRole, given: string): void {
    const path = join(realpathSync(dirname(given)), basename(given));
    const relativePath = relative(this.#folder, path).split(sep).join('/');
    const outside = relativePath.startsWith('../') || isAbsolute(relativePath);
    const { bytes, modifiedMs, quickCrc32, thoroughCrc32 } = fingerprintOf(path);
    this.#database.run(
      'INSERT OR REPLACE INTO linked_files VALUES (?, ?, ?, ?, ?, ?, ?, ?)',
      position,
      role,
      relativePath,
      outside ? path : null,
      bytes,
      modifiedMs,
      quickCrc32,
      thoroughCrc32,
    );
  }

  /** In the order in which they were linked. */
  locate(): LinkedFile[] {
    return this.#database.rows<Row>(SELECT).map((row) => this.#locate(row));
  }

  /** Points the project at the given files, or at files in the given folders, matching each by its content. */
  relink(places: readonly string[]): void {
    const candidates = new Candidates(places.flatMap((place) => filesAt(resolve(place))));
    const rows = this.#database.rows<Row>(SELECT);
    const moves = rows.flatMap((row) => {
      const path = candidates.find(row);
      return path ? [{ row, path }] : [];
    });
    if (moves.length === 0) {
      const names = rows.map(({ relativePath, bytes }) => `${basename(relativePath)} (${bytes} bytes)`).join(', ');
      throw new InputError(
        `Nothing in ${places.join(', ')} has the content that ${this.#database.path} was imported from: ${names}. ` +
          'A survey that has changed needs a new project.',
      );
    }
    this.#database.write(() => moves.forEach(({ row, path }) => this.link(row.position, row.role, path)));
  }

  #locate(row: Row): LinkedFile {
    const { role, relativePath, absolutePath } = row;
    const expected = [resolve(this.#folder, relativePath), ...(absolutePath ? [absolutePath] : [])];
    let changed: string | undefined;
    for (const path of new Set([...expected, join(this.#folder, basename(relativePath))])) {
      if (sizeOf(path) === undefined) continue;
      const state = compareWithFingerprint(path, row);
      if (state !== 'changed') return { role, path, state };
      changed ??= path;
    }
    return changed ? { role, path: changed, state: 'changed' } : { role, path: expected.at(-1)!, state: 'missing' };
  }
}

/** Why a file cannot be used, and the cure; undefined when it can. */
export function faultOf({ path, state }: LinkedFile): string | undefined {
  if (state === 'missing') return `${path} is missing. If it has moved, relink the project ("eomap project relink").`;
  if (state !== 'changed') return undefined;
  return `${path} has changed since it was imported. Relink the project to the original, or start a new project.`;
}

function sizeOf(path: string): number | undefined {
  try {
    const status = statSync(path);
    return status.isFile() ? status.size : undefined;
  } catch {
    return undefined;
  }
}

/** Files that may be the linked ones. Shot records are all of one size, so each file's quick checksum is taken once. */
class Candidates {
  readonly #bySize: Map<number | undefined, string[]>;
  readonly #byChecksum = new Map<number, Map<number, string[]>>();

  constructor(paths: readonly string[]) {
    this.#bySize = Map.groupBy(
      paths.filter((path) => !isLockedFile(path)),
      sizeOf,
    );
  }

  /** One with the same content, and of those one with the same name. */
  find(row: Row): string | undefined {
    if (!this.#byChecksum.has(row.bytes))
      this.#byChecksum.set(row.bytes, Map.groupBy(this.#bySize.get(row.bytes) ?? [], quickChecksumOf));
    const alike = this.#byChecksum.get(row.bytes)!.get(row.quickCrc32) ?? [];
    const namesakes = alike.filter((path) => basename(path) === basename(row.relativePath));
    return [...namesakes, ...alike].find((path) => compareWithFingerprint(path, row) !== 'changed');
  }
}

function filesAt(place: string): string[] {
  try {
    return statSync(place).isDirectory() ? readdirSync(place).map((name) => join(place, name)) : [place];
  } catch (error) {
    throw explainFileError(error, 'read', place);
  }
}
