// Moveout taken out of a gather, for the eye.
import { median } from '../base/numbers.ts';
import { allocateBlock, blockFrom, packBlock, rowPointer } from '../kernels/block.ts';
import { withHeap } from '../kernels/heap.ts';
import { muteAbove, muteTime, type StackMute } from '../moveout/mute.ts';
import { allocateSurface, kernelVelocitySampler, Moveout, setVelocities } from '../moveout/surface.ts';
import type { VelocityField } from '../moveout/velocity-field.ts';
import { resampleInto } from '../signal/resample.ts';
import type { TimeAxis } from '../signal/time-axis.ts';
import type { Geometry, Survey } from '../survey/survey.ts';
import type { Traces } from './gather.ts';

/** Each trace gets the velocities of its own bin, and the mute that stacks use. */
export function withoutNormalMoveout(
  { bins, offset }: Geometry,
  traces: Int32Array,
  { time, samples }: Traces,
  velocity: VelocityField,
  mute?: StackMute,
): Traces {
  return withHeap(() => {
    const block = blockFrom(samples, time.samples);
    const [moveout, surface] = [new Moveout(time, mute && Infinity), allocateSurface(time)];
    const velocitiesAt = kernelVelocitySampler(velocity, time);
    traces.forEach((trace, row) => {
      setVelocities(surface, velocitiesAt(bins.x[bins.ofTrace[trace]], bins.y[bins.ofTrace[trace]]));
      moveout.aim(surface, offset[trace]);
      if (mute) muteAbove(moveout.weights, (muteTime(mute, offset[trace]) - time.start) / time.interval);
      moveout.flatten(rowPointer(block, row), rowPointer(block, row));
    });
    return { time, samples: packBlock(block) };
  });
}

/** The share of the record by which its axis starts earlier, to keep in sight what is faster than the velocity. */
const HEADROOM = 0.15;

/** Statics also move first breaks above time zero, so read traces on this axis for linear moveout. */
export function withHeadroom({ start, interval, samples }: TimeAxis): TimeAxis {
  const added = Math.round(HEADROOM * samples);
  return { start: start - added * interval, interval, samples: samples + added };
}

/** Times less offset over a velocity in m/s. */
export function withoutLinearMoveout(
  survey: Survey,
  traces: Int32Array,
  { time: from, samples }: Traces,
  velocity: number,
): Traces {
  const time = { ...withHeadroom(survey.time), samples: survey.time.samples };
  const shifts = Array.from(traces, (trace) => -survey.offset[trace] / velocity);
  return withHeap(() => {
    const block = allocateBlock(traces.length, time.samples);
    resampleInto(block, time, blockFrom(samples, from.samples), { from, shifts });
    return { time, samples: packBlock(block) };
  });
}

/** The sample at which the energy just ahead most exceeds the mean of all before it. */
function onsetOf(trace: Float32Array): number {
  const energy = new Float64Array(trace.length + 1);
  trace.forEach((value, k) => (energy[k + 1] = energy[k] + value * value));
  const window = Math.ceil(trace.length / 50);
  // Keeps a silent start from making any ripple an onset.
  const floor = (1e-3 * energy[trace.length]) / trace.length;
  const rises = energy
    .slice(0, -window)
    .map((before, k) => (energy[k + window] - before) / (before / (k || 1) + floor));
  return rises.reduce((best, rise, k) => (k >= window && rise > rises[best] ? k : best), window);
}

/** A rough velocity of a gather's first arrivals, in m/s, to start linear moveout from. Its offsets must rise. */
export function firstArrivalVelocity(offsets: ArrayLike<number>, { time, samples }: Traces): number | undefined {
  const onsets = Array.from(offsets, (_, row) =>
    onsetOf(samples.subarray(row * time.samples, (row + 1) * time.samples)),
  );
  const half = onsets.length >> 1;
  const slownesses = onsets
    .slice(half)
    .map((onset, k) => ((onset - onsets[k]) * time.interval) / (offsets[k + half] - offsets[k]));
  const slowness = median(slownesses.filter(Number.isFinite));
  return slowness > 0 ? Number((1 / slowness).toPrecision(2)) : undefined;
}
