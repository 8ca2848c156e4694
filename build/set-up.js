// `node build/set-up.js SCRIPT [WORDS]` installs and builds whatever is missing, then runs SCRIPT on the project's own
// Node. It is the first thing to run in a fresh clone, so it is plain JavaScript for Node 20 and imports no package.
import { spawn, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const shell = process.ppid;
const root = join(dirname(fileURLToPath(import.meta.url)), '..');
const modules = join(root, 'node_modules');
const node = join(modules, 'node', 'bin', process.platform === 'win32' ? 'node.exe' : 'node');

const manifestIn = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

function isInstalled() {
  const { dependencies, devDependencies } = manifestIn(root);
  const has = ([name, version]) =>
    existsSync(join(modules, name, 'package.json')) && manifestIn(join(modules, name)).version === version;
  return existsSync(node) && Object.entries({ ...dependencies, ...devDependencies }).every(has);
}

function fail(message) {
  console.error(message);
  process.exit(1);
}

function install() {
  console.error('Installing what EOMAP Workbench needs...');
  // `npm ci` would delete the Node that may be running this. Warnings of an old Node are hidden: it runs nothing more.
  const command = existsSync(node) ? 'npm install' : 'npm ci';
  const { status } = spawnSync(`${command} --include=dev --no-audit --no-fund --loglevel=error`, {
    cwd: root,
    stdio: 'inherit',
    shell: true,
  });
  if (status !== 0) fail(`"${command}" failed, as it says above. Mend that, and try again.`);
  if (!existsSync(node))
    fail('npm did not run the install script of the "node" package. Allow scripts, and try again.');
}

if (!isInstalled()) install();
process.env.PATH = [dirname(node), process.env.PATH].join(delimiter);
const options = { cwd: root, stdio: 'inherit' };
if (spawnSync(node, ['build/build.ts', '--if-changed'], options).status !== 0)
  fail('The build failed, as it says above.');

const child = spawn(node, process.argv.slice(2), options);
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => child.kill(signal));
// npm passes a signal only to the shell between it and this script, which dies without passing it on.
setInterval(() => process.ppid !== shell && child.kill(), 1000).unref();
child.on('exit', (code) => process.exit(code ?? 1));
