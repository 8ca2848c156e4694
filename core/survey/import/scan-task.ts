// Reads the trace headers of a range of traces.
import { indexRange } from '../../base/arrays.ts';
import { defineTask } from '../../base/job.ts';
import { viewOf } from '../../formats/file-bytes.ts';
import { SAMPLE_FORMATS } from '../../formats/segy/sample-formats.ts';
import { decodeText } from '../../formats/segy/text-header.ts';
import { EXTENSION_FIELDS, EXTENSION_NAME, TRACE_FIELDS } from '../../formats/segy/trace-fields.ts';
import { readWord, scaled, validTimeScalar, type Word } from '../../formats/segy/words.ts';
import { TRACE_HEADER_BYTES, type TraceFile } from '../../formats/trace-file.ts';
import type { ImportOptions } from '../import-parameters.ts';
import { visitTraces } from '../read-traces.ts';
import { bySide, type BySide, type Side } from '../survey.ts';
import { RowSet } from './row-set.ts';

/** A silent trace is all zeros without being flagged: it is not live, but its stations exist. */
export const STATE = { live: 0, silent: 1, dead: 2, auxiliary: 3 } as const;

/** What a header says of one end of its trace. Lengths are in the file's unit, times in ms; x and y are unscaled. */
export const END = { x: 0, y: 1, scalar: 2, units: 3, elevation: 4, depth: 5, uphole: 6, static: 7, point: 8 } as const;
export const END_COLUMNS = Object.keys(END).length;

/** Header words of every trace, in shared memory. */
export interface TraceColumns {
  readonly state: Uint8Array;
  readonly record: Int32Array;
  readonly channel: Int32Array;
  readonly cdp: Int32Array;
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

function moved(word: Word, byte: number | undefined, type = word.type): Word {
  return { byte: byte ?? word.byte, type };
}

type EndReader = (header: number, timeScalar: number) => number;

function hasExtension(file: TraceFile, bytes: Uint8Array, header: number): boolean {
  const start = header + TRACE_HEADER_BYTES + EXTENSION_NAME.start;
  return file.headerBytes > TRACE_HEADER_BYTES && decodeText(bytes.subarray(start, start + 8)) === EXTENSION_NAME.text;
}

/** Revision 2 may give positions again in double precision, without scalars. */
function readExtension(row: Float64Array, view: DataView, header: number, side: Side, littleEndian: boolean): void {
  const read = (name: keyof typeof EXTENSION_FIELDS): number => {
    const value = readWord(view, header + TRACE_HEADER_BYTES, EXTENSION_FIELDS[name], littleEndian);
    return Number.isFinite(value) ? value : 0;
  };
  const [x, y] = [read(`${side}X`), read(`${side}Y`)];
  if (x || y) row.set([x, y, 1], END.x);
  row[END.elevation] = read(`${side}Elevation`) || row[END.elevation];
  row[END.depth] = read(`${side}Depth`) || row[END.depth];
}

/** Gives a function that adds one end of a trace to `ends`, and returns its row. */
function endReader(ends: RowSet, side: Side, { file, options }: ScanTile, bytes: Uint8Array): EndReader {
  const view = viewOf(bytes);
  const { row } = ends;
  const little = file.littleEndian;
  const [x, y, elevation] = (['X', 'Y', 'Elevation'] as const).map((name) =>
    moved(TRACE_FIELDS[`${side}${name}`], options[`${side}${name}Byte`], options.coordinateWords),
  );
  const depth = side === 'source' && moved(TRACE_FIELDS.sourceDepth, undefined, options.coordinateWords);
  const point =
    (side === 'source' || options.receiverPointByte) && moved(TRACE_FIELDS.sourcePoint, options[`${side}PointByte`]);
  const [uphole, fieldStatic] = [TRACE_FIELDS[`${side}Uphole`], TRACE_FIELDS[`${side}Static`]];
  const { scalar, elevationScalar } = options;
  let extended: boolean | undefined;
  return (header, timeScalar) => {
    const heightScalar = elevationScalar ?? readWord(view, header, TRACE_FIELDS.elevationScalar, little);
    row[END.x] = readWord(view, header, x, little);
    row[END.y] = readWord(view, header, y, little);
    row[END.scalar] = scalar ?? readWord(view, header, TRACE_FIELDS.coordinateScalar, little);
    row[END.units] = readWord(view, header, TRACE_FIELDS.coordinateUnits, little);
    row[END.elevation] = scaled(readWord(view, header, elevation, little), heightScalar);
    row[END.depth] = depth ? scaled(readWord(view, header, depth, little), heightScalar) : 0;
    row[END.uphole] = scaled(readWord(view, header, uphole, little), timeScalar);
    row[END.static] = scaled(readWord(view, header, fieldStatic, little), timeScalar);
    row[END.point] = point ? readWord(view, header, point, little) : 0;
    extended ??= hasExtension(file, bytes, header) && !options[`${side}XByte`];
    if (extended) readExtension(row, view, header, side, little);
    return ends.add();
  };
}

function scanTile(tile: ScanTile): TileFindings {
  const { file, first, firstInSurvey, count, options, columns } = tile;
  const ends = bySide(() => new RowSet(END_COLUMNS));
  const codes = new Set<number>();
  const little = file.littleEndian;
  const sampleBytes = SAMPLE_FORMATS[file.sampleFormat].bytes;
  const [record, channel, cdp, offset] = (['record', 'channel', 'cdp', 'offset'] as const).map((name) =>
    moved(TRACE_FIELDS[name], options[`${name}Byte`]),
  );
  let previous = { samples: 0, interval: 0 };
  let outOfStep: number | undefined;

  visitTraces([file], indexRange(first, count), (_, bytes) => {
    const view = viewOf(bytes);
    const readEnd = bySide((side) => endReader(ends[side], side, tile, bytes));
    return (row, header, samples) => {
      const trace = firstInSurvey + row;
      const code = readWord(view, header, TRACE_FIELDS.traceKind, little);
      const timeScalar =
        file.kind === 'su' ? 1 : validTimeScalar(readWord(view, header, TRACE_FIELDS.timeScalar, little));
      const state = stateOfCode(code, options.traceCode);
      columns.record[trace] = readWord(view, header, record, little);
      columns.channel[trace] = readWord(view, header, channel, little);
      columns.cdp[trace] = readWord(view, header, cdp, little);
      columns.offset[trace] = readWord(view, header, offset, little);
      columns.delay[trace] = scaled(readWord(view, header, TRACE_FIELDS.delay, little), timeScalar);
      columns.applied[trace] = scaled(readWord(view, header, TRACE_FIELDS.appliedStatic, little), timeScalar);
      columns.end.source[trace] = state === STATE.live ? readEnd.source(header, timeScalar) : -1;
      columns.end.receiver[trace] = state === STATE.live ? readEnd.receiver(header, timeScalar) : -1;
      const silent = state === STATE.live && isAllZero(view, header + file.headerBytes, samples * sampleBytes);
      columns.state[trace] = silent ? STATE.silent : state;
      if (state !== STATE.live || silent) return;
      codes.add(code);
      const ownSamples = readWord(view, header, TRACE_FIELDS.samples, little);
      const ownInterval = readWord(view, header, TRACE_FIELDS.interval, little);
      if (ownSamples === previous.samples || ownInterval === previous.interval) return;
      if (previous.samples !== 0) outOfStep ??= first + row;
      previous = { samples: ownSamples, interval: ownInterval };
    };
  });
  return { ends: bySide((side) => ends[side].values), codes: [...codes], outOfStep };
}

export const scanTask = defineTask('scan headers', scanTile);
