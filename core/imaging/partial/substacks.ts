import { groupBy, membersOf, sharedCopy } from '../../base/arrays.ts';
import { spans, type Span } from '../../base/job.ts';
import { extent, rms } from '../../base/numbers.ts';
import { allocateBlock, rowOf, rowPointer, type TraceBlock } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import { usualStep } from '../../moveout/offset-sections.ts';
import { divideByFold } from '../../moveout/stack.ts';
import { allocateSurface, Moveout, setVelocities } from '../../moveout/surface.ts';
import { signalKernel } from '../../signal/kernel.ts';
import { readSource, type TraceSource } from '../../survey/traces/trace-source.ts';

/** The traces of a narrow range of offsets. */
export interface OffsetClass {
  /** Their rms offset, in metres. */
  readonly offset: number;
  /** In order of midpoint. */
  readonly traces: Int32Array;
}

const MOST_CLASSES = 24;
/** The most empty midpoints in a row that are filled from their neighbours. Left empty, they would diffract. */
const WIDEST_HOLE = 8;
const BATCH_TRACES = 128;

export function defaultOffsetStep({ survey, traces }: TraceSource): number {
  const shotInterval = usualStep(survey.stations.source.along, survey.bins.columnSpacing / 2);
  const [nearest, farthest] = extent(Float32Array.from(traces, (trace) => survey.offset[trace]));
  const covering = 2 * Math.max(shotInterval, survey.bins.columnSpacing);
  return Number((covering * Math.max(1, Math.ceil((farthest - nearest) / covering / MOST_CLASSES))).toPrecision(4));
}

/** The classes that hold traces, from near to far. */
export function offsetClasses({ survey, traces }: TraceSource, step: number): OffsetClass[] {
  const { offset, bins } = survey;
  const [nearest, farthest] = extent(Float32Array.from(traces, (trace) => offset[trace]));
  // The edges lie between regular offsets, so that rounding cannot scatter one offset over two classes.
  const width = Math.max(step, bins.columnSpacing);
  const classOf = (metres: number): number => Math.floor((metres - nearest + bins.columnSpacing / 2) / width);
  const byMidpoint = groupBy(traces, bins.ofTrace, bins.columns).members;
  const classes = groupBy(byMidpoint, Int32Array.from(offset, classOf), classOf(farthest) + 1);
  return Array.from({ length: classOf(farthest) + 1 }, (_, index) => membersOf(classes, index))
    .filter((members) => members.length > 0)
    .map((members) => ({
      offset: rms(Float32Array.from(members, (trace) => offset[trace])),
      traces: sharedCopy(Int32Array, members),
    }));
}

export interface Substack {
  /** A moveout-corrected trace per midpoint. */
  readonly section: TraceBlock;
  /** From 0 where a sample is muted or has no trace, to 1. */
  readonly live: TraceBlock;
}

/** Stacks one class within each of some midpoint bins. Call it inside `withHeap`. */
export function substack(
  source: TraceSource,
  { traces }: OffsetClass,
  { first, count }: Span,
  velocities: readonly Float32Array[],
  stretch: number,
): Substack {
  const { survey, time } = source;
  const kernel = signalKernel();
  const [section, live] = [allocateBlock(count, time.samples), allocateBlock(count, time.samples)];
  const moveout = new Moveout(time, stretch);
  const surface = allocateSurface(time);
  const rowOfTrace = (trace: number): number => survey.bins.ofTrace[trace] - first;
  const inside = traces.filter((trace) => rowOfTrace(trace) >= 0 && rowOfTrace(trace) < count);
  for (const batch of spans(inside.length, BATCH_TRACES)) {
    withHeap(() => {
      const members = inside.subarray(batch.first, batch.first + batch.count);
      const block = readSource(source, members);
      members.forEach((trace, at) => {
        const row = rowOfTrace(trace);
        setVelocities(surface, velocities[row]);
        moveout.aim(surface, survey.offset[trace]);
        moveout.flatten(rowPointer(block, at), rowPointer(block, at));
        kernel.addScaled(rowPointer(section, row), rowPointer(block, at), 1, block.stride);
        kernel.addScaled(rowPointer(live, row), moveout.weights.byteOffset, 1, block.stride);
      });
    });
  }
  const filled = [...new Set(inside.map(rowOfTrace))];
  for (const row of filled) for (const block of [section, live]) divideByFold(rowOf(block, row), rowOf(live, row));
  for (const block of [section, live]) fillHoles(block, filled);
  return { section, live };
}

function fillHoles(block: TraceBlock, filled: readonly number[]): void {
  const kernel = signalKernel();
  for (let at = 1; at < filled.length; at++) {
    const [left, right] = [filled[at - 1], filled[at]];
    if (right - left - 1 > WIDEST_HOLE) continue;
    for (let row = left + 1; row < right; row++) {
      const share = (row - left) / (right - left);
      kernel.addScaled(rowPointer(block, row), rowPointer(block, left), 1 - share, block.stride);
      kernel.addScaled(rowPointer(block, row), rowPointer(block, right), share, block.stride);
    }
  }
}
