import { groupBy, indexRange, membersOf, type Groups } from '../base/arrays.ts';
import { InputError } from '../base/errors.ts';
import { defineTask, spans, type Job } from '../base/job.ts';
import { allocateBlock, packBlock, rowOf, rowPointer, type TraceBlock } from '../kernels/block.ts';
import { withHeap } from '../kernels/heap.ts';
import { applyAgc } from '../signal/gain.ts';
import { signalKernel } from '../signal/kernel.ts';
import type { TimeAxis } from '../signal/time-axis.ts';
import type { Bins, Geometry, Side } from '../survey/survey.ts';
import { readSource, type TraceSource } from '../survey/traces/trace-source.ts';
import { binGathers } from './bin-gathers.ts';
import { muteAbove, muteTime, type StackMute } from './mute.ts';
import { allocateSurface, kernelVelocitySampler, Moveout, setVelocities } from './surface.ts';
import type { VelocityField } from './velocity-field.ts';

export type StackKind = 'cmp' | Side;

export interface StackOptions {
  readonly by: StackKind;
  readonly velocity: VelocityField;
  /** The bins or stations to stack, in the order wanted; all of them unless given. See `lineOfBins`. */
  readonly keys?: Int32Array;
  /** The largest (t - t0) / t0 that is kept; 0.5 unless given. */
  readonly stretch?: number;
  /** Takes the place of the stretch mute, unless `stretch` is given too. */
  readonly mute?: StackMute;
  /** Seconds of automatic gain control before NMO; none unless given. */
  readonly agc?: number;
  /** Vp / Vs for converted waves, whose `cmp` stack is by conversion point. */
  readonly gamma?: number;
}

/** A stacked trace per key. Each sample is the mean of the traces that are not muted there. */
export interface Stack {
  readonly time: TimeAxis;
  readonly keys: Int32Array;
  readonly fold: Int32Array;
  /** The traces, end to end. */
  readonly samples: Float32Array;
}

/** The bins of one row (an inline, or a whole 2D line) or one column (a crossline), counted from 0. */
export function lineOfBins({ columns, rows }: Bins, kind: 'inline' | 'crossline', index: number): Int32Array {
  const lines = kind === 'inline' ? rows : columns;
  if (!(index >= 0 && index < lines)) {
    throw new InputError(`There is no ${kind} ${index + 1}: the survey has ${kind}s 1 to ${lines}.`);
  }
  return kind === 'inline'
    ? indexRange(index * columns, columns)
    : indexRange(0, rows).map((row) => row * columns + index);
}

/** The map position of every bin or station. */
export function stackPlaces(geometry: Geometry, by: StackKind): { x: Float64Array; y: Float64Array } {
  return by === 'cmp' ? geometry.bins : geometry.stations[by];
}

/** Samples read at a time, and in one task. */
const BATCH_SAMPLES = 2 ** 18;
const TILE_SAMPLES = 2 ** 21;

interface StackTile extends StackOptions {
  readonly source: TraceSource;
  readonly gathers: Groups;
  readonly keys: Int32Array;
}

/** Divides a sum of muted traces by the sum of their mutes. Below one trace, it fades with the mute. */
export function divideByFold(sum: Float32Array, fold: Float32Array): void {
  for (let k = 0; k < sum.length; k++) if (fold[k] > 1) sum[k] /= fold[k];
}

function stackTile({ source, gathers, keys, by, velocity, stretch, mute, agc }: StackTile): TraceBlock {
  const { survey, time } = source;
  const kernel = signalKernel();
  const [sums, folds] = [allocateBlock(keys.length, time.samples), allocateBlock(keys.length, time.samples)];
  const moveout = new Moveout(time, stretch ?? (mute && Infinity));
  const surface = allocateSurface(time);
  const velocitiesAt = kernelVelocitySampler(velocity, time);
  const traces = Int32Array.from([...keys].flatMap((key) => [...membersOf(gathers, key)]));
  const rows = [...keys].flatMap((key, row) => Array.from(membersOf(gathers, key), () => row));
  let aimedAt = -1;
  for (const { first, count } of spans(traces.length, BATCH_SAMPLES / time.samples)) {
    withHeap(() => {
      const block = readSource(source, traces.subarray(first, first + count));
      if (agc) applyAgc(block, agc / time.interval);
      for (let k = 0; k < count; k++) {
        const [trace, row] = [traces[first + k], rows[first + k]];
        const bin = by === 'cmp' ? keys[row] : survey.bins.ofTrace[trace];
        if (aimedAt < 0 || (bin !== aimedAt && velocity.length > 1)) {
          setVelocities(surface, velocitiesAt(survey.bins.x[bin], survey.bins.y[bin]));
          aimedAt = bin;
        }
        moveout.aim(surface, survey.offset[trace]);
        if (mute) muteAbove(moveout.weights, (muteTime(mute, survey.offset[trace]) - time.start) / time.interval);
        moveout.flatten(rowPointer(block, k), rowPointer(block, k));
        kernel.addScaled(rowPointer(sums, row), rowPointer(block, k), 1, block.stride);
        kernel.addScaled(rowPointer(folds, row), moveout.weights.byteOffset, 1, block.stride);
      }
    });
  }
  for (let row = 0; row < keys.length; row++) divideByFold(rowOf(sums, row), rowOf(folds, row));
  return sums;
}

export const stackTask = defineTask('moveout/stack', (tile: StackTile) => withHeap(() => packBlock(stackTile(tile))));

function gathersOf({ survey, traces }: TraceSource, { by, gamma }: StackOptions): Groups {
  if (by === 'cmp') return binGathers(survey, traces, gamma);
  return groupBy(traces, survey.stations[by].ofTrace, survey.stations[by].count);
}

/** Cuts the keys into runs of about `TILE_SAMPLES`, counting each key's output as one more trace. */
function runsOf(keys: Int32Array, gathers: Groups, samples: number): Int32Array[] {
  const runs: Int32Array[] = [];
  let first = 0;
  let traces = 0;
  keys.forEach((key, place) => {
    traces += membersOf(gathers, key).length + 1;
    if (traces * samples < TILE_SAMPLES && place < keys.length - 1) return;
    runs.push(keys.slice(first, place + 1));
    first = place + 1;
    traces = 0;
  });
  return runs;
}

/** Stacks in bounded memory, handing over the stack in consecutive parts. */
export async function stackInParts(
  job: Job,
  source: TraceSource,
  options: StackOptions,
  take: (part: Stack) => void,
): Promise<void> {
  const gathers = gathersOf(source, options);
  const runs = runsOf(options.keys ?? indexRange(0, gathers.starts.length - 1), gathers, source.time.samples);
  const tiles = runs.map((keys) => ({ ...options, source, gathers, keys }));
  await job.each('Stacking', stackTask, tiles, (samples, index) => {
    const keys = runs[index];
    take({ time: source.time, keys, samples, fold: keys.map((key) => membersOf(gathers, key).length) });
  });
}

/** A stack that fits in memory: a line, or the stations of one side. */
export async function stack(job: Job, source: TraceSource, options: StackOptions): Promise<Stack> {
  const { time } = source;
  const keys = options.keys ?? indexRange(0, stackPlaces(source.survey, options.by).x.length);
  const whole = {
    time,
    keys,
    fold: new Int32Array(keys.length),
    samples: new Float32Array(keys.length * time.samples),
  };
  let filled = 0;
  await stackInParts(job, source, options, (part) => {
    whole.fold.set(part.fold, filled);
    whole.samples.set(part.samples, filled * time.samples);
    filled += part.keys.length;
  });
  return whole;
}
