// Reads the trace headers of a range of traces.
import { indexRange } from '../../base/arrays.ts';
import { defineTask } from '../../base/job.ts';
import { viewOf } from '../../formats/file-bytes.ts';
import { sampleDecoder, samplesKernel } from '../../formats/segy/samples.ts';
import { TRACE_FIELDS } from '../../formats/segy/trace-fields.ts';
import { scaled, validTimeScalar } from '../../formats/segy/words.ts';
import { samplesAreLittleEndian, traceStart, type TraceFile } from '../../formats/trace-file.ts';
import { withTraceReader } from '../../formats/trace-reader.ts';
import { allocate } from '../../kernels/heap.ts';
import type { ImportOptions } from './parameters.ts';
import { visitTraces } from '../traces/read-traces.ts';
import { bySide, type BySide } from '../survey.ts';
import { blankColumns, COLUMN_NAMES, writeColumn, type Columns, type StoredColumns } from './columns.ts';
import { EndTable, hasExtension } from './ends.ts';
import type { WordCodings } from './word-coding.ts';

/** A silent trace is all zeros without being flagged: it is not live, but its stations exist. */
export const STATE = { live: 0, silent: 1, dead: 2, auxiliary: 3, repeated: 4 } as const;

/** Bits. A foreign header is blank, or has neither the sample count nor the interval of its file. */
export const FLAW = { foreignHeader: 1, notFinite: 2, otherInterval: 4 } as const;

export interface TraceColumns extends StoredColumns {
  /** In shared memory. */
  readonly state: Uint8Array;
  readonly flaws: Uint8Array;
}

export interface ScanTile {
  readonly file: TraceFile;
  /** The first trace, as the file and as the survey number it. */
  readonly first: number;
  readonly firstInSurvey: number;
  readonly count: number;
  readonly options: ImportOptions;
  readonly codings: WordCodings;
  readonly columns: TraceColumns;
}

const UNUSED_WORDS = ['receiverUphole', 'lagA', 'lagB'] as const;
export type UnusedWord = (typeof UNUSED_WORDS)[number];

export interface TileFindings {
  /** The tile's distinct ends, END_COLUMNS numbers each. */
  readonly ends: BySide<Float64Array>;
  /** The identification codes of its seismic traces. */
  readonly codes: readonly number[];
  /** The timing words that a live trace sets, of those that nothing uses. */
  readonly unusedWords: readonly UnusedWord[];
}

export function stateOfCode(code: number, wanted?: number): number {
  if (code === wanted) return STATE.live;
  if (code === 2 || code === 3) return STATE.dead;
  const isAuxiliary = (code >= 4 && code <= 10) || (code >= 18 && code <= 24) || code === -1;
  return isAuxiliary || wanted !== undefined ? STATE.auxiliary : STATE.live;
}

const FULL_SCALE: Partial<Record<TraceFile['sampleFormat'], number>> = {
  int16: 2 ** 15,
  int24: 2 ** 23,
  int32: 2 ** 31,
};

/** Random bytes, read as integers, fill the whole range as a clipped trace does, but are not smooth. */
function isRandom(values: Float32Array, rms: number, fullScale: number): boolean {
  if (rms < 0.45 * fullScale) return false;
  let product = 0;
  for (let k = 1; k < values.length; k++) product += values[k] * values[k - 1];
  return Math.abs(product) < 0.3 * values.length * rms ** 2;
}

/** A tile's own rows of the columns. */
type Rows = Columns & Pick<TraceColumns, 'flaws'>;

/** Gives a function that notes a trace's amplitude, and whether it has samples that are not finite. */
function sampleJudge(
  { file }: ScanTile,
  columns: Rows,
  bytes: Uint8Array,
): (trace: number, start: number, samples: number) => void {
  const values = allocate(Float32Array, file.samples + 4);
  const decode = sampleDecoder(values, bytes, file.sampleFormat, samplesAreLittleEndian(file));
  const [kernel, fullScale] = [samplesKernel(), FULL_SCALE[file.sampleFormat]];
  return (trace, start, samples) => {
    if (decode(0, start, samples) > 0) columns.flaws[trace] |= FLAW.notFinite;
    const rms = Math.sqrt(kernel.sumOfSquares(values.byteOffset, samples) / samples);
    columns.amplitude[trace] = fullScale && isRandom(values.subarray(0, samples), rms, fullScale) ? Infinity : rms;
  };
}

