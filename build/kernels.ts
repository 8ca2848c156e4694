// Compiles each file in core/kernels/assembly to a WebAssembly module of its own. Unchanged files are skipped.
import { mkdirSync, readdirSync, renameSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import asc from 'assemblyscript/asc';
import { MAX_PAGES, STATIC_PAGES, PAGE_BYTES } from '../core/kernels/memory-layout.ts';

const kernels = join(import.meta.dirname, '../core/kernels');
const sources = readdirSync(join(kernels, 'assembly')).filter((name) => name.endsWith('.ts'));
const modified = (path: string): number => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (sources.length >= STATIC_PAGES) throw new Error('Too many kernel modules: raise STATIC_PAGES.');
mkdirSync(join(kernels, 'wasm'), { recursive: true });

for (const [index, name] of sources.entries()) {
  const source = join(kernels, 'assembly', name);
  const target = join(kernels, 'wasm', `${basename(name, '.ts')}.wasm`);
  // A file added or removed changes the folder's time, and moves the others' static pages.
  const changed = Math.max(modified(source), modified(join(kernels, 'assembly')));
  if (modified(target) > changed) continue;
  const partial = `${target}.${process.pid}`;
  const { error } = await asc.main(
    [
      [source, '--outFile', partial, '-O3', '--noAssert', '--runtime', 'stub', '--use', 'abort='],
      ['--enable', 'simd,relaxed-simd,threads', '--importMemory', '--noExportMemory', '--sharedMemory'],
      ['--maximumMemory', `${MAX_PAGES}`, '--memoryBase', `${(index + 1) * PAGE_BYTES}`],
    ].flat(),
    { stderr: process.stderr },
  );
  if (error) {
    console.error(`${name}: ${error.message}`);
    process.exitCode = 1;
  } else renameSync(partial, target);
}
