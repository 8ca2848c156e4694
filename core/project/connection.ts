// Opens SQLite in a way that works here. That is better-sqlite3, except where its binary will not load (it needs glibc
// 2.34) or the disk has no file locks. There it is the SQLite inside Node, which is newer and less settled.
import { randomUUID } from 'node:crypto';
import { accessSync, constants, existsSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { DatabaseSync } from 'node:sqlite';
import { pathToFileURL } from 'node:url';
import Sqlite from 'better-sqlite3';
import { InputError } from '../base/errors.ts';
import { isLockFault, sqliteCodeOf, withoutLocks } from './faults.ts';

export type Value = string | number | Uint8Array | null;

export interface Connection {
  /** On a disk without file locks: the folder that stands for one while it exists. It lets in one user at a time. */
  readonly lockFolder?: string;
  exec(sql: string): void;
  prepare(sql: string): {
    all(...values: Value[]): unknown[];
    run(...values: Value[]): { lastInsertRowid: number | bigint };
  };
  inTransaction(): boolean;
  copyInMemory(): Connection;
  close(): void;
}

function throughPackage(sqlite: Sqlite.Database): Connection {
  return {
    exec: (sql) => void sqlite.exec(sql),
    prepare: (sql) => sqlite.prepare(sql),
    inTransaction: () => sqlite.inTransaction,
    copyInMemory: () => throughPackage(new Sqlite(sqlite.serialize())),
    close: () => void sqlite.close(),
  };
}

/** `need` says why, for a Node that is too old. */
function throughNode(uri: string, need: string): Connection {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major < 24 && !(major === 22 && minor >= 16)) {
    throw new InputError(`${need}, so projects need Node 22.16 or 24 here, and this is ${process.version}. Update it.`);
  }
  const sqlite: DatabaseSync = new (process.getBuiltinModule('node:sqlite').DatabaseSync)(uri);
  const close = (): void => {
    process.off('exit', close);
    if (sqlite.isOpen) sqlite.close();
  };
  // A lock folder, unlike a lock, would outlive the process.
  process.on('exit', close);
  return {
    exec: (sql) => sqlite.exec(sql),
    prepare: (sql) => sqlite.prepare(sql),
    inTransaction: () => sqlite.isTransaction,
    copyInMemory() {
      const place = `file:/${randomUUID()}?vfs=memdb`;
      const copy = throughNode(place, need);
      sqlite.prepare('VACUUM INTO ?').run(place);
      return copy;
    },
    close,
  };
}

function open(file: string, fileMustExist: boolean): Connection {
  try {
    return throughPackage(new Sqlite(file, { fileMustExist, timeout: 0 }));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_DLOPEN_FAILED') throw error;
    const uri = `${pathToFileURL(file).href}?mode=${fileMustExist ? 'rw' : 'rwc'}`;
    return throughNode(uri, 'better-sqlite3 does not load on this system (on Linux it needs glibc 2.34)');
  }
}

/** Any read asks for a lock first. */
function faultOfReading(connection: Connection): unknown {
  try {
    connection.exec('PRAGMA schema_version');
    return undefined;
  } catch (error) {
    return error;
  }
}

/** SQLite calls a file busy also when NFS has no lock service. A file that nobody else knows of tells the two apart. */
function isEveryFileBusy(folder: string): boolean {
  const trial = join(folder, `.eomap-${randomUUID()}`);
  let connection: Connection | undefined;
  try {
    connection = open(trial, false);
    return sqliteCodeOf(faultOfReading(connection)) === 'SQLITE_BUSY';
  } catch {
    return false;
  } finally {
    connection?.close();
    if (connection) rmSync(trial, { force: true });
  }
}

function withLockFolder(file: string, lockFolder: string): Connection {
  try {
    accessSync(dirname(file), constants.W_OK);
  } catch {
    throw withoutLocks(file);
  }
  const uri = `${pathToFileURL(file).href}?mode=rw&vfs=unix-dotfile`;
  return { ...throughNode(uri, "The project's disk has no file locks"), lockFolder };
}

/** Even a reader gets write access if it can, which it needs to roll back what a killed writer left. */
export function connect(file: string): Connection {
  if (process.platform === 'win32') return open(file, true);
  const lockFolder = `${file}.lock`;
  // Another host may have this disk mounted without locks, and be using the project now.
  if (existsSync(join(lockFolder, '/'))) return withLockFolder(file, lockFolder);
  const connection = open(file, true);
  const fault = faultOfReading(connection);
  if (!isLockFault(fault) && !(sqliteCodeOf(fault) === 'SQLITE_BUSY' && isEveryFileBusy(dirname(file))))
    return connection;
  connection.close();
  return withLockFolder(file, lockFolder);
}
