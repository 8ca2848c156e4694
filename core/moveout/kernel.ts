import { kernelModule, type Pointer } from '../kernels/load.ts';

/** See assembly/moveout.ts for what each asks of its arguments. */
interface MoveoutKernel {
  aim(
    places: Pointer,
    weights: Pointer,
    slope: Pointer,
    curvature: Pointer,
    slownessSquared: Pointer,
    distance: number,
    offset: number,
    start: number,
    interval: number,
    samples: number,
    stretch: number,
  ): void;
  invert(
    inversePlaces: Pointer,
    inverseWeights: Pointer,
    places: Pointer,
    weights: Pointer,
    samples: number,
    marks: Pointer,
  ): void;
  readAt(
    output: Pointer,
    trace: Pointer,
    places: Pointer,
    weights: Pointer,
    samples: number,
    filters: Pointer,
    padded: Pointer,
  ): void;
  addToSums(
    sum: Pointer,
    energy: Pointer,
    fold: Pointer,
    trace: Pointer,
    slope: Pointer,
    curvature: Pointer,
    slownessSquared: Pointer,
    distance: number,
    offset: number,
    start: number,
    interval: number,
    samples: number,
    stretch: number,
  ): void;
  addProducts(
    cross: Pointer,
    ideal: Pointer,
    pairs: Pointer,
    sum: Pointer,
    energy: Pointer,
    fold: Pointer,
    samples: number,
  ): void;
  smooth(row: Pointer, samples: number, reach: number, padded: Pointer): void;
}

export const moveoutKernel = kernelModule<MoveoutKernel>('moveout');
