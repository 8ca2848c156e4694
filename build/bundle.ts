// Bundles the command, the worker and the library into one flat folder: the core looks for worker.js and wasm/
// beside whichever chunk it finds itself in.
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build, type BuildOptions } from 'vite';
import { ROOT } from './programs.ts';

const ENTRIES = { main: 'cli/main.ts', library: 'core/library.ts' };
/** Bundled apart, into one file: a worker loads every task, and Node takes about 2 ms over each module. */
const WORKER_ENTRY = { tasks: 'core/jobs/worker.ts' };

/** One finds its binary, and the other its thread's script, beside its own files. */
const LEFT_OUTSIDE = ['better-sqlite3', 'piscina'];

// The compile cache serves only what is loaded after it is on, so each thread starts in a file that loads the rest.
// Workers are stopped without notice, so they save their cache at once.
const STARTERS = {
  'cli.js': [
    "import { enableCompileCache } from 'node:module';",
    'enableCompileCache();',
    "await import('./main.js');",
  ],
  'worker.js': [
    "import { enableCompileCache, flushCompileCache } from 'node:module';",
    'enableCompileCache();',
    "export default (await import('./tasks.js')).default;",
    'flushCompileCache();',
  ],
};

async function bundleEntries(folder: string, input: Record<string, string>, options: BuildOptions): Promise<void> {
  await build({
    root: ROOT,
    configFile: false,
    logLevel: 'warn',
    ssr: { noExternal: true, external: LEFT_OUTSIDE },
    build: {
      ssr: true,
      // The oldest Node on which the launcher does not hand over to the project's own.
      target: 'node22.14',
      outDir: folder,
      rolldownOptions: { input, output: { entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js' } },
      ...options,
    },
  });
}

export async function bundle(folder: string): Promise<void> {
  await bundleEntries(folder, ENTRIES, { emptyOutDir: true, license: { fileName: 'LICENSES.md' } });
  await bundleEntries(folder, WORKER_ENTRY, { emptyOutDir: false });
  cpSync(join(ROOT, 'core/kernels/wasm'), join(folder, 'wasm'), { recursive: true });
  for (const [name, lines] of Object.entries(STARTERS)) writeFileSync(join(folder, name), `${lines.join('\n')}\n`);
}
