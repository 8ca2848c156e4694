import { randomBytes } from 'node:crypto';
import {
  closeSync,
  fsyncSync,
  openSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  type BigIntStats,
} from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { explainFileError, InputError } from './errors.ts';
import { isRunning } from './processes.ts';
import { hasProjectExtension } from './product.ts';

function statusOf(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}

/** Spares inputs, projects, folders and devices. It compares the files themselves, so links are caught too. */
export function refuseToOverwrite(path: string, inputs: readonly string[]): void {
  const target = statusOf(path);
  if (!target) return;
  const isTarget = (other?: BigIntStats): boolean => other?.dev === target.dev && other.ino === target.ino;
  const input = inputs.find((file) => isTarget(statusOf(file)));
  const reason =
    (input && `that would overwrite the input ${input}`) ||
    (!target.isFile() && 'it is a folder or a device') ||
    (hasProjectExtension(path) && 'that would overwrite a project');
  if (reason) throw new InputError(`Cannot write ${path}: ${reason}. Choose another name.`);
}

/** A name beside `path` for this process's unfinished copy. Copies that killed processes left are removed first. */
function newPartialPath(path: string): string {
  const folder = dirname(path);
  // The disk may be shared, and a process id means nothing on another host.
  const prefix = `.${basename(path)}.${hostname().split('.')[0]}-`;
  try {
    for (const name of readdirSync(folder)) {
      const owner = name.startsWith(prefix) && /^(\d+)-\w{8}\.partial$/.exec(name.slice(prefix.length));
      if (owner && !isRunning(Number(owner[1]))) rmSync(join(folder, name));
    }
  } catch {
    // They are another user's, or the write itself will meet the fault and explain it.
  }
  return join(folder, `${prefix}${process.pid}-${randomBytes(4).toString('hex')}.partial`);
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
  const partial = newPartialPath(path);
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

export async function writeWholeOutput(
  path: string,
  inputs: readonly string[],
  content: string | Uint8Array,
): Promise<void> {
  if (typeof content === 'string' && /\.se?gy$/i.test(path)) {
    throw new InputError(`Cannot write ${path}: this is text, and that is a name for SEG-Y. Choose another.`);
  }
  await writeOutput(path, inputs, (partial) => writeFileSync(partial, content));
}
