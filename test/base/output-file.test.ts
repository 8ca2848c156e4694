import * as fs from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { writeTogether, writeWholeOutput } from '../../core/base/output-file.ts';
import { temporaryFolder } from '../support/job.ts';

vi.mock('node:fs', async (original) => {
  const real = await original<typeof fs>();
  return { ...real, renameSync: vi.fn(real.renameSync), fsyncSync: vi.fn(real.fsyncSync) };
});
const real = await vi.importActual<typeof fs>('node:fs');
const root = temporaryFolder();
let folder: string;
let path: string;

beforeEach(() => {
  folder = fs.mkdtempSync(join(root, 'case-'));
  path = join(folder, 'statics.csv');
  fs.writeFileSync(path, 'old');
  vi.useFakeTimers();
});
afterEach(() => void vi.useRealTimers().resetAllMocks());

/** Writes while renames fail as they do on Windows. Gives the message, if there is one. */
async function writeWhileHeld(isHeld: (target: string) => boolean) {
  vi.mocked(fs.renameSync).mockImplementation((from, to) => {
    if (isHeld(String(to))) throw Object.assign(new Error('EPERM: operation not permitted'), { code: 'EPERM' });
    real.renameSync(from, to);
  });
  const written = writeWholeOutput(path, [], 'new').catch((error: Error) => error.message);
  await vi.runAllTimersAsync();
  return written;
}

const contents = () =>
  Object.fromEntries(fs.readdirSync(folder).map((n) => [n, fs.readFileSync(join(folder, n), 'utf8')]));

test('an export waits for a virus scanner to let go', async () => {
  const freed = Date.now() + 5000;
  expect(await writeWhileHeld(() => Date.now() < freed)).toBeUndefined();
  expect(contents()).toEqual({ 'statics.csv': 'new' });
});

test('an export whose name stays in use is kept under a free one', async () => {
  fs.writeFileSync(join(folder, 'statics-2.csv'), 'other');
  expect(await writeWhileHeld((target) => target === path)).toMatch(/Excel.*kept as .*statics-3\.csv/);
  expect(contents()).toEqual({ 'statics.csv': 'old', 'statics-2.csv': 'other', 'statics-3.csv': 'new' });
});

test('an export that cannot be renamed at all stays where the message says', async () => {
  const [, kept] = /kept as (.*\.partial)/.exec((await writeWhileHeld(() => true))!)!;
  expect(fs.readFileSync(kept, 'utf8')).toBe('new');
});

describe('of two files', () => {
  const writeBoth = (second: () => Promise<void>) =>
    writeTogether([path], [], () => writeWholeOutput(path, [], 'new').then(second)).catch(
      (error: Error) => error.message,
    );
  const other = () => join(folder, 'other.csv');

  test('neither is written if the second fails', async () => {
    expect(await writeBoth(() => Promise.reject(new Error('The disk is full.')))).toBe('The disk is full.');
    expect(contents()).toEqual({ 'statics.csv': 'old' });
  });

  test('both old ones stay if one is held open, and both new ones are kept', async () => {
    fs.writeFileSync(other(), 'old');
    vi.mocked(fs.renameSync).mockImplementation((from, to) => {
      if ([from, to].includes(other())) throw Object.assign(new Error('EBUSY'), { code: 'EBUSY' });
      real.renameSync(from, to);
    });
    const written = writeBoth(() => writeWholeOutput(other(), [], 'new'));
    await vi.runAllTimersAsync();
    expect(await written).toMatch(/Cannot write .*other.csv.*statics-2.csv and .*other-2.csv/);
    expect(contents()).toEqual({
      'statics.csv': 'old',
      'other.csv': 'old',
      'statics-2.csv': 'new',
      'other-2.csv': 'new',
    });
  });

  test('a new one never lies beside an old one', async () => {
    fs.writeFileSync(other(), 'old');
    const seen = new Set<string>();
    vi.mocked(fs.renameSync).mockImplementation((from, to) => {
      real.renameSync(from, to);
      seen.add(`${contents()['statics.csv']} ${contents()['other.csv']}`);
    });
    await writeBoth(() => writeWholeOutput(other(), [], 'new'));
    expect([...seen].filter((both) => /new/.test(both) && /old/.test(both))).toEqual([]);
    expect(contents()).toEqual({ 'statics.csv': 'new', 'other.csv': 'new' });
  });
});

test.skipIf(process.platform === 'win32')('the file is synced before its rename, and its folder after', async () => {
  const synced: string[] = [];
  vi.mocked(fs.fsyncSync).mockImplementation((descriptor) => {
    synced.push(`${fs.fstatSync(descriptor).isDirectory() ? 'folder' : 'file'} ${fs.readFileSync(path, 'utf8')}`);
  });
  await writeWholeOutput(path, [], 'new');
  expect(synced).toEqual(['file old', 'folder new']);
});
