import { AsyncLocalStorage } from 'node:async_hooks';
import { randomBytes } from 'node:crypto';
import {
  closeSync,
  existsSync,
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
import { basename, dirname, join, parse, resolve } from 'node:path';
import { explainFileError, InputError, messageOf } from './errors.ts';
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
 * What a rename gives while a program such as Excel or a virus scanner has either file open, on Windows or its shares.
 */
const HELD_OPEN = ['EBUSY', 'EPERM', 'EACCES'];
const RETRY_WAITS_MS = [20, 50, 100, 200, 400, 800, 1500, 3000, 4000];

const isHeldOpen = (error: unknown): boolean => HELD_OPEN.includes((error as NodeJS.ErrnoException).code ?? '');

async function renamePatiently(from: string, to: string): Promise<void> {
  for (const wait of RETRY_WAITS_MS) {
    try {
      return renameSync(from, to);
    } catch (error) {
      if (!isHeldOpen(error)) throw error;
      await new Promise((resume) => setTimeout(resume, wait));
    }
  }
  renameSync(from, to);
}

/** A new name is on disk only once its folder is. */
function syncFolderOf(path: string): void {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(dirname(path), 'r');
    fsyncSync(descriptor);
  } catch {
    // Windows and some network disks cannot sync a folder.
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/**
 * Gives finished files free names like their own, all with one number, if they can be renamed. Returns where they are.
 */
function keepBeside(files: readonly Finished[]): string[] {
  let number = 2;
  const kept = ({ path }: Finished): string => {
    const { dir, name, ext } = parse(path);
    return join(dir, `${name}-${number}${ext}`);
  };
  while (files.some((file) => existsSync(kept(file)))) number++;
  return files.map((file) => {
    try {
      renameSync(file.partial, kept(file));
      return kept(file);
    } catch {
      return file.partial;
    }
  });
}

interface Finished {
  readonly partial: string;
  readonly path: string;
}

/** Explains why `path` could not be replaced, and keeps all of the finished work under other names. */
function keepAll(files: readonly Finished[], path: string, error: unknown): unknown {
  const kept = keepBeside(files);
  if (!kept.every(existsSync)) return explainFileError(error, 'write', path);
  const cause = isHeldOpen(error)
    ? 'another program, such as Excel or a virus scanner, has the file open, or it is protected'
    : messageOf(error);
  const [subject, it] = files.length > 1 ? ['files are', 'them'] : ['file is', 'it'];
  const isHidden = kept.some((name, k) => name === files[k].partial);
  const cure = isHidden ? `Rename ${it} before you write ${basename(path)} again` : `Use ${it}, or rename ${it}`;
  return new InputError(
    `Cannot write ${path}: ${cause}. The finished ${subject} kept as ${kept.join(' and ')}. ${cure}.`,
    {
      cause: error,
    },
  );
}

/** Of several files, the old ones are all moved aside first, so that no new one ever lies beside an old one. */
async function giveNames(files: readonly Finished[]): Promise<void> {
  const replaced = files.length > 1 ? files.filter(({ path }) => existsSync(path)) : [];
  const aside = ({ partial }: Finished): string => partial.replace(/partial$/, 'previous');
  const moves = [
    ...replaced.map((file) => ({ from: file.path, to: aside(file), path: file.path })),
    ...files.map(({ partial, path }) => ({ from: partial, to: path, path })),
  ];
  let done = 0;
  try {
    for (; done < moves.length; done++) await renamePatiently(moves[done].from, moves[done].to);
  } catch (error) {
    for (const { from, to } of moves.slice(0, done).reverse()) await renamePatiently(to, from);
    throw keepAll(files, moves[done].path, error);
  } finally {
    for (const { path } of files) syncFolderOf(path);
  }
  for (const file of replaced) rmSync(aside(file), { force: true });
}

/** The finished files of the `writeTogether` that is under way. */
const waiting = new AsyncLocalStorage<Finished[]>();

/**
 * The outputs that `work` writes take their names once all are whole, or not at all. It first checks those in `paths`.
 */
export async function writeTogether<Result>(
  paths: readonly string[],
  inputs: readonly string[],
  work: () => Promise<Result>,
): Promise<Result> {
  const twin = paths.find((path, k) => paths.findIndex((other) => resolve(other) === resolve(path)) < k);
  if (twin) throw new InputError(`Two outputs have the same name, ${twin}. Give each its own.`);
  for (const path of paths) refuseToOverwrite(path, inputs);
  if (waiting.getStore()) return work();
  const files: Finished[] = [];
  const result = await waiting.run(files, work).catch((error: unknown) => {
    for (const { partial } of files) rmSync(partial, { force: true });
    throw error;
  });
  await giveNames(files);
  return result;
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
  } catch (error) {
    if (descriptor !== undefined) rmSync(partial, { force: true });
    throw explainFileError(error, 'write', path);
  }
  const others = waiting.getStore();
  if (others) others.push({ partial, path });
  else await giveNames([{ partial, path }]);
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
