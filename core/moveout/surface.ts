import { clamp } from '../base/numbers.ts';
import { allocateBlock, rowOf, rowPointer, strideFor } from '../kernels/block.ts';
import { allocate, copyToHeap } from '../kernels/heap.ts';
import type { Pointer } from '../kernels/load.ts';
import { signalKernel } from '../signal/kernel.ts';
import { sincTable } from '../signal/sinc-table.ts';
import type { TimeAxis } from '../signal/time-axis.ts';
import { moveoutKernel } from './kernel.ts';
import { sampleFunction, weightsAt, type VelocityField } from './velocity-field.ts';

/**
 * A traveltime surface for each zero-offset time t0, as rows in kernel memory. At a midpoint `distance` away,
 *
 *     t^2 = (t0 + slope distance)^2 + curvature distance^2 + slownessSquared offset^2.
 *
 * This is the common reflection surface; at distance zero it is the NMO hyperbola.
 */
export interface Surface {
  readonly slope: Float32Array;
  readonly curvature: Float32Array;
  readonly slownessSquared: Float32Array;
}

export const SURFACE_TERMS = ['slope', 'curvature', 'slownessSquared'] as const;

/** A zeroed row of kernel memory, padded like a block's. */
export function allocateRow(samples: number): Float32Array {
  return allocate(Float32Array, strideFor(samples)).subarray(0, samples);
}

export function allocateSurface({ samples }: TimeAxis): Surface {
  return { slope: allocateRow(samples), curvature: allocateRow(samples), slownessSquared: allocateRow(samples) };
}

export function setVelocities({ slownessSquared }: Surface, velocities: ArrayLike<number>): void {
  for (let k = 0; k < slownessSquared.length; k++) slownessSquared[k] = 1 / (velocities[k] * velocities[k]);
}

/**
 * Like `velocitySampler`, but quick enough to call for every trace. Make it inside `withHeap`. Each call overwrites the
 * result of the last.
 */
export function kernelVelocitySampler(field: VelocityField, time: TimeAxis): (x: number, y: number) => Float32Array {
  const functions = allocateBlock(field.length, time.samples);
  const velocities = allocateRow(time.samples);
  return (x, y) => {
    velocities.fill(0);
    for (const { index, weight } of weightsAt(field, x, y)) {
      if (functions.data[index * functions.stride] === 0)
        rowOf(functions, index).set(sampleFunction(field[index], time));
      signalKernel().addScaled(velocities.byteOffset, rowPointer(functions, index), weight, functions.stride);
    }
    return velocities;
  };
}

/** The largest (t - t0) / t0 that is kept, unless the user says otherwise. */
export const DEFAULT_STRETCH = 0.5;

/** Keeps a stretch limit of zero or infinity within what the kernels can compute with. */
export function finiteStretch(stretch: number): number {
  return clamp(stretch, 1e-3, 1e6);
}

/** Flattens traces along a surface, and bends them back. Make it inside `withHeap`; aim it, then use it. */
export class Moveout {
  /** The mute at each zero-offset time, after `aim`. */
  readonly weights: Float32Array;
  /** Where each zero-offset sample is read from, in samples, after `aim`. */
  readonly places: Float32Array;
  readonly #recordedWeights: Pointer;
  readonly #recordedPlaces: Pointer;
  readonly #filters = copyToHeap(Float32Array, sincTable(0.5, 4).values).byteOffset;
  readonly #padded: Pointer;
  readonly #marks: Pointer;
  readonly #kernel = moveoutKernel();
  readonly #time: TimeAxis;
  readonly #stretch: number;

  constructor(time: TimeAxis, stretch = DEFAULT_STRETCH) {
    this.#time = time;
    this.#stretch = finiteStretch(stretch);
    this.weights = allocateRow(time.samples);
    this.places = allocateRow(time.samples);
    this.#recordedWeights = allocateRow(time.samples).byteOffset;
    this.#recordedPlaces = allocateRow(time.samples).byteOffset;
    this.#padded = allocateRow(time.samples + 16).byteOffset;
    this.#marks = allocateRow(time.samples + 1).byteOffset;
  }

  aim({ slope, curvature, slownessSquared }: Surface, offset: number, distance = 0): void {
    const { start, interval, samples } = this.#time;
    this.#kernel.aim(
      this.places.byteOffset,
      this.weights.byteOffset,
      slope.byteOffset,
      curvature.byteOffset,
      slownessSquared.byteOffset,
      distance,
      offset,
      start,
      interval,
      samples,
      this.#stretch,
    );
  }

  /** From recorded time to zero-offset time, muted. The output may be the input. */
  flatten(output: Pointer, trace: Pointer): void {
    this.#read(output, trace, this.places.byteOffset, this.weights.byteOffset);
  }

  /** From zero-offset time to recorded time, muted. The output may be the input. */
  bend(output: Pointer, flat: Pointer): void {
    const { places, weights } = this;
    const { samples } = this.#time;
    this.#kernel.invert(
      this.#recordedPlaces,
      this.#recordedWeights,
      places.byteOffset,
      weights.byteOffset,
      samples,
      this.#marks,
    );
    this.#read(output, flat, this.#recordedPlaces, this.#recordedWeights);
  }

  /** Gives a recorded trace, in place, the mute of the last `bend`. */
  muteRecorded(trace: Pointer): void {
    signalKernel().multiply(trace, trace, this.#recordedWeights, strideFor(this.#time.samples));
  }

  #read(output: Pointer, trace: Pointer, places: Pointer, weights: Pointer): void {
    this.#kernel.readAt(output, trace, places, weights, this.#time.samples, this.#filters, this.#padded);
  }
}
