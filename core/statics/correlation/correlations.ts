// Every trace's correlation with its reference, in a table that goes to a scratch file when it is large.
import { sharedArray } from '../../base/arrays.ts';
import { createFloatBuffer, readingFrom, writingTo, type FloatBuffer } from '../../base/float-buffer.ts';
import { defineTask, spans, type Job, type Span } from '../../base/job.ts';
import { clamp } from '../../base/numbers.ts';
import { allocateBlock, copyBlock, type TraceBlock } from '../../kernels/block.ts';
import { allocate, withHeap } from '../../kernels/heap.ts';
import { correlate, type CorrelationOptions } from '../../signal/correlation.ts';
import { smoothStep } from '../../signal/filter.ts';
import { divideByEnvelope } from '../../signal/gain.ts';
import { endTime, type TimeAxis } from '../../signal/time-axis.ts';
import { bySide, SIDES, type BySide } from '../../survey/survey.ts';
import { buildTile, type ReferencePlan, type TileOrder } from '../references/reference.ts';
import type { StaticsSettings } from '../settings/fields.ts';

/**
 * A row holds two integers: its trace, and how many correlations were added up in it. Then come `2 * reach + 1` values,
 * of which value `reach + k` is the match after adding k lags to the trace's static. Where it was asked for, the part
 * of them that comes from the earlier half of the reference follows.
 */
export interface CorrelationTable {
  readonly reach: number;
  /** Seconds. */
  readonly lagInterval: number;
  readonly rows: number;
  readonly rowLength: number;
  readonly buffer: FloatBuffer;
}

export interface Correlations extends CorrelationTable {
  /** How many correlations each station has in the table. */
  readonly contributions: BySide<Int32Array>;
  /** The rows of the traces that are held out. In the main table theirs are blank. */
  readonly heldOut: CorrelationTable;
}

export const ROW_HEAD = 2;
/** Parts of a large table are larger, so that each has several rows of a station to sum. */
const PART_ROWS = { least: 2 ** 13, most: 2 ** 16, share: 1 / 64 };
const ROWS_PER_READ = 2 ** 10;
const MEMORY_SHARE = 0.2;

const integersOf = ({ buffer, byteOffset, length }: Float32Array): Int32Array =>
  new Int32Array(buffer, byteOffset, length);

/** Spans of rows that are each worth a task. */
export function partsOf({ rows }: CorrelationTable): Span[] {
  return spans(rows, clamp(PART_ROWS.share * rows, PART_ROWS.least, PART_ROWS.most));
}

/** A trace's correlation starts at `values[from]`. It has no contributions if it is blank or has no reference. */
export type RowVisitor = (trace: number, values: Float32Array, from: number, contributions: number) => void;

export function visitRows({ buffer, rowLength }: CorrelationTable, { first, count }: Span, visit: RowVisitor): void {
  const visitAll = (values: Float32Array): void => {
    const heads = integersOf(values);
    for (let at = 0; at < values.length; at += rowLength) visit(heads[at], values, at + ROW_HEAD, heads[at + 1]);
  };
  if (typeof buffer !== 'string') return visitAll(buffer.subarray(first * rowLength, (first + count) * rowLength));
  withHeap(() => {
    const room = allocate(Float32Array, ROWS_PER_READ * rowLength);
    readingFrom(buffer, (read) => {
      for (const run of spans(count, ROWS_PER_READ)) {
        const values = room.subarray(0, run.count * rowLength);
        read(values, (first + run.first) * rowLength);
        visitAll(values);
      }
    });
  });
}

interface CorrelationOrder extends TileOrder {
  readonly options: CorrelationOptions;
  readonly byEnvelope: boolean;
  readonly table: CorrelationTable;
  /** The row of the tile's first trace. */
  readonly first: number;
  readonly unseen?: Uint8Array;
}

interface CorrelatedTile {
  /** For each of the tile's traces. */
  readonly contributions: Int32Array;
  readonly heldOut: Float32Array[];
}

function envelopeNormalised(block: TraceBlock): TraceBlock {
  const copy = copyBlock(block);
  divideByEnvelope(copy);
  return copy;
}

/** Adds a row of a block to `rows` from `at`, and says whether it held anything. */
function addRow(rows: Float32Array, at: number, { data, stride, samples }: TraceBlock, row: number): boolean {
  let isBlank = true;
  for (let lag = 0; lag < samples; lag++) {
    rows[at + lag] += data[row * stride + lag];
    if (data[row * stride + lag] !== 0) isBlank = false;
  }
  return !isBlank;
}

