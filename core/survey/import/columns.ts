// Header words of every trace. Those of a large survey wait in scratch files, and are read when a check needs them.
import { createFloatBuffer, readingFrom, writingTo, type FloatBuffer } from '../../base/float-buffer.ts';
import { limitGarbage } from '../../base/garbage.ts';
import type { Job } from '../../base/job.ts';

const COLUMNS = {
  /** Rms of a seismic trace. */
  amplitude: Float32Array,
  record: Int32Array,
  channel: Int32Array,
  cdp: Int32Array,
  inline: Int32Array,
  crossline: Int32Array,
  offset: Int32Array,
  /** Milliseconds. */
  delay: Float32Array,
  applied: Float32Array,
  /** Each trace's row among the ends of that side; -1 for a dead or auxiliary trace. */
  sourceEnd: Int32Array,
  receiverEnd: Int32Array,
};

export type ColumnName = keyof typeof COLUMNS;
export type Column<Name extends ColumnName> = (typeof COLUMNS)[Name]['prototype'];
export type Columns = { readonly [Name in ColumnName]: Column<Name> };

export interface StoredColumns {
  readonly traceCount: number;
  readonly buffers: Readonly<Record<ColumnName, FloatBuffer>>;
}

export const COLUMN_NAMES = Object.keys(COLUMNS) as ColumnName[];
const MEMORY_SHARE = 0.2;

export function createColumns(job: Job, traceCount: number): StoredColumns {
  const buffers = COLUMN_NAMES.map((name) => [
    name,
    createFloatBuffer(job, traceCount, MEMORY_SHARE / COLUMN_NAMES.length),
  ]);
  return { traceCount, buffers: Object.fromEntries(buffers) as StoredColumns['buffers'] };
}

/** Blank columns in this thread's memory. */
export function blankColumns(count: number): Columns {
  return Object.fromEntries(COLUMN_NAMES.map((name) => [name, new COLUMNS[name](count)])) as unknown as Columns;
}

/** Read it once, outside any loop. A change lasts only through `writeColumn`. */
export function readColumn<Name extends ColumnName>(
  { buffers, traceCount }: StoredColumns,
  name: Name,
  first = 0,
  count = traceCount - first,
): Column<Name> {
  const buffer = buffers[name];
  if (typeof buffer !== 'string') return new COLUMNS[name](buffer.buffer as ArrayBuffer, 4 * first, count);
  limitGarbage(4 * count);
  const values = new COLUMNS[name](count);
  readingFrom(buffer, (read) => read(new Float32Array(values.buffer), first));
  return values;
}

export function writeColumn({ buffers }: StoredColumns, name: ColumnName, values: Column<ColumnName>, first = 0): void {
  writingTo(buffers[name], (write) => write(new Float32Array(values.buffer, values.byteOffset, values.length), first));
}
