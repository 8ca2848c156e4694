import { truncateSync } from 'node:fs';
import { readingFrom, writingTo } from '../base/float-buffer.ts';
import type { Job } from '../base/job.ts';
import type { VelocityField } from '../moveout/velocity-field.ts';
import type { TimeAxis } from '../signal/time-axis.ts';
import type { Bins, BySide } from '../survey/survey.ts';

/** Two-way seconds or metres of depth, both counted down from the datum. */
export interface VerticalAxis extends TimeAxis {
  readonly domain: 'time' | 'depth';
}

/**
 * Traces at `columns * rows` map positions, row by row; a 2D line is one row. With `offsets`, each position holds a
 * gather: trace `position * offsets.length + k` is at `offsets[k]`.
 */
export interface GridLayout {
  readonly kind: 'grid';
  readonly columns: number;
  readonly rows: number;
  /** Metres between columns. */
  readonly spacing: number;
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** Each position's numbers in the survey, where that has its own. Read them with `binNumber`. */
  readonly numbers?: Bins['numbers'];
  /** Full offsets in metres: twice the half offset, or twice the equivalent offset. */
  readonly offsets?: Float64Array;
}

/** A position per trace, in metres; z is elevation. */
export interface Positions {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
}

/** Shot records: record r is traces `starts[r]` up to `starts[r + 1]`. */
export interface RecordLayout {
  readonly kind: 'records';
  readonly starts: Int32Array;
  readonly places: BySide<Positions>;
}

/** How a time migration summed its CSP gathers, from which a place in one gives a dip. */
export interface GatherMoveout {
  readonly velocity: VelocityField;
  readonly gamma: number;
  /** True when the gathers are kept after Kirchhoff NMO. */
  readonly flattened: boolean;
  /** Degrees: the limit throughout, or any that changed with time and place. */
  readonly dipLimit: number;
  readonly dips?: VelocityField;
}

export interface SectionShape<Layout = GridLayout | RecordLayout> {
  /** A few words for lists and headers, such as "CSP gathers". */
  readonly name: string;
  readonly axis: VerticalAxis;
  readonly layout: Layout;
  /** Elevation of time or depth zero, in metres. Absent where that is the surface, or a floating datum. */
  readonly datum?: number;
  readonly moveout?: GatherMoveout;
}

/**
 * A section, a volume or a set of gathers. Its samples are in a file, so it may be larger than memory, and tasks may
 * read and write different traces of it at once. Plain data, fit for tasks.
 */
export interface Section<Layout = GridLayout | RecordLayout> extends SectionShape<Layout> {
  /** Holds the traces end to end, as 32-bit floats. */
  readonly path: string;
}

export type GridSection = Section<GridLayout>;

export function traceCountOf({ layout }: SectionShape): number {
  if (layout.kind === 'records') return layout.starts[layout.starts.length - 1];
  return layout.columns * layout.rows * (layout.offsets?.length ?? 1);
}

/** The record that holds a trace. */
export function recordOf({ starts }: RecordLayout, trace: number): number {
  let [low, high] = [0, starts.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (starts[middle] <= trace) low = middle;
    else high = middle;
  }
  return low;
}

export function bytesOf(shape: SectionShape): number {
  return traceCountOf(shape) * shape.axis.samples * Float32Array.BYTES_PER_ELEMENT;
}

/** A section of zeros in the job's scratch space. It lasts until the job ends. */
export function createSection<Layout extends GridLayout | RecordLayout>(
  job: Job,
  shape: SectionShape<Layout>,
): Section<Layout> {
  const bytes = bytesOf(shape);
  const path = job.scratchFile(bytes);
  truncateSync(path, bytes);
  return { ...shape, path };
}

/** Stores whole traces that lie end to end (see `packBlock`), from trace `first` on. */
export function writeSectionTraces(section: Section, first: number, packed: Float32Array): void {
  writingTo(section.path, (write) => write(packed, first * section.axis.samples));
}

/** Reads `count` traces, every `step`th from `first`, end to end. */
export function readSectionTraces(section: Section, first = 0, count = traceCountOf(section), step = 1): Float32Array {
  const { samples } = section.axis;
  const packed = new Float32Array(count * samples);
  const run = step === 1 ? packed.length : samples;
  readingFrom(section.path, (read) => {
    for (let done = 0; done < packed.length; done += run) {
      read(packed.subarray(done, done + run), first * samples + done * step);
    }
  });
  return packed;
}
