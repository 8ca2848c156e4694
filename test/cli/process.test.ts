import { once } from 'node:events';
import { copyFileSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { referencePage } from '../../cli/reference-page.ts';
import { smallSurvey } from '../project/scene.ts';
import { MAIN, start } from '../support/command.ts';

const { newFolder, root } = await smallSurvey();
const env = { NODE_COMPILE_CACHE: join(root, 'compiled') };
const node = (...words: string[]) => start(process.execPath, words, env);
const preload = (code: string) => `--import=data:text/javascript,${encodeURIComponent(code)}`;

test('docs/reference/commands.md is current: "npm run docs" writes it', async () => {
  expect(readFileSync(new URL('../../docs/reference/commands.md', import.meta.url), 'utf8')).toBe(
    await referencePage(),
  );
});

test('statics of a plain file are solved in workers, without loading SQLite', async () => {
  const { folder, surveyPath } = newFolder();
  const forbid = preload(`import { registerHooks } from 'node:module';
    registerHooks({ resolve(name, context, next) { if (/sqlite/.test(name)) throw new Error(name); return next(name, context); } });`);
  const out = join(folder, 'statics.csv');
  const run = await node(
    forbid,
    MAIN,
    'statics',
    surveyPath,
    '--method',
    'eomap',
    '--threads',
    '1',
    '--out',
    out,
    '--json',
  ).ended;
  expect(run).toMatchObject({ code: 0, stderr: '' });
  expect(JSON.parse(run.stdout)).toMatchObject({ files: [out], warnings: [], verdict: { supported: true } });
});

test('bad input and bad usage have their own exit codes, and no stack', async () => {
  const missing = await node(MAIN, 'project', 'list', join(root, 'absent.eomap')).ended;
  expect(missing).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(/^eomap: Cannot read .*absent\.eomap: .*\n$/),
  });
  const mistyped = await node(MAIN, 'project', 'edit', 'a.eomap', '--static', '4ms').ended;
  expect(mistyped).toMatchObject({ code: 2, stderr: expect.stringMatching(/--static <ms>.*plain number/) });
});

describe.skipIf(process.platform === 'win32')('signals', () => {
  test('Ctrl-C cancels the work, and leaves no output', async () => {
    const { folder, surveyPath } = newFolder();
    const whenListening = preload(
      `process.on('newListener', (name) => name === 'SIGHUP' && process.kill(process.pid, 'SIGINT'));`,
    );
    const out = join(folder, 'statics.csv');
    const run = await node(whenListening, MAIN, 'statics', surveyPath, '--threads', '1', '--out', out).ended;
    expect(run).toMatchObject({ code: 130, stderr: 'eomap: Cancelled.\n' });
    expect(existsSync(out)).toBe(false);
  });

  /** The launcher on a Node that seems too old, beside a command that waits, and exits with 7 on SIGTERM. */
  async function launch() {
    const { folder } = newFolder();
    for (const name of ['cli', 'dist', 'node_modules/node/bin']) mkdirSync(join(folder, name), { recursive: true });
    copyFileSync(new URL('eomap.js', pathToFileURL(MAIN)), join(folder, 'cli', 'eomap.js'));
    symlinkSync(process.execPath, join(folder, 'node_modules/node/bin/node'));
    writeFileSync(join(folder, 'node_modules/node/package.json'), '{}');
    writeFileSync(join(folder, 'package.json'), '{"type":"module"}');
    const waiting = `process.on('SIGTERM', () => process.exit(7)); setTimeout(() => console.log('outlived'), 60_000);
      console.log(JSON.stringify([process.ppid, process.argv.slice(2)]));`;
    writeFileSync(join(folder, 'dist', 'cli.js'), waiting);
    const old = preload(`Object.defineProperty(process.versions, 'napi', { value: '9' });`);
    const run = node(old, join(folder, 'cli', 'eomap.js'), 'two words', '$HOME');
    await once(run.child.stdout, 'data');
    expect(JSON.parse(run.printed.stdout)).toEqual([run.child.pid, ['two words', '$HOME']]);
    return run;
  }

  test('the launcher passes on a signal, and the exit code', async () => {
    const { child, ended } = await launch();
    child.kill('SIGTERM');
    expect((await ended).code).toBe(7);
  });

  test('killing the launcher kills the command', async () => {
    const { child, ended } = await launch();
    child.kill('SIGKILL');
    // Its output closes only when the command has ended too.
    expect((await ended).stdout).not.toContain('outlived');
  });
});
