import { sharedArray } from '../../base/arrays.ts';
import { createFloatBuffer, readingFrom, writingTo, type FloatBuffer, type Move } from '../../base/float-buffer.ts';
import type { Job } from '../../base/job.ts';
import { allocateBlock, strideFor, type TraceBlock } from '../../kernels/block.ts';
import { narrow, widen } from '../../signal/narrow.ts';
import type { TimeAxis } from '../../signal/time-axis.ts';
import { groupByBin } from '../gathers.ts';
import type { Geometry } from '../survey.ts';

/** Working copies of traces for the length of a job, sorted by midpoint bin so that a tile reads long runs. */
export interface TraceStore {
  readonly time: TimeAxis;
  /** Each of the survey's traces' place in the store, or -1. */
  readonly slot: Int32Array;
  readonly backing: FloatBuffer;
  /** True if samples are kept in 16 bits. */
  readonly isNarrow: boolean;
}

const MEMORY_SHARE = 0.2;

export function createStore(
  job: Job,
  geometry: Geometry,
  traces: Int32Array,
  time: TimeAxis,
  isNarrow = false,
): TraceStore {
  const slot = sharedArray(Int32Array, geometry.traceCount).fill(-1);
  const { members } = groupByBin(geometry.bins, traces);
  for (let place = 0; place < members.length; place++) slot[members[place]] = place;
  const floats = (traces.length * strideFor(time.samples)) / (isNarrow ? 2 : 1);
  return { time, slot, isNarrow, backing: createFloatBuffer(job, floats, MEMORY_SHARE) };
}

/** Moves each run of rows that are neighbours in the store too. */
function moveRuns({ slot }: TraceStore, traces: Int32Array, data: Float32Array, move: Move): void {
  const stride = data.length / traces.length;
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

/** A narrow store leaves the block garbled. */
export function writeStored(store: TraceStore, traces: Int32Array, block: TraceBlock): void {
  const data = store.isNarrow ? narrow(block.data) : block.data;
  writingTo(store.backing, (write) => moveRuns(store, traces, data, write));
}

/** Reads traces into a new block; one that the store lacks is zeros. Call it inside `withHeap`. */
export function readStored(store: TraceStore, traces: Int32Array): TraceBlock {
  const block = allocateBlock(traces.length, store.time.samples);
  const fill = (data: Float32Array): void => readingFrom(store.backing, (read) => moveRuns(store, traces, data, read));
  if (store.isNarrow) widen(block.data, fill);
  else fill(block.data);
  return block;
}
