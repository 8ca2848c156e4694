import { MAX_PAGES, PAGE_BYTES, STATIC_PAGES } from './memory-layout.ts';

/** This thread's kernel memory. It is declared shared because growing a shared memory leaves earlier views valid. */
export const memory = new WebAssembly.Memory({ initial: STATIC_PAGES + 1, maximum: MAX_PAGES, shared: true });

const ALIGNMENT = 64;
let top = STATIC_PAGES * PAGE_BYTES;
let openScopes = 0;

/** Runs synchronous `work`, then frees what it allocated. Copy out (`slice`) whatever must outlive it. */
export function withHeap<Result>(work: () => Result): Result {
  const mark = top;
  openScopes++;
  try {
    return work();
  } finally {
    openScopes--;
    top = mark;
  }
}

interface ArrayType<View> {
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): View;
  readonly BYTES_PER_ELEMENT: number;
}

export type HeapArray = Float32Array | Float64Array | Int32Array | Uint8Array;

/** A zeroed array that kernels can address by its `byteOffset`. */
export function allocate<View extends HeapArray>(type: ArrayType<View>, length: number): View {
  if (openScopes === 0) throw new Error('Kernel memory is allocated inside withHeap only.');
  const start = top;
  const end = start + Math.ceil((length * type.BYTES_PER_ELEMENT) / ALIGNMENT) * ALIGNMENT;
  // The spare bytes let a vector load run just past the last array.
  const missing = end + ALIGNMENT - memory.buffer.byteLength;
  if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
  top = end;
  // Shared memory is filled an element at a time, so the widest elements are the fastest.
  new Float64Array(memory.buffer, start, (end - start) / 8).fill(0);
  return new type(memory.buffer, start, length);
}

export function copyToHeap<View extends HeapArray>(type: ArrayType<View>, values: ArrayLike<number>): View {
  const array = allocate(type, values.length);
  array.set(values);
  return array;
}
