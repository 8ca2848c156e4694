// Closing any descriptor of a file drops all of this process's POSIX locks on it. So a locked file must not be opened.
import { statSync } from 'node:fs';
import { InputError } from './errors.ts';

const locked = new Set<string>();

function identityOf(path: string): string {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev}:${ino}`;
  } catch {
    return path;
  }
}

/** Notes that this process holds a lock on the file. Returns a function that forgets it. */
export function noteLockedFile(path: string): () => void {
  const identity = identityOf(path);
  locked.add(identity);
  return () => void locked.delete(identity);
}

/** Under any name, a link's included. */
export function isLockedFile(path: string): boolean {
  return locked.size > 0 && locked.has(identityOf(path));
}

/** Call it before opening a file that the user named. */
export function refuseLockedFile(path: string): void {
  if (isLockedFile(path)) throw new InputError(`${path} is the open project, not a table or a survey. Choose another.`);
}
