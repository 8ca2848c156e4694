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

/** Depth in metres of each sample, by vertical stretch with Dix's velocities. */
export function depthsOf(rms: ArrayLike<number>, axis: TimeAxis): Float64Array {
  let depth = 0;
  let reached = 0;
  return Float64Array.from(intervalVelocities(rms, axis), (velocity, k) => {
    const time = Math.max(0, axis.start + k * axis.interval);
    depth += (velocity / 2) * (time - reached);
    reached = time;
    return depth;
  });
}
