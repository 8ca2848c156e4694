// Installs the package outside the checkout and uses it as a new user would: from the tarball, or with --git from
// the last commit. It needs a POSIX system.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { mean } from '../core/base/numbers.ts';
import { readText } from '../core/formats/text/decode.ts';
import { parseStaticsTable } from '../core/formats/text/statics-table.ts';
import { ROOT } from './programs.ts';

const folder = mkdtempSync(join(tmpdir(), 'eomap-package-'));
const eomap = join(folder, 'node_modules/.bin/eomap');

/** The user's own Node and npm settings, without what `npm run` adds for this checkout. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)/.test(name)),
  ),
  PATH: process.env.PATH?.split(delimiter)
    .filter((entry) => !entry.includes('node_modules'))
    .join(delimiter),
  EOMAP_HOME: join(folder, 'home'),
};

function call(program: string, words: string[], cwd = folder): string {
  return execFileSync(program, words, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
}

function install(): void {
  const fromGit = process.argv.includes('--git');
  if (!fromGit) call('npm', ['pack', '--loglevel', 'warn', '--pack-destination', folder], ROOT);
  const source = fromGit ? `git+${pathToFileURL(ROOT).href}` : `./${readdirSync(folder)[0]}`;
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  call('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', source]);
}

function solve(): void {
  call(eomap, 'synth --preset raw --shots 16 --samples 201 --out line.sgy --truth true.csv'.split(' '));
  call(eomap, ['solve', 'line.sgy', '--datum', '400', '--out', 'found.csv', '--project', 'line.eomap']);
  const [truth, found] = ['true.csv', 'found.csv'].map((name) => parseStaticsTable(readText(join(folder, name))).rows);
  const error = mean(truth.map((row, station) => Math.abs(found[station].static - row.static)));
  assert.ok(error < 0.2 * mean(truth.map((row) => Math.abs(row.static))), `The statics are ${1000 * error} ms out.`);
}

async function serve(): Promise<void> {
  const server = spawn(eomap, ['serve', 'line.eomap'], { cwd: folder, env, stdio: ['ignore', 'pipe', 'inherit'] });
  const ended = once(server, 'exit');
  try {
    const [greeting] = await Promise.race([once(server.stdout, 'data'), ended]);
    const address = /http:\/\/127\.0\.0\.1:\S+/.exec(String(greeting))?.[0];
    assert.ok(address, 'The server printed no address.');
    const script = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(address)).text())?.[1];
    assert.ok(script, 'The page has no script.');
    assert.equal((await fetch(new URL(script, address))).status, 200);
  } finally {
    server.kill();
    await ended;
  }
}

function useLibrary(): void {
  const example = join(folder, 'node_modules/eomap-workbench/examples/solve.js');
  call(join(folder, 'node_modules/.bin/node'), [example, 'line.sgy']);
  assert.equal(statSync(join(folder, 'corrected.sgy')).size, statSync(join(folder, 'line.sgy')).size);
  // The last line fails the check if the declarations have decayed to `any`.
  const typed = `${readFileSync(example, 'utf8')}// @ts-expect-error\nawait survey.solve({ method: 'none such' });\n`;
  writeFileSync(join(folder, 'typed.ts'), typed);
  const types = ['--types', 'node', '--typeRoots', join(ROOT, 'node_modules/@types')];
  const compiler = [join(ROOT, 'node_modules/.bin/tsc'), '--noEmit', '--strict', '--module', 'nodenext', ...types];
  execFileSync(process.execPath, [...compiler, 'typed.ts'], { cwd: folder, stdio: 'inherit' });
}

try {
  for (const [name, step] of Object.entries({ install, solve, serve, 'use the library': useLibrary })) {
    await step();
    console.log(`ok: ${name}`);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
