// Plain loops that do what core/kernels/assembly/moveout.ts does.
import type { TimeAxis } from '../../core/signal/time-axis.ts';

export interface PlainSurface {
  slope: ArrayLike<number>;
  curvature: ArrayLike<number>;
  slownessSquared: ArrayLike<number>;
}

/** The time at which a trace is read for one output sample, and the zero-offset time at that trace's midpoint. */
function plainTimes(surface: PlainSurface, time: TimeAxis, sample: number, offset: number, distance: number) {
  const plane = Math.max(0, time.start + sample * time.interval + surface.slope[sample] * distance);
  const near = plane * plane + surface.curvature[sample] * distance * distance;
  return { near: Math.sqrt(near), far: Math.sqrt(near + surface.slownessSquared[sample] * offset * offset) };
}

/** Moveout correction of one trace, with the eight-point filters of `sincTable(0.5, 4)`. */
export function plainFlatten(
  trace: Float32Array,
  surface: PlainSurface,
  time: TimeAxis,
  { offset, distance, stretch }: { offset: number; distance: number; stretch: number },
  filters: Float32Array,
) {
  const flat = new Float32Array(trace.length);
  for (let sample = 0; sample < trace.length; sample++) {
    const { near, far } = plainTimes(surface, time, sample, offset, distance);
    const place = (far - time.start) / time.interval;
    const mute = Math.min(1, (1 + stretch - far / near) / (0.2 * stretch));
    if (!(mute > 0 && place >= -0.01 && place <= trace.length - 0.99)) continue;
    const phases = Math.round(256 * Math.min(trace.length - 1, Math.max(0, place)));
    let total = 0;
    for (let tap = 0; tap < 8; tap++) {
      const from = (phases >> 8) - 3 + tap;
      if (from >= 0 && from < trace.length) total += trace[from] * filters[8 * (phases & 255) + tap];
    }
    flat[sample] = mute * total;
  }
  return flat;
}

/** The mute at each recorded sample: that of the deepest zero-offset time which is read from there. */
export function plainRecordedMute(places: Float32Array, weights: Float32Array) {
  return places.map((_, sample) => {
    const above = places.subarray(0, -1).findLastIndex((place) => place <= sample);
    const share = (sample - places[above]) / (places[above + 1] - places[above]);
    return share >= 0 && share <= 1.01 ? weights[above] + share * (weights[above + 1] - weights[above]) : 0;
  });
}

export function plainSums(
  traces: readonly Float32Array[],
  surface: PlainSurface,
  time: TimeAxis,
  { offsets, distances, stretch }: { offsets: ArrayLike<number>; distances: ArrayLike<number>; stretch: number },
) {
  const [sum, energy, fold] = [0, 1, 2].map(() => new Float32Array(time.samples));
  traces.forEach((trace, row) => {
    for (let sample = 0; sample < time.samples; sample++) {
      const { near, far } = plainTimes(surface, time, sample, offsets[row], distances[row]);
      const place = (far - time.start) / time.interval;
      if (!(far < (1 + stretch) * near && place >= 0 && place < time.samples - 1)) continue;
      const below = Math.floor(place);
      const value = trace[below] + (place - below) * (trace[below + 1] - trace[below]);
      sum[sample] += value;
      energy[sample] += value * value;
      fold[sample]++;
    }
  });
  return { sum, energy, fold };
}

export function plainSmooth(values: ArrayLike<number>, reach: number) {
  return Float32Array.from(values, (_, sample) => {
    let total = 0;
    for (let lag = -reach; lag <= reach; lag++) total += (reach + 1 - Math.abs(lag)) * (values[sample + lag] ?? 0);
    return total / (reach + 1) ** 2;
  });
}
