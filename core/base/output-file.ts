import { randomBytes } from 'node:crypto';
import { closeSync, fsyncSync, openSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { explainFileError, InputError } from './errors.ts';

/** Compares the files themselves, so that links and other spellings of a path are caught too. */
export function refuseToOverwrite(path: string, inputs: readonly string[]): void {
  const identity = (file: string): string | undefined => {
    try {
      const { dev, ino } = statSync(file, { bigint: true });
      return `${dev}:${ino}`;
    } catch {
      return undefined;
    }
  };
  const target = identity(path);
  const input = target && inputs.find((file) => identity(file) === target);
  if (input)
    throw new InputError(`Cannot write ${path}: that would overwrite the input ${input}. Choose another name.`);
}

/**
 * Has `write` fill an empty file beside `path`, which takes the final name only when it is whole and on disk.
 * Every export goes through here.
 */
export async function writeOutput(
  path: string,
  inputs: readonly string[],
  write: (partialPath: string) => void | Promise<void>,
): Promise<void> {
  refuseToOverwrite(path, inputs);
  const partial = join(dirname(path), `.${basename(path)}.${randomBytes(4).toString('hex')}.partial`);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(partial, 'wx');
    try {
      await write(partial);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(partial, path);
  } catch (error) {
    if (descriptor !== undefined) rmSync(partial, { force: true });
    throw explainFileError(error, 'write', path);
  }
}

export function writeWholeOutput(path: string, inputs: readonly string[], content: string | Uint8Array): Promise<void> {
  return writeOutput(path, inputs, (partial) => writeFileSync(partial, content));
}
