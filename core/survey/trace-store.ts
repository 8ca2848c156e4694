import { closeSync, openSync, readSync, writeSync } from 'node:fs';
import { groupBy, sharedArray } from '../base/arrays.ts';
import { explainFileError } from '../base/errors.ts';
import type { Job } from '../base/job.ts';
import { allocateBlock, strideFor, type TraceBlock } from '../kernels/block.ts';
import type { TimeAxis } from '../signal/time-axis.ts';
import type { Geometry } from './survey.ts';

/** Working copies of traces for the length of a job, sorted by midpoint bin so that a tile reads long runs. */
export interface TraceStore {
  readonly time: TimeAxis;
  /** Each of the survey's traces' place in the store, or -1. */
  readonly slot: Int32Array;
  /** Shared memory where there is room, and otherwise the path of a scratch file. */
  readonly backing: Float32Array | string;
}

/** The share of the memory bound that a store may take. */
const MEMORY_SHARE = 0.2;

export function createStore(job: Job, geometry: Geometry, traces: Int32Array, time: TimeAxis): TraceStore {
  const { bins } = geometry;
  const slot = sharedArray(Int32Array, geometry.traceCount).fill(-1);
  groupBy(traces, bins.ofTrace, bins.rows * bins.columns).members.forEach((trace, place) => (slot[trace] = place));
  const floats = traces.length * strideFor(time.samples);
  const fits = 4 * floats <= MEMORY_SHARE * job.memoryBytes;
  return { time, slot, backing: fits ? sharedArray(Float32Array, floats) : job.scratchFile(4 * floats) };
}

/** Calls `move` for each run of rows that are neighbours in the store too, with the run's place in floats. */
function forEachRun(
  store: TraceStore,
  traces: Int32Array,
  block: TraceBlock,
  move: (rows: Float32Array, place: number) => void,
): void {
  for (let row = 0; row < traces.length;) {
    const first = store.slot[traces[row]];
    let count = 1;
    while (first >= 0 && row + count < traces.length && store.slot[traces[row + count]] === first + count) count++;
    if (first >= 0) move(block.data.subarray(row * block.stride, (row + count) * block.stride), first * block.stride);
    row += count;
  }
}

function withFile(path: string, action: 'read' | 'write', use: (descriptor: number) => void): void {
  const descriptor = openSync(path, action === 'read' ? 'r' : 'r+');
  try {
    use(descriptor);
  } catch (error) {
    throw explainFileError(error, action, `the scratch file ${path}`);
  } finally {
    closeSync(descriptor);
  }
}

export function writeStored(store: TraceStore, traces: Int32Array, block: TraceBlock): void {
  const { backing } = store;
  if (typeof backing !== 'string') return forEachRun(store, traces, block, (rows, place) => backing.set(rows, place));
  withFile(backing, 'write', (descriptor) =>
    forEachRun(store, traces, block, (rows, place) => {
      // A nearly full disk takes part of a write without an error.
      for (let done = 0; done < rows.byteLength;) {
        done += writeSync(descriptor, rows, done, rows.byteLength - done, 4 * place + done);
      }
    }),
  );
}

/** Reads traces into a new block; one that the store lacks is zeros. Call it inside `withHeap`. */
export function readStored(store: TraceStore, traces: Int32Array): TraceBlock {
  const { backing } = store;
  const block = allocateBlock(traces.length, store.time.samples);
  if (typeof backing === 'string') {
    withFile(backing, 'read', (descriptor) =>
      forEachRun(store, traces, block, (rows, place) => readSync(descriptor, rows, 0, rows.byteLength, 4 * place)),
    );
  } else forEachRun(store, traces, block, (rows, place) => rows.set(backing.subarray(place, place + rows.length)));
  return block;
}
