// Reads the trace headers of a range of traces.
import { indexRange } from '../../base/arrays.ts';
import { defineTask } from '../../base/job.ts';
import { viewOf } from '../../formats/file-bytes.ts';
import { SAMPLE_FORMATS } from '../../formats/segy/sample-formats.ts';
import { TRACE_FIELDS } from '../../formats/segy/trace-fields.ts';
import { scaled, validTimeScalar } from '../../formats/segy/words.ts';
import { traceStart, type TraceFile } from '../../formats/trace-file.ts';
import { withTraceReader } from '../../formats/trace-reader.ts';
import type { ImportOptions } from '../import-parameters.ts';
import { visitTraces } from '../read-traces.ts';
import { bySide, type BySide } from '../survey.ts';
import { EndTable, hasExtension } from './ends.ts';

/** A silent trace is all zeros without being flagged: it is not live, but its stations exist. */
export const STATE = { live: 0, silent: 1, dead: 2, auxiliary: 3 } as const;

/** Header words of every trace, in shared memory. */
export interface TraceColumns {
  readonly state: Uint8Array;
  readonly record: Int32Array;
  readonly channel: Int32Array;
  readonly cdp: Int32Array;
  readonly inline: Int32Array;
  readonly crossline: Int32Array;
  readonly offset: Int32Array;
  /** Milliseconds. */
  readonly delay: Float32Array;
  readonly applied: Float32Array;
  /** Each trace's row among the ends of that side; -1 for a dead or auxiliary trace. */
  readonly end: BySide<Int32Array>;
}

export interface ScanTile {
  readonly file: TraceFile;
  /** The first trace, as the file and as the survey number it. */
  readonly first: number;
  readonly firstInSurvey: number;
  readonly count: number;
  readonly options: ImportOptions;
  readonly columns: TraceColumns;
}

export interface TileFindings {
  /** The tile's distinct ends, END_COLUMNS numbers each. */
  readonly ends: BySide<Float64Array>;
  /** The identification codes of its seismic traces. */
  readonly codes: readonly number[];
  /** The first trace in the file whose sample count and interval both differ from those of the trace before it. */
  readonly outOfStep?: number;
}

function stateOfCode(code: number, wanted: number | undefined): number {
  if (code === wanted) return STATE.live;
  if (code === 2 || code === 3) return STATE.dead;
  const isAuxiliary = (code >= 4 && code <= 10) || (code >= 18 && code <= 24) || code === -1;
  return isAuxiliary || wanted !== undefined ? STATE.auxiliary : STATE.live;
}

/** Starts from the middle, where a live trace is least likely to be muted. */
function isAllZero(view: DataView, start: number, length: number): boolean {
  const middle = start + 4 * (length >> 3);
  let at = middle;
  for (; at + 4 <= start + length; at += 4) if (view.getInt32(at, true) !== 0) return false;
  for (; at < start + length; at++) if (view.getUint8(at) !== 0) return false;
  for (at = start; at < middle; at += 4) if (view.getInt32(at, true) !== 0) return false;
  return true;
}

const placeOf = (name: keyof typeof TRACE_FIELDS): number => TRACE_FIELDS[name].byte - 1;
const [CODE_AT, DELAY_AT, APPLIED_AT, TIME_SCALAR_AT, SAMPLES_AT, INTERVAL_AT] = (
  ['traceKind', 'delay', 'appliedStatic', 'timeScalar', 'samples', 'interval'] as const
).map(placeOf);

/** Copies the words that are kept for every trace. It runs millions of times, so it reads the view directly. */
function wordCopier({ file, options, columns }: ScanTile, view: DataView): (trace: number, header: number) => void {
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
  const { state, end } = tile.columns;
  const { littleEndian, headerBytes } = file;
  const sampleBytes = SAMPLE_FORMATS[file.sampleFormat].bytes;
  const extended = hasExtension(
    file,
    withTraceReader(file, (reader) => reader.read(traceStart(file, 0), headerBytes)),
  );
  const codes = new Set<number>();
  const last = { code: NaN, samples: 0, interval: 0 };
  let ends!: BySide<EndTable>;
  let outOfStep: number | undefined;

  visitTraces([file], indexRange(first, count), (_, bytes) => {
    const view = viewOf(bytes);
    const copyWords = wordCopier(tile, view);
    const { source, receiver } = (ends = bySide((side) => new EndTable(file, bytes, side, options, extended)));
    return (row, header, samples) => {
      const trace = firstInSurvey + row;
      const code = view.getInt16(header + CODE_AT, littleEndian);
      const isSeismic = (state[trace] = stateOfCode(code, options.traceCode)) === STATE.live;
      copyWords(trace, header);
      end.source[trace] = isSeismic ? source.add(header) : -1;
      end.receiver[trace] = isSeismic ? receiver.add(header) : -1;
      if (isSeismic && isAllZero(view, header + headerBytes, samples * sampleBytes)) state[trace] = STATE.silent;
      if (state[trace] !== STATE.live) return;
      if (code !== last.code) codes.add((last.code = code));
      const ownSamples = view.getUint16(header + SAMPLES_AT, littleEndian);
      const ownInterval = view.getUint16(header + INTERVAL_AT, littleEndian);
      if (ownSamples === last.samples || ownInterval === last.interval) return;
      if (last.samples !== 0) outOfStep ??= first + row;
      last.samples = ownSamples;
      last.interval = ownInterval;
    };
  });
  return { ends: bySide((side) => Float64Array.from(ends[side].values)), codes: [...codes], outOfStep };
}

export const scanTask = defineTask('scan headers', scanTile);
