import { allocateBlock, rowPointer, type TraceBlock } from '../kernels/block.ts';
import { withHeap } from '../kernels/heap.ts';
import type { TimeAxis } from '../signal/time-axis.ts';
import { allocateSurface, Moveout, setVelocities } from './surface.ts';

export interface NmoOptions {
  readonly time: TimeAxis;
  /** Each row's distance from source to receiver, in metres. */
  readonly offsets: ArrayLike<number>;
  /** Rms velocity at each sample, as `velocityAt` gives it. */
  readonly velocities: ArrayLike<number>;
  /** The largest (t - t0) / t0 that is kept: 0.5 unless given, and Infinity for no mute. */
  readonly stretch?: number;
}

/** A new block with normal moveout taken out; `Moveout.bend` is the inverse. Call it inside `withHeap`. */
export function nmo(gather: TraceBlock, { time, offsets, velocities, stretch }: NmoOptions): TraceBlock {
  const flat = allocateBlock(gather.count, gather.samples);
  withHeap(() => {
    const moveout = new Moveout(time, stretch);
    const surface = allocateSurface(time);
    setVelocities(surface, velocities);
    for (let row = 0; row < gather.count; row++) {
      moveout.aim(surface, offsets[row]);
      moveout.flatten(rowPointer(flat, row), rowPointer(gather, row));
    }
  });
  return flat;
}
