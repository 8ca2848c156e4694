import { accessSync, constants, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { explainFileError, InputError } from '../base/errors.ts';
import { noteLockedFile } from '../base/locked-files.ts';
import { PRODUCT_VERSION } from '../base/product.ts';
import { connect, type Connection, type Value } from './connection.ts';
import { damaged, explainDatabaseError, readOnly } from './faults.ts';
import { APPLICATION_ID } from './project-file.ts';
import { MIGRATIONS } from './schema.ts';

export type Access = 'read' | 'write';

/** How long a reader waits for a commit to end, and a commit for readers. */
const BUSY_MS = 10_000;
const LOCK_FOLDER_MS = 1000;
/** Most pages are read once, and filling a larger cache takes longer than reading them. */
const CACHE_KIB = 2000;

/**
 * A project's connection. A writer keeps a transaction open between its writes: SQLite's RESERVED lock then turns
 * away a second writer, lets readers in, and vanishes with a killed process. The journal is the rollback kind, so a
 * project at rest is one file, and works on network disks.
 */
export class Database {
  readonly path: string;
  readonly access: Access;
  #sqlite: Connection;
  #forgetLock: (() => void) | undefined;
  #writing = false;

  private constructor(file: string, path: string, access: Access) {
    this.path = path;
    this.access = access;
    try {
      this.#sqlite = connect(file);
    } catch (error) {
      throw explainDatabaseError(error, path);
    }
    this.#waitForOthers();
  }

  /** Lays out a project in the empty file `partial`, which will be given the name `path`. */
  static create(partial: string, path: string, fill: (database: Database) => void): void {
    const database = new Database(partial, path, 'write');
    try {
      // An unfinished file is thrown away, so it needs no journal on disk.
      database.#explaining(() => database.#pragma('journal_mode = MEMORY'));
      database.write(() => {
        database.#pragma(`application_id = ${APPLICATION_ID}`);
        database.#migrate(0, MIGRATIONS);
        fill(database);
      });
    } finally {
      database.close();
    }
  }

  /** Checks the project, and brings an older format up to date: in the file for a writer, in memory for a reader. */
  static open(path: string, access: Access, migrations = MIGRATIONS): Database {
    checkFile(path, access);
    const database = new Database(path, path, access);
    try {
      database.#explaining(() => database.#prepare(migrations));
      return database;
    } catch (error) {
      database.close();
      throw error;
    }
  }

  rows<Row>(sql: string, ...values: Value[]): Row[] {
    return this.#explaining(() => this.#sqlite.prepare(sql).all(...values) as Row[]);
  }

  /** Runs one statement inside `write`, and gives the id of the row that it inserted. */
  run(sql: string, ...values: Value[]): number {
    return this.write(() => Number(this.#sqlite.prepare(sql).run(...values).lastInsertRowid));
  }

  /** Saves all of `change` or none of it. A call inside another joins it. */
  write<Result>(change: () => Result): Result {
    if (this.#writing) return change();
    this.checkWritable();
    this.#writing = true;
    try {
      return this.#explaining(() => {
        if (!this.#sqlite.inTransaction()) this.#lock();
        const result = change();
        this.#sqlite.exec('COMMIT');
        return result;
      });
    } finally {
      this.#writing = false;
      this.#startAfresh();
    }
  }

  checkWritable(): void {
    if (this.access === 'write') return;
    throw new InputError(`The project ${this.path} is open for reading only. Open it again to make changes.`);
  }

  close(): void {
    this.#sqlite.close();
    this.#forgetLock?.();
    this.#forgetLock = undefined;
  }

  #pragma(setting: string): void {
    this.#sqlite.exec(`PRAGMA ${setting}`);
  }

  #prepare(migrations: readonly string[]): void {
    // A plain fsync on macOS leaves the data in the drive's cache.
    this.#pragma('fullfsync = ON');
    this.#pragma(`cache_size = -${CACHE_KIB}`);
    const format = this.#checkedFormat(migrations.length);
    if (this.access === 'write') {
      // EXTRA also syncs the folder once the journal is gone, so that a commit survives a power cut.
      this.#pragma('synchronous = EXTRA');
      this.#lock();
      this.#forgetLock = noteLockedFile(this.path);
      if (format < migrations.length) this.write(() => this.#migrate(format, migrations));
    } else if (format < migrations.length) {
      const copy = this.#sqlite.copyInMemory();
      this.#sqlite.close();
      this.#sqlite = copy;
      this.#migrate(format, migrations);
    }
  }

  #checkedFormat(newest: number): number {
    const pragma = (name: string): unknown => Object.values(this.rows<object>(`PRAGMA ${name}`)[0])[0];
    const format = pragma('user_version') as number;
    if (pragma('application_id') !== APPLICATION_ID || format < 1) {
      throw new InputError(`${this.path} is not an EOMAP project. It was left as it is.`);
    }
    if (format > newest) {
      throw new InputError(
        `The project ${this.path} has format ${format}, from a newer EOMAP Workbench. This one (${PRODUCT_VERSION}) ` +
          `reads formats up to ${newest}. The project was left as it is. Update the program to open it.`,
      );
    }
    if (pragma('quick_check(1)') !== 'ok') throw damaged(this.path, 'its pages do not fit together');
    return format;
  }

  #migrate(from: number, migrations: readonly string[]): void {
    for (const step of migrations.slice(from)) this.#sqlite.exec(step);
    this.#pragma(`user_version = ${migrations.length}`);
  }

  /** Never waits: waiting would let this process slip in between two writes of another. */
  #lock(): void {
    this.#pragma('busy_timeout = 0');
    try {
      this.#sqlite.exec('BEGIN IMMEDIATE');
    } finally {
      this.#waitForOthers();
    }
  }

  /** A writer keeps a lock folder until it closes, so only another reader's is worth waiting for. */
  #waitForOthers(): void {
    this.#pragma(`busy_timeout = ${this.#sqlite.lockFolder ? LOCK_FOLDER_MS : BUSY_MS}`);
  }

  /** After a full disk SQLite may or may not have rolled back by itself. */
  #startAfresh(): void {
    try {
      if (this.#sqlite.inTransaction()) this.#sqlite.exec('ROLLBACK');
      this.#lock();
    } catch {
      // The next write asks for the lock again, and reports the fault.
    }
  }

  #explaining<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw explainDatabaseError(error, this.path, this.#sqlite.lockFolder);
    }
  }
}

function checkFile(path: string, access: Access): void {
  try {
    accessSync(path, constants.R_OK);
  } catch (error) {
    throw explainFileError(error, 'read', path);
  }
  if (!statSync(path).isFile()) throw new InputError(`${path} is a folder. Give the project file inside it.`);
  if (access === 'read') return;
  try {
    // The journal goes in the folder.
    for (const place of [path, dirname(path)]) accessSync(place, constants.W_OK);
  } catch {
    throw readOnly(path);
  }
}
