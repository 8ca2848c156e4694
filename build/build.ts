// Builds everything: dist/ for the command and the library, and out/ for the window. With --if-changed, it does
// nothing when no source has changed since the last build.
import { createHash } from 'node:crypto';
import { existsSync, globSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { required, ROOT, run, runTool } from './programs.ts';

const SOURCES = [
  '{core,cli,electron,renderer,build}/**/*.{ts,tsx,css,html,svg,json}',
  'resources/*',
  '*.config.ts',
  'package*.json',
];
const STAMP = join(ROOT, 'dist/.sources');
const PRODUCTS = [STAMP, join(ROOT, 'out/main/index.js'), join(ROOT, 'out/renderer/index.html')];

function hashOfSources(): string {
  const hash = createHash('sha256');
  for (const path of globSync(SOURCES, { cwd: ROOT }).sort()) hash.update(path).update(readFileSync(join(ROOT, path)));
  return hash.digest('hex');
}

const sources = hashOfSources();
const isCurrent = PRODUCTS.every(existsSync) && readFileSync(STAMP, 'utf8') === sources;

if (!isCurrent || !process.argv.includes('--if-changed')) {
  // Progress goes to stderr, since npm prints a prepare script's output among that of `npm pack --json`.
  console.error('Building EOMAP Workbench...');
  await required(run(process.execPath, ['build/kernels.ts']));
  const { bundle } = await import('./bundle.ts');
  await bundle(join(ROOT, 'dist'));
  await Promise.all([
    required(runTool('typescript', 'tsc', ['--project', 'build/tsconfig.library.json'])),
    required(runTool('electron-vite', 'electron-vite', ['build', '--logLevel', 'warn'])),
  ]);
  writeFileSync(STAMP, sources);
}
