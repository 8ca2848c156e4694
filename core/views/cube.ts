import type { Job } from '../base/job.ts';
import { blockFrom, allocateBlock, packBlock } from '../kernels/block.ts';
import { withHeap } from '../kernels/heap.ts';
import { stackInParts, type StackOptions } from '../moveout/stack.ts';
import { resampleInto } from '../signal/resample.ts';
import type { TimeAxis } from '../signal/time-axis.ts';
import type { Bins } from '../survey/survey.ts';
import type { TraceSource } from '../survey/traces/trace-source.ts';
import { reductionWithin, thinnedCells, thinnedTime } from './volume-layout.ts';
import type { PrestackVolume } from './volume.ts';

/** The CMP stack of every bin, at two bytes a sample. */
export interface Cube {
  readonly time: TimeAxis;
  readonly fold: Int32Array;
  /** A trace for each bin, end to end, in units of its entry in `scales`. */
  readonly samples: Int16Array;
  readonly scales: Float32Array;
}

const FULL_SCALE = 32767;
/** How many cells each axis of a cube's picture deserves, relative to the others. */
const AXIS_SHARES = [1, 1, 3];

/** A cube that would pass the budget is stacked at a longer sample interval. */
export async function stackCube(
  job: Job,
  source: TraceSource,
  options: Omit<StackOptions, 'by' | 'keys'>,
  budgetBytes: number,
): Promise<Cube> {
  const count = source.survey.bins.x.length;
  const affordable = Math.max(2, Math.floor((budgetBytes / count - 8) / Int16Array.BYTES_PER_ELEMENT));
  const time = thinnedTime(source.time, Math.ceil(source.time.samples / affordable));
  const cube = {
    time,
    fold: new Int32Array(count),
    scales: new Float32Array(count),
    samples: new Int16Array(count * time.samples),
  };
  await stackInParts(job, { ...source, time }, { ...options, by: 'cmp' }, ({ keys, fold, samples }) =>
    keys.forEach((bin, row) => {
      const trace = samples.subarray(row * time.samples, (row + 1) * time.samples);
      let largest = 0;
      for (let k = 0; k < trace.length; k++) largest = Math.max(largest, Math.abs(trace[k]));
      cube.fold[bin] = fold[row];
      cube.scales[bin] = largest / FULL_SCALE;
      const gain = largest && FULL_SCALE / largest;
      for (let k = 0; k < trace.length; k++) cube.samples[bin * time.samples + k] = Math.round(gain * trace[k]);
    }),
  );
  return cube;
}

/** One value for each bin. */
export function timeSlice({ time, samples, scales }: Cube, sample: number): Float32Array {
  return scales.map((scale, bin) => scale * samples[bin * time.samples + sample]);
}

/**
 * The cube in the shape of a prestack volume, thinned to a budget. Its columns and rows, counted from 1, stand for
 * the midpoints and the offsets, and `traces` holds the bins.
 */
export function cubeVolume(cube: Cube, bins: Bins, budgetBytes: number): PrestackVolume {
  const reduction = reductionWithin([bins.columns, bins.rows, cube.time.samples], budgetBytes, AXIS_SHARES);
  const midpoints = thinnedCells(bins.columns, 1, 1, reduction[0]);
  const offsets = thinnedCells(bins.rows, 1, 1, reduction[1]);
  const time = thinnedTime(cube.time, reduction[2]);
  const middle = (cell: number, factor: number, count: number): number =>
    Math.min(count - 1, cell * factor + (factor >> 1));
  const traces = new Int32Array(midpoints.count * offsets.count).map((_, cell) => {
    const column = middle(Math.floor(cell / offsets.count), reduction[0], bins.columns);
    const bin = middle(cell % offsets.count, reduction[1], bins.rows) * bins.columns + column;
    return cube.fold[bin] > 0 ? bin : -1;
  });
  const samples = new Float32Array(traces.length * time.samples);
  const length = cube.time.samples;
  for (let first = 0; first < traces.length; first += offsets.count) {
    const crossline = traces.subarray(first, first + offsets.count);
    const stored = new Float32Array(crossline.length * length);
    crossline.forEach(
      (bin, row) => bin >= 0 && stored.set(cube.samples.subarray(bin * length, (bin + 1) * length), row * length),
    );
    withHeap(() => {
      const block = allocateBlock(crossline.length, time.samples);
      resampleInto(block, time, blockFrom(stored, length), {
        from: cube.time,
        gains: Array.from(crossline, (bin) => cube.scales[bin] ?? 0),
      });
      samples.set(packBlock(block), first * time.samples);
    });
  }
  return { midpoints, offsets, time, traces, reduction, samples };
}
