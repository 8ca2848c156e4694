import { InputError, messageOf } from '../base/errors.ts';

/** Reading the project would work, but writing to it would not. */
export class UnwritableProjectError extends InputError {}

export function damaged(path: string, detail: string): InputError {
  return new InputError(`The project ${path} is damaged (${detail}). It was left as it is. Restore it from a backup.`);
}

export function inUse(path: string): InputError {
  return new UnwritableProjectError(
    `The project ${path} is open for writing in another window or command. Close that, or wait for it to finish.`,
  );
}

export function readOnly(path: string): InputError {
  return new UnwritableProjectError(
    `Cannot write to the project ${path}: it or its folder is read-only. Change the permissions, or copy it elsewhere.`,
  );
}

/** Puts a fault of SQLite's in plain words. Any other error comes back unchanged. */
export function explainDatabaseError(error: unknown, path: string): unknown {
  const code = (error as { code?: unknown } | undefined)?.code;
  if (typeof code !== 'string') return error;
  if (code.startsWith('SQLITE_BUSY')) return inUse(path);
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
