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

function move(gather: TraceBlock, options: NmoOptions, direction: 'flatten' | 'bend'): TraceBlock {
  const moved = allocateBlock(gather.count, gather.samples);
  withHeap(() => {
    const moveout = new Moveout(options.time, options.stretch);
    const surface = allocateSurface(options.time);
    setVelocities(surface, options.velocities);
    for (let row = 0; row < gather.count; row++) {
      moveout.aim(surface, options.offsets[row]);
      moveout[direction](rowPointer(moved, row), rowPointer(gather, row));
    }
  });
  return moved;
}

/** A new block with normal moveout taken out. Call it inside `withHeap`. */
export function nmo(gather: TraceBlock, options: NmoOptions): TraceBlock {
  return move(gather, options, 'flatten');
}

/** A new block with normal moveout put back, under the same mute. Call it inside `withHeap`. */
export function inverseNmo(gather: TraceBlock, options: NmoOptions): TraceBlock {
  return move(gather, options, 'bend');
}
