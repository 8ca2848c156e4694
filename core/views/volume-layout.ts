import { extent, median } from '../base/numbers.ts';
import type { TimeAxis } from '../signal/time-axis.ts';
import { signedOffset } from '../survey/gathers.ts';
import type { Survey } from '../survey/survey.ts';
import { binsOfLine, type BinLine } from './bin-line.ts';
import { tracesOfBin } from './gather.ts';

/** Equal cells along an axis, in metres. */
export interface Cells {
  readonly count: number;
  /** The centre of the first. */
  readonly first: number;
  readonly step: number;
}

/** Which trace stands in each cell of a midpoint by offset grid, and how finely it is sampled. */
export interface VolumeLayout {
  readonly midpoints: Cells;
  readonly offsets: Cells;
  readonly time: TimeAxis;
  /** Cell `midpoint * offsets.count + offset`; -1 where nothing was recorded. */
  readonly traces: Int32Array;
  /** One cell stands for this many bins, offset classes and samples of the survey. */
  readonly reduction: readonly [number, number, number];
}

/** Every WebGL 2 driver that Chromium accepts takes 3D textures this long. */
const LONGEST_AXIS = 2048;
/** As recorded and as filtered (4 each), as a byte for the texture, and the texture. */
const BYTES_PER_SAMPLE = 10;
/** How many cells each axis deserves, relative to the others: wavelets suffer most from thinning. */
const AXIS_SHARES = [4, 1, 5];

/** The least thinning of each axis that fits the budget. */
export function reductionWithin(
  counts: readonly number[],
  budgetBytes: number,
  shares = AXIS_SHARES,
): [number, number, number] {
  const factors = counts.map((count) => Math.ceil(count / LONGEST_AXIS)) as [number, number, number];
  for (;;) {
    const kept = counts.map((count, axis) => Math.ceil(count / factors[axis]));
    const cells = kept[0] * kept[1] * kept[2];
    if (cells * BYTES_PER_SAMPLE <= budgetBytes || cells === 1) return factors;
    const excess = kept.map((count, axis) => (count > 1 ? count / shares[axis] : 0));
    factors[excess.indexOf(Math.max(...excess))]++;
  }
}

/** Cells that each stand for `factor` of the given ones. */
export function thinnedCells(count: number, first: number, step: number, factor: number): Cells {
  return { count: Math.ceil(count / factor), first: first + (step * (factor - 1)) / 2, step: step * factor };
}

export function thinnedTime({ start, samples, interval }: TimeAxis, factor: number): TimeAxis {
  return { start, samples: Math.ceil(samples / factor), interval: interval * factor };
}

/** The usual step between the offsets of one bin. A finer grid would be mostly holes. */
function offsetStep(offsetsByBin: readonly Float64Array[], least: number): number {
  const steps = offsetsByBin
    .filter((offsets) => offsets.length > 1)
    .map((offsets) => {
      const [low, high] = extent(offsets);
      const sorted = offsets.toSorted();
      const gaps = sorted.subarray(1).map((offset, k) => offset - sorted[k]);
      // Irregular offsets cluster, which makes the median gap too small; a missing shot makes the mean too large.
      return Math.max(median(gaps), (0.75 * (high - low)) / gaps.length);
    });
  return Math.max(least, median(steps));
}

/**
 * Each cell takes the one trace nearest its centre, from as far as the next cell's. Summing several would blur the very
 * shifts that the view is there to show, and would read the whole survey.
 */
export function layOutVolume(survey: Survey, line: BinLine, budgetBytes: number): VolumeLayout {
  const { bins, spacing } = binsOfLine(survey, line);
  const tracesByBin = Array.from(bins, (bin) => tracesOfBin(survey, bin));
  let offsetsByBin = tracesByBin.map((traces) => Float64Array.from(traces, (trace) => signedOffset(survey, trace)));
  if (offsetsByBin.every((offsets) => offsets.every((offset) => offset <= 0))) {
    offsetsByBin = offsetsByBin.map((offsets) => offsets.map(Math.abs));
  }
  const ends = offsetsByBin.filter((offsets) => offsets.length > 0).flatMap((offsets) => extent(offsets));
  const [nearest, farthest] = ends.length ? extent(ends) : [0, 0];
  const fineStep = offsetStep(offsetsByBin, spacing);
  const classes = Math.round((farthest - nearest) / fineStep) + 1;
  const reduction = reductionWithin([bins.length, classes, survey.time.samples], budgetBytes);

  const midpoints = thinnedCells(bins.length, 0, spacing, reduction[0]);
  const offsets = thinnedCells(classes, nearest, fineStep, reduction[1]);

  const traces = new Int32Array(midpoints.count * offsets.count).fill(-1);
  const misses = new Float64Array(traces.length).fill(Infinity);
  tracesByBin.forEach((members, place) => {
    const column = Math.floor(place / reduction[0]);
    const aside = (place * spacing - midpoints.first) / midpoints.step - column;
    members.forEach((trace, k) => {
      const at = (offsetsByBin[place][k] - offsets.first) / offsets.step;
      for (const row of [Math.floor(at), Math.ceil(at)]) {
        const cell = column * offsets.count + row;
        const miss = Math.hypot(at - row, aside);
        if (row < 0 || row >= offsets.count || Math.abs(at - row) > 0.9 || miss >= misses[cell]) continue;
        misses[cell] = miss;
        traces[cell] = trace;
      }
    });
  });
  return { midpoints, offsets, time: thinnedTime(survey.time, reduction[2]), traces, reduction };
}
