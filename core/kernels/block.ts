import { allocate } from './heap.ts';

/** Traces of one length in kernel memory, a row each. Rows are padded with zeros to whole groups of four vectors. */
export interface TraceBlock {
  readonly count: number;
  readonly samples: number;
  /** Floats from one row to the next; a multiple of 16. */
  readonly stride: number;
  readonly data: Float32Array;
}

export function strideFor(samples: number): number {
  return Math.ceil(samples / 16) * 16;
}

/** A zeroed block, alive until the enclosing `withHeap` ends. */
export function allocateBlock(count: number, samples: number): TraceBlock {
  const stride = strideFor(samples);
  return { count, samples, stride, data: allocate(Float32Array, count * stride) };
}

export function rowOf(block: TraceBlock, row: number): Float32Array {
  return block.data.subarray(row * block.stride, row * block.stride + block.samples);
}

/** A view of `count` rows from `first`, sharing the block's memory. */
export function rowsOf(block: TraceBlock, first: number, count: number): TraceBlock {
  return { ...block, count, data: block.data.subarray(first * block.stride, (first + count) * block.stride) };
}

/** A new block with the same samples. */
export function copyBlock(block: TraceBlock): TraceBlock {
  const copy = allocateBlock(block.count, block.samples);
  copy.data.set(block.data);
  return copy;
}

/** Copies rows that lie end to end into a new block. */
export function blockFrom(packed: Float32Array, samples: number): TraceBlock {
  const block = allocateBlock(packed.length / samples, samples);
  for (let row = 0; row < block.count; row++) {
    block.data.set(packed.subarray(row * samples, (row + 1) * samples), row * block.stride);
  }
  return block;
}

/** Copies a block out of kernel memory, with its rows end to end. */
export function packBlock(block: TraceBlock): Float32Array {
  const packed = new Float32Array(block.count * block.samples);
  for (let row = 0; row < block.count; row++) packed.set(rowOf(block, row), row * block.samples);
  return packed;
}

/** Where a row starts, for a kernel. */
export function rowPointer(block: TraceBlock, row: number): number {
  return block.data.byteOffset + 4 * row * block.stride;
}

/** Zeroes what a kernel wrote past the end of a row. */
export function clearPadding(block: TraceBlock, row: number): void {
  const end = (row + 1) * block.stride;
  for (let at = row * block.stride + block.samples; at < end; at++) block.data[at] = 0;
}
