import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { memory } from './heap.ts';

/** A byte offset into the kernel memory: the `byteOffset` of an array from `allocate`. */
export type Pointer = number;

/** Gives the exports of assembly/NAME.ts, compiled on first use. */
export function kernelModule<Exports>(name: string): () => Exports {
  let exports: Exports | undefined;
  return () => {
    if (!exports) {
      const bytes = readFileSync(join(dirname(fileURLToPath(import.meta.url)), 'wasm', `${name}.wasm`));
      exports = new WebAssembly.Instance(new WebAssembly.Module(bytes), { env: { memory } }).exports as Exports;
    }
    return exports;
  };
}
