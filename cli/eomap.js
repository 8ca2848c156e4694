#!/usr/bin/env node
// Runs the built command. SQLite's binding needs Node-API 10, so an older Node hands over to the `node` dependency.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const LEAST_NODE_API = 10;
const built = new URL('../dist/cli.js', import.meta.url);

function fail(message) {
  console.error(`eomap: ${message}`);
  process.exit(1);
}

function bundledNode() {
  try {
    const folder = dirname(createRequire(import.meta.url).resolve('node/package.json'));
    return ['node.exe', 'node'].map((name) => join(folder, 'bin', name)).find(existsSync);
  } catch {
    return undefined;
  }
}

function handOver() {
  const node = process.env.EOMAP_LAUNCHED ? undefined : bundledNode();
  if (!node)
    fail(`Node ${process.versions.node} is too old. Install Node 24, or reinstall eomap with scripts allowed.`);
  const child = spawn(node, [fileURLToPath(import.meta.url), ...process.argv.slice(2)], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
    env: { ...process.env, EOMAP_LAUNCHED: '1' },
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => child.kill(signal));
  child.on('error', (error) => fail(`Cannot start ${node}: ${error.message}`));
  child.on('exit', (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));
}

/** A kill cannot be passed on, but it closes the channel to the launcher. */
function dieWithLauncher() {
  const die = () => process.kill(process.pid, 'SIGKILL');
  if (!process.connected) die();
  process.on('disconnect', die);
  process.channel.unref();
}

if (!existsSync(built)) fail('the command is not built yet. Run "npm run build".');
if (Number(process.versions.napi) < LEAST_NODE_API) {
  handOver();
} else {
  if (process.env.EOMAP_LAUNCHED) dieWithLauncher();
  delete process.env.EOMAP_LAUNCHED;
  await import(built.href);
}
