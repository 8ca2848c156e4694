// Moveout taken out of a gather, for the eye.
import { median } from '../base/numbers.ts';
import { allocateBlock, blockFrom, packBlock, rowPointer } from '../kernels/block.ts';
import { withHeap } from '../kernels/heap.ts';
import { muteAbove, muteTime, type StackMute } from '../moveout/mute.ts';
import { allocateSurface, kernelVelocitySampler, Moveout, setVelocities } from '../moveout/surface.ts';
import type { VelocityField } from '../moveout/velocity-field.ts';
import { findOnsets } from '../near-surface/first-breaks/onsets.ts';
import { firstArrivalPeriod, probeTraces } from '../near-surface/first-breaks/period.ts';
import { meanCurve } from '../near-surface/refraction/branches.ts';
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

/**
 * The velocity of first arrivals over the longer offsets, in m/s, to start linear moveout from: by each trace's pick,
 * or without any by the onsets of a few hundred traces.
 */
export function firstArrivalVelocity(survey: Survey, picks?: Float32Array): number | undefined {
  const traces = probeTraces(survey);
  const times = picks
    ? Array.from(traces, (trace) => picks[trace])
    : findOnsets({ survey, traces, band: { period: firstArrivalPeriod(survey) } }).times;
  const picked = [...traces.keys()].filter((k) => Number.isFinite(times[k]));
  const curve = meanCurve(
    picked.map((k) => survey.offset[traces[k]]),
    picked.map((k) => times[k]),
  );
  const far = curve.slice(Math.floor(curve.length / 3));
  const slowness = median(
    far.flatMap((one, k) => far.slice(k + 1).map((other) => (other.time - one.time) / (other.offset - one.offset))),
  );
  return slowness > 0 ? Number((1 / slowness).toPrecision(2)) : undefined;
}
