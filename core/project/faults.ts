import { InputError, messageOf } from '../base/errors.ts';

/** Reading the project would work, but writing to it would not. */
export class UnwritableProjectError extends InputError {}

export function damaged(path: string, detail: string): InputError {
  return new InputError(`The project ${path} is damaged (${detail}). It was left as it is. Restore it from a backup.`);
}

export function inUse(path: string, lockFolder?: string): InputError {
  if (lockFolder) {
    return new InputError(
      `The project ${path} is on a disk without file locks, where one window or command can use it at a time. ` +
        `Close the other. If there is none, since it was killed, delete the empty folder ${lockFolder}.`,
    );
  }
  return new UnwritableProjectError(
    `The project ${path} is open for writing in another window or command. Close that, or wait for it to finish.`,
  );
}

export function readOnly(path: string): InputError {
  return new UnwritableProjectError(
    `Cannot write to the project ${path}: it or its folder is read-only. Change the permissions, or copy it elsewhere.`,
  );
}

export function withoutLocks(path: string): InputError {
  return new InputError(
    `Cannot lock the project ${path}: its disk gives no file locks. Copy it to a folder that you can write to, or ` +
      'have the disk mounted with locks ("flock" for Lustre, "lock" for NFS).',
  );
}

/** Those of SQLite's result codes that are explained. An extended code has its primary one in its lowest byte. */
const CODE_NAMES: Record<number, string> = {
  1: 'ERROR',
  3: 'PERM',
  5: 'BUSY',
  8: 'READONLY',
  10: 'IOERR',
  11: 'CORRUPT',
  13: 'FULL',
  14: 'CANTOPEN',
  26: 'NOTADB',
  1032: 'READONLY_DBMOVED',
  2058: 'IOERR_UNLOCK',
  2314: 'IOERR_RDLOCK',
  3594: 'IOERR_CHECKRESERVEDLOCK',
  3850: 'IOERR_LOCK',
};

/** Such as SQLITE_BUSY. better-sqlite3 gives the name, and Node the number. */
export function sqliteCodeOf(error: unknown): string | undefined {
  const { code, errcode } = (error ?? {}) as { code?: unknown; errcode?: number };
  if (errcode !== undefined) return `SQLITE_${CODE_NAMES[errcode] ?? CODE_NAMES[errcode % 256] ?? errcode}`;
  return typeof code === 'string' ? code : undefined;
}

export function isLockFault(error: unknown): boolean {
  return /^SQLITE_IOERR_\w*LOCK$/.test(sqliteCodeOf(error) ?? '');
}

/** Puts a fault of SQLite's in plain words. Any other error comes back unchanged. */
export function explainDatabaseError(error: unknown, path: string, lockFolder?: string): unknown {
  const code = sqliteCodeOf(error);
  if (code === undefined) return error;
  if (code.startsWith('SQLITE_BUSY')) return inUse(path, lockFolder);
  if (isLockFault(error)) return withoutLocks(path);
  if (code === 'SQLITE_READONLY_DBMOVED') {
    return new InputError(`The project ${path} was moved or deleted while it was open. Open it again where it is now.`);
  }
  if (/^SQLITE_(READONLY|CANTOPEN|PERM)/.test(code)) return readOnly(path);
  if (code.startsWith('SQLITE_CORRUPT')) return damaged(path, 'its pages do not fit together');
  if (/^no such (table|column)/.test(messageOf(error))) return damaged(path, messageOf(error));
  if (code === 'SQLITE_NOTADB') {
    return new InputError(`${path} is not an EOMAP project, or its start is damaged. It was left as it is.`);
  }
  if (/^SQLITE_(FULL|IOERR)/.test(code)) {
    const fault = code === 'SQLITE_FULL' ? 'is full' : `is full or failing (${code})`;
    return new InputError(
      `Cannot save to the project ${path}: the disk ${fault}. What was saved before is whole. Free some space and try again.`,
      { cause: error },
    );
  }
  return error;
}