function correlateTile(order: CorrelationOrder): CorrelatedTile {
  const { tile, options, table, unseen } = order;
  const { rowLength } = table;
  const lags = 2 * options.reach + 1;
  const rows = allocate(Float32Array, tile.traces.length * rowLength);
  const heads = integersOf(rows);
  const placeOf = new Map<number, number>();
  tile.traces.forEach((trace, row) => placeOf.set((heads[row * rowLength] = trace), row * rowLength));
  const prepare = (block: TraceBlock): TraceBlock => (order.byEnvelope ? envelopeNormalised(block) : block);
  buildTile(order, (traces, data, reference, weights) => {
    const window = weights?.map((weight, k) => weight * options.window[k]) ?? options.window;
    const early = rowLength > ROW_HEAD + lags ? allocateBlock(data.count, lags) : undefined;
    const whole = correlate(prepare(data), prepare(reference), { ...options, window }, early);
    traces.forEach((trace, row) => {
      const at = placeOf.get(trace)!;
      if (addRow(rows, at + ROW_HEAD, whole, row)) heads[at + 1]++;
      if (early) addRow(rows, at + ROW_HEAD + lags, early, row);
    });
  });
  const heldOut: Float32Array[] = [];
  const contributions = new Int32Array(tile.traces.length);
  for (let row = 0, at = 0; row < contributions.length; row++, at += rowLength) {
    if (unseen?.[heads[at]]) {
      heldOut.push(rows.slice(at, at + rowLength));
      heads[at + 1] = 0;
    }
    contributions[row] = heads[at + 1];
  }
  writingTo(table.buffer, (write) => write(rows, order.first * rowLength));
  return { contributions, heldOut };
}

export const correlateTask = defineTask('statics/correlate', (order: CorrelationOrder) =>
  withHeap(() => correlateTile(order)),
);

/** The window and lags that the settings ask for, on a pass's time axis. */
export function correlationOptions(time: TimeAxis, settings: StaticsSettings): CorrelationOptions {
  const from = Math.max(time.start, settings.windowStart / 1000);
  const to = Math.min(endTime(time), settings.windowEnd / 1000);
  // A hard edge through a wavelet would bias the lag.
  const ramp = Math.min(6 * time.interval, (to - from) / 4);
  const window = Float32Array.from({ length: time.samples }, (_, sample) => {
    const at = time.start + sample * time.interval;
    return smoothStep(Math.min(at - from, to - at) / ramp);
  });
  // Two more lags each way let a peak at the limit be interpolated.
  const reach = Math.ceil(settings.maxShift / 1000 / time.interval) + 2;
  return { reach, window, untapered: settings.untapered, normalise: settings.normalisation === 'power' };
}

/** Where tiles overlap, adds each trace's later rows to its first, and leaves them without contributions. */
function mergeRepeats({ buffer, rows, rowLength }: CorrelationTable): void {
  const all = new Float32Array(rows * rowLength);
  const heads = integersOf(all);
  readingFrom(buffer, (read) => read(all, 0));
  const firstOf = new Map<number, number>();
  for (let at = 0; at < all.length; at += rowLength) {
    const first = firstOf.get(heads[at]) ?? at;
    firstOf.set(heads[at], first);
    if (first === at) continue;
    for (let k = ROW_HEAD; k < rowLength; k++) all[first + k] += all[at + k];
    heads[first + 1] += heads[at + 1];
    heads[at + 1] = 0;
  }
  writingTo(buffer, (write) => write(all, 0));
}

/** Builds references and correlates traces with them. A result lasts until the next call, which reuses its table. */
export class Correlator {
  #buffer: FloatBuffer = new Float32Array(0);
  #floats = 0;

  /** `unseen` marks the traces that are held out. */
  async measure(
    job: Job,
    label: string,
    plan: ReferencePlan,
    settings: StaticsSettings,
    { halved, unseen }: { readonly halved?: boolean; readonly unseen?: Uint8Array },
  ): Promise<Correlations> {
    const { builder, source, tiles } = plan;
    const { stations } = source.survey;
    const options = correlationOptions(source.time, settings);
    const lengthFor = (reach: number): number => ROW_HEAD + (halved ? 2 : 1) * (2 * reach + 1);
    let rows = 0;
    const firsts = tiles.map(({ traces }) => (rows += traces.length) - traces.length);
    const rowLength = lengthFor(options.reach);
    if (rows * rowLength > this.#floats) {
      // Sized at once for the full band.
      const widest = lengthFor(Math.ceil((4 * settings.highCut * settings.maxShift) / 1000) + 3);
      this.#floats = rows * Math.max(rowLength, widest);
      this.#buffer = createFloatBuffer(job, this.#floats, MEMORY_SHARE);
    }
    const table = { reach: options.reach, lagInterval: source.time.interval, rows, rowLength, buffer: this.#buffer };
    const common = { builder, source, options, byEnvelope: settings.normalisation === 'envelope', table, unseen };
    const orders = tiles.map((tile, k) => ({ ...common, tile, first: firsts[k] }));
    const contributions = bySide((side) => sharedArray(Int32Array, stations[side].count));
    const held: Float32Array[] = [];
    await job.each(label, correlateTask, orders, (found, k) => {
      const { traces } = tiles[k];
      for (const side of SIDES) {
        const [counts, { ofTrace }] = [contributions[side], stations[side]];
        for (let row = 0; row < traces.length; row++) counts[ofTrace[traces[row]]] += found.contributions[row];
      }
      for (const row of found.heldOut) held.push(row);
    });
    if (plan.overlaps) mergeRepeats(table);
    const buffer = sharedArray(Float32Array, held.length * rowLength);
    held.forEach((row, k) => buffer.set(row, k * rowLength));
    return { ...table, contributions, heldOut: { ...table, rows: held.length, buffer } };
  }
}
