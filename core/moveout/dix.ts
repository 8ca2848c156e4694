import type { TimeAxis } from '../signal/time-axis.ts';

/** Rms velocities that fall too fast have no real interval velocity; they get this share of the rms velocity. */
const SLOWEST_SHARE = 0.3;

/** Dix's equation. Entry k is the velocity between samples k - 1 and k; the first, between time zero and the start. */
export function intervalVelocities(rms: ArrayLike<number>, axis: TimeAxis): Float32Array {
  return Float32Array.from(rms, (velocity, k) => {
    const time = axis.start + k * axis.interval;
    const before = Math.max(0, time - axis.interval);
    if (k === 0 || time <= 0) return velocity;
    const squared = (velocity ** 2 * time - rms[k - 1] ** 2 * before) / (time - before);
    return Math.sqrt(Math.max(squared, (SLOWEST_SHARE * velocity) ** 2));
  });
}

/** The integral of `valueAt(k)` over two-way time, from time zero to each sample. */
function integrate(axis: TimeAxis, valueAt: (k: number) => number): Float64Array {
  let total = 0;
  let reached = 0;
  return Float64Array.from({ length: axis.samples }, (_, k) => {
    const time = Math.max(0, axis.start + k * axis.interval);
    total += valueAt(k) * (time - reached);
    reached = time;
    return total;
  });
}

/** Undoes `intervalVelocities`. */
export function rmsVelocities(interval: ArrayLike<number>, axis: TimeAxis): Float32Array {
  return Float32Array.from(
    integrate(axis, (k) => interval[k] ** 2),
    (total, k) => (total > 0 ? Math.sqrt(total / (axis.start + k * axis.interval)) : interval[k]),
  );
}

/** Depth in metres of each sample, by vertical stretch with Dix's velocities. */
export function depthsOf(rms: ArrayLike<number>, axis: TimeAxis): Float64Array {
  const interval = intervalVelocities(rms, axis);
  return integrate(axis, (k) => interval[k] / 2);
}