const placeOf = (name: keyof typeof TRACE_FIELDS): number => TRACE_FIELDS[name].byte - 1;
const [CODE_AT, DELAY_AT, APPLIED_AT, TIME_SCALAR_AT, SAMPLES_AT, INTERVAL_AT] = (
  ['traceKind', 'delay', 'appliedStatic', 'timeScalar', 'samples', 'interval'] as const
).map(placeOf);

/** Copies the words that are kept for every trace. It runs millions of times, so it reads the view directly. */
function wordCopier(
  { file, options }: ScanTile,
  columns: Rows,
  view: DataView,
): (trace: number, header: number) => void {
  const { record, channel, cdp, inline, crossline, offset, delay, applied } = columns;
  const [recordAt, channelAt, cdpAt, inlineAt, crosslineAt, offsetAt] = (
    ['record', 'channel', 'cdp', 'inline', 'crossline', 'offset'] as const
  ).map((name) => (options[`${name}Byte`] ?? TRACE_FIELDS[name].byte) - 1);
  const little = file.littleEndian;
  const hasTimeScalar = file.kind !== 'su';
  return (trace, header) => {
    const timeScalar = hasTimeScalar ? validTimeScalar(view.getInt16(header + TIME_SCALAR_AT, little)) : 1;
    record[trace] = view.getInt32(header + recordAt, little);
    channel[trace] = view.getInt32(header + channelAt, little);
    cdp[trace] = view.getInt32(header + cdpAt, little);
    inline[trace] = view.getInt32(header + inlineAt, little);
    crossline[trace] = view.getInt32(header + crosslineAt, little);
    offset[trace] = view.getInt32(header + offsetAt, little);
    delay[trace] = scaled(view.getInt16(header + DELAY_AT, little), timeScalar);
    applied[trace] = scaled(view.getInt16(header + APPLIED_AT, little), timeScalar);
  };
}

function scanTile(tile: ScanTile): TileFindings {
  const { file, first, firstInSurvey, count, options } = tile;
  const [state, flaws] = [tile.columns.state, tile.columns.flaws].map((all) =>
    all.subarray(firstInSurvey, firstInSurvey + count),
  );
  const rows = { ...blankColumns(count), flaws };
  const { sourceEnd, receiverEnd, amplitude, record, channel } = rows;
  const { littleEndian, headerBytes } = file;
  const extended = hasExtension(
    file,
    withTraceReader(file, (reader) => reader.read(traceStart(file, 0), headerBytes)),
  );
  const codes = new Set<number>();
  const [unusedAt, unusedBits] = [UNUSED_WORDS.map(placeOf), new Int32Array(UNUSED_WORDS.length)];
  const microseconds = Math.round(1e6 * file.interval);
  let lastCode = NaN;
  let ends!: BySide<EndTable>;

  visitTraces([file], indexRange(first, count), (_, bytes) => {
    const view = viewOf(bytes);
    const copyWords = wordCopier(tile, rows, view);
    const judgeSamples = sampleJudge(tile, rows, bytes);
    const { source, receiver } = (ends = bySide((side) => new EndTable(tile, bytes, side, extended)));
    return (trace, header, samples) => {
      const code = view.getInt16(header + CODE_AT, littleEndian);
      const isSeismic = (state[trace] = stateOfCode(code, options.traceCode)) === STATE.live;
      copyWords(trace, header);
      sourceEnd[trace] = isSeismic ? source.add(header) : -1;
      receiverEnd[trace] = isSeismic ? receiver.add(header) : -1;
      if (!isSeismic) return;
      judgeSamples(trace, header + headerBytes, samples);
      if (!amplitude[trace]) {
        state[trace] = STATE.silent;
        return;
      }
      if (code !== lastCode) codes.add((lastCode = code));
      for (let k = 0; k < unusedAt.length; k++) unusedBits[k] |= view.getInt16(header + unusedAt[k]);
      const ownSamples = view.getUint16(header + SAMPLES_AT, littleEndian);
      const ownInterval = view.getUint16(header + INTERVAL_AT, littleEndian);
      if (ownInterval && Math.abs(ownInterval - microseconds) > 1) flaws[trace] |= FLAW.otherInterval;
      if (ownSamples === samples || ownInterval === microseconds) return;
      if (ownSamples || ownInterval || !(record[trace] || channel[trace])) flaws[trace] |= FLAW.foreignHeader;
    };
  });
  for (const name of COLUMN_NAMES) writeColumn(tile.columns, name, rows[name], firstInSurvey);
  return {
    ends: bySide((side) => Float64Array.from(ends[side].values)),
    codes: [...codes],
    unusedWords: UNUSED_WORDS.filter((_, k) => unusedBits[k]),
  };
}

export const scanTask = defineTask('scan headers', scanTile);
