import { defineConfig } from 'electron-vite';
import { cpSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Plugin } from 'vite';
import renderer from './vite.config.ts';

const source = (path: string): string => resolve(import.meta.dirname, path);

const copyKernels: Plugin = {
  name: 'copy-kernels',
  writeBundle: ({ dir }) => cpSync(source('core/kernels/wasm'), join(dir!, 'wasm'), { recursive: true }),
};

export default defineConfig({
  main: {
    plugins: [copyKernels],
    build: {
      rolldownOptions: {
        input: {
          index: source('electron/main.ts'),
          service: source('electron/service.ts'),
          worker: source('core/jobs/worker.ts'),
        },
        // Flat, since the core looks for worker.js and wasm/ beside whichever chunk it is in.
        output: { format: 'es', entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js' },
        preserveEntrySignatures: 'strict',
      },
    },
  },
  preload: {
    build: {
      // A sandboxed preload script must be one CommonJS file.
      externalizeDeps: false,
      rolldownOptions: { input: source('electron/preload.ts'), output: { format: 'cjs', entryFileNames: 'index.cjs' } },
    },
  },
  renderer: { ...renderer, build: { ...renderer.build, minify: true } },
});
