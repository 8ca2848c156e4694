// Bundles the command, the worker and the library into one flat folder: the core looks for worker.js and wasm/
// beside whichever chunk it finds itself in.
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { ROOT } from './programs.ts';

const ENTRIES = { main: 'cli/main.ts', tasks: 'core/jobs/worker.ts', library: 'core/library.ts' };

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

export async function bundle(folder: string): Promise<void> {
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
      emptyOutDir: true,
      license: { fileName: 'LICENSES.md' },
      rolldownOptions: {
        input: ENTRIES,
        output: { entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js' },
      },
    },
  });
  cpSync(join(ROOT, 'core/kernels/wasm'), join(folder, 'wasm'), { recursive: true });
  for (const [name, lines] of Object.entries(STARTERS)) writeFileSync(join(folder, name), `${lines.join('\n')}\n`);
}
