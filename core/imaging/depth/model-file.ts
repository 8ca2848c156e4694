import { indexRange } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { clamp, extent, interpolate, METRES_PER_FOOT } from '../../base/numbers.ts';
import { viewOf } from '../../formats/file-bytes.ts';
import { openTraceFile } from '../../formats/segy/open-file.ts';
import { sampleDecoder } from '../../formats/segy/samples.ts';
import { TRACE_FIELDS, type TraceFieldName } from '../../formats/segy/trace-fields.ts';
import { readWord, scaled } from '../../formats/segy/words.ts';
import { samplesAreLittleEndian, type TraceFile } from '../../formats/trace-file.ts';
import { allocate, withHeap } from '../../kernels/heap.ts';
import { visitTraces } from '../../survey/traces/read-traces.ts';
import type { Bins } from '../../survey/survey.ts';

/** Overrides for a model's headers. Lengths are in metres. */
export interface ModelOptions {
  readonly modelStep?: number;
  readonly modelSpacing?: number;
  readonly modelStart?: number;
  readonly modelUnit?: 'm' | 'ft';
}

/** One property of the earth under a line: a profile in depth at each of some places. */
export interface ModelGrid {
  readonly path: string;
  /** Metres along the line, rising. */
  readonly along: readonly number[];
  readonly profiles: readonly Float32Array[];
  readonly depthStep: number;
  /** Metres in the file's unit of length. */
  readonly unitLength: number;
  readonly faults: readonly string[];
}

const MOST_SAMPLES = 25e6;
/** The interval word of a depth file holds thousandths of the unit or, if it is smaller than this, whole units. */
const LEAST_THOUSANDTHS = 200;
const POSITION_WORDS = [
  ['cdpX', 'cdpY'],
  ['sourceX', 'sourceY'],
  ['receiverX', 'receiverY'],
] as const;

function readWhole(file: TraceFile): {
  profiles: Float32Array[];
  word: (trace: number, name: TraceFieldName) => number;
} {
  const headers: DataView[] = [];
  const profiles: Float32Array[] = [];
  withHeap(() => {
    const values = allocate(Float32Array, file.samples + 4);
    visitTraces([file], indexRange(0, file.traceCount), (_, bytes) => {
      const decode = sampleDecoder(values, bytes, file.sampleFormat, samplesAreLittleEndian(file));
      return (trace, start, samples) => {
        headers[trace] = viewOf(bytes.slice(start, start + file.headerBytes));
        decode(0, start + file.headerBytes, samples);
        profiles[trace] = values.slice(0, file.samples).fill(values[samples - 1], samples);
      };
    });
  });
  return { profiles, word: (trace, name) => readWord(headers[trace], 0, TRACE_FIELDS[name], file.littleEndian) };
}

/** How far along the line a map position lies, and how far to its side. The line goes straight on past its ends. */
function project({ x, y, columns, columnSpacing }: Bins, east: number, north: number): [number, number] {
  const squared = (bin: number): number => (x[bin] - east) ** 2 + (y[bin] - north) ** 2;
  let nearest = 0;
  for (let bin = 1; bin < columns - 1; bin++) if (squared(bin) < squared(nearest)) nearest = bin;
  const [runX, runY] = columns > 1 ? [x[nearest + 1] - x[nearest], y[nearest + 1] - y[nearest]] : [1, 0];
  const [toX, toY] = [east - x[nearest], north - y[nearest]];
  const run = Math.hypot(runX, runY);
  return [nearest * columnSpacing + (toX * runX + toY * runY) / run, Math.abs(toX * runY - toY * runX) / run];
}

function placesInHeaders(
  { path, traceCount }: TraceFile,
  word: (trace: number, name: TraceFieldName) => number,
  bins: Bins,
  unitLength: number,
): number[] {
  const column = (name: TraceFieldName): number[] =>
    Array.from(
      { length: traceCount },
      (_, trace) => unitLength * scaled(word(trace, name), word(trace, 'coordinateScalar')),
    );
  const positions = POSITION_WORDS.map((names) => names.map(column)).find((axes) =>
    axes.some((values) => values.some((value) => value !== values[0])),
  );
  const cure = 'Give --model-spacing, and --model-start if the model does not begin at the first midpoint.';
  if (!positions)
    throw new InputError(`${path} has no positions in its trace headers (bytes 181-188 or 73-88). ${cure}`);
  const projected = positions[0].map((east, trace) => project(bins, east, positions[1][trace]));
  const [start, end] = extent(projected.map(([along]) => along));
  const length = bins.columns * bins.columnSpacing;
  if (end < 0 || start > length || extent(projected.map(([, aside]) => aside))[0] > length) {
    throw new InputError(`The positions in the trace headers of ${path} are nowhere near the line. ${cure}`);
  }
  return projected.map(([along]) => along);
}

/** Reads a SEG-Y or SU file whose traces are profiles in depth, and places them under the line. */
export function readModelGrid(path: string, bins: Bins, options: ModelOptions, surveyUnit: 'm' | 'ft'): ModelGrid {
  const { file, unit, faults } = openTraceFile(path);
  if (file.traceCount * file.samples > MOST_SAMPLES) {
    throw new InputError(`${path} has over ${MOST_SAMPLES / 1e6} million samples. Give the model on a coarser grid.`);
  }
  const unitLength = (options.modelUnit ?? unit ?? surveyUnit) === 'ft' ? METRES_PER_FOOT : 1;
  const interval = Math.round(file.interval * 1e9) / 1e3;
  const depthStep = options.modelStep ?? unitLength * (interval < LEAST_THOUSANDTHS ? interval : interval / 1000);
  if (!(depthStep > 0)) throw new InputError(`${path} has no sample interval. Give its depth step with --model-step.`);

  const { profiles, word } = readWhole(file);
  const { modelSpacing = profiles.length === 1 ? 1 : undefined, modelStart } = options;
  if (modelSpacing === undefined && modelStart !== undefined)
    throw new InputError('--model-start needs --model-spacing.');
  const places = modelSpacing
    ? profiles.map((_, trace) => (modelStart ?? 0) + trace * modelSpacing)
    : placesInHeaders(file, word, bins, unitLength);
  const order = [...places.keys()].sort((a, b) => places[a] - places[b]);
  const along = order.map((trace) => places[trace]);
  return { path, along, profiles: order.map((trace) => profiles[trace]), depthStep, unitLength, faults };
}

/** The grid's value at any depth under a place: linear between its nodes, and level beyond them. */
export function profileOf({ along, profiles, depthStep }: ModelGrid): (place: number) => (depth: number) => number {
  const indices = Float64Array.from(along.keys());
  return (place) => {
    const column = interpolate(along, indices, place);
    const [left, right] = [profiles[Math.floor(column)], profiles[Math.ceil(column)]];
    const at = (level: number): number => left[level] + (column % 1) * (right[level] - left[level]);
    return (depth) => {
      const level = clamp(depth / depthStep, 0, left.length - 1);
      return at(Math.floor(level)) + (level % 1) * (at(Math.ceil(level)) - at(Math.floor(level)));
    };
  };
}
