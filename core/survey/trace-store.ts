import { sharedArray } from '../base/arrays.ts';
import { createFloatBuffer, readingFrom, writingTo, type FloatBuffer, type Move } from '../base/float-buffer.ts';
import type { Job } from '../base/job.ts';
import { allocateBlock, strideFor, type TraceBlock } from '../kernels/block.ts';
import type { TimeAxis } from '../signal/time-axis.ts';
import { groupByBin } from './gathers.ts';
import type { Geometry } from './survey.ts';

/** Working copies of traces for the length of a job, sorted by midpoint bin so that a tile reads long runs. */
export interface TraceStore {
  readonly time: TimeAxis;
  /** Each of the survey's traces' place in the store, or -1. */
  readonly slot: Int32Array;
  readonly backing: FloatBuffer;
}

const MEMORY_SHARE = 0.2;

export function createStore(job: Job, geometry: Geometry, traces: Int32Array, time: TimeAxis): TraceStore {
  const slot = sharedArray(Int32Array, geometry.traceCount).fill(-1);
  const { members } = groupByBin(geometry.bins, traces);
  for (let place = 0; place < members.length; place++) slot[members[place]] = place;
  return { time, slot, backing: createFloatBuffer(job, traces.length * strideFor(time.samples), MEMORY_SHARE) };
}

/** Moves each run of rows that are neighbours in the store too. */
function moveRuns({ slot }: TraceStore, traces: Int32Array, { data, stride }: TraceBlock, move: Move): void {
  for (let row = 0; row < traces.length;) {
    const first = slot[traces[row]];
    let count = 1;
    if (first >= 0) {
      while (row + count < traces.length && slot[traces[row + count]] === first + count) count++;
      move(data.subarray(row * stride, (row + count) * stride), first * stride);
    }
    row += count;
  }
}

export function writeStored(store: TraceStore, traces: Int32Array, block: TraceBlock): void {
  writingTo(store.backing, (write) => moveRuns(store, traces, block, write));
}

/** Reads traces into a new block; one that the store lacks is zeros. Call it inside `withHeap`. */
export function readStored(store: TraceStore, traces: Int32Array): TraceBlock {
  const block = allocateBlock(traces.length, store.time.samples);
  readingFrom(store.backing, (read) => moveRuns(store, traces, block, read));
  return block;
}
