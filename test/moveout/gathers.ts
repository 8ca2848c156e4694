import { createRandom } from '../../core/base/random.ts';
import { blockFrom } from '../../core/kernels/block.ts';
import { ricker } from '../../core/modelling/wavelet.ts';
import type { TimeAxis } from '../../core/signal/time-axis.ts';

/** A block with exact Ricker wavelets at each row's times, and white noise of the given rms. Needs `withHeap`. */
export function blockOfEvents(time: TimeAxis, timesOfRows: readonly number[][], hertz = 30, noise = 0, seed = 1) {
  const random = createRandom(seed);
  const packed = new Float32Array(timesOfRows.length * time.samples);
  timesOfRows.forEach((times, row) => {
    for (let k = 0; k < time.samples; k++) {
      const signal = times.reduce((total, at) => total + ricker(hertz * (time.start + k * time.interval - at)), 0);
      packed[row * time.samples + k] = signal + noise * random.normal();
    }
  });
  return blockFrom(packed, time.samples);
}

/** The times of hyperbolic events, each given as [t0, velocity], at every offset. */
export function hyperbolas(offsets: readonly number[], events: readonly (readonly number[])[]) {
  return offsets.map((offset) => events.map(([t0, velocity]) => Math.hypot(t0, offset / velocity)));
}

export function largestDifference(a: ArrayLike<number>, b: ArrayLike<number>) {
  return Math.max(...Array.from(a, (value, k) => Math.abs(value - b[k])));
}
