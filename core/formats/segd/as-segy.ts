import { InputError } from '../../base/errors.ts';
import { allocate, withHeap } from '../../kernels/heap.ts';
import { convertedReader, EXACT_WORDS, writeResampled } from '../converted.ts';
import { viewOf, type ByteReader } from '../file-bytes.ts';
import { RECEIVER_POINT, TRACE_CODES, TRACE_FIELDS, type TraceFieldName } from '../segy/trace-fields.ts';
import { scaled, writeWord } from '../segy/words.ts';
import { fileHeaderOf, setSampling, timeScalarFor } from '../segy/write.ts';
import type { TraceFile } from '../trace-file.ts';
import { Block } from './blocks.ts';
import { runOf, segdLayout, type Run, type SegdLayout } from './layout.ts';
import type { Station } from './record-header.ts';
import { READ_HEADER_BYTES, receiverIn, traceHeaderIn, type TraceHeader } from './trace-header.ts';

/** SEG-Y's codes for a hydrophone, and for vertical, inline, crossline and other geophones, then accelerometers. */
const CODE_OF_SENSOR = [TRACE_CODES.seismic, 11, 12, 14, 13, 16, 12, 14, 13, 16];
/** Tenths, which any map coordinate fits in. The exact words have the rest. */
const COORDINATE_SCALAR = -10;
const ELEVATION_SCALAR = -100;
/** A trace that has lost its header is given this sample, so that the import names it as garbage. */
const GARBAGE = 1e38;

const STATION_WORDS = {
  source: [TRACE_FIELDS.sourcePoint, TRACE_FIELDS.sourceX, TRACE_FIELDS.sourceY, TRACE_FIELDS.sourceElevation],
  receiver: [RECEIVER_POINT, TRACE_FIELDS.receiverX, TRACE_FIELDS.receiverY, TRACE_FIELDS.receiverElevation],
};

/** It runs for every trace, so it writes the view directly. */
function writeStation(view: DataView, header: number, side: 'source' | 'receiver', station: Station): void {
  const [[point, x, y, elevation], exact, before] = [STATION_WORDS[side], EXACT_WORDS[side], header - 1];
  view.setInt32(before + point.byte, Math.round(station.point));
  view.setInt32(before + x.byte, Math.round(-COORDINATE_SCALAR * station.x));
  view.setInt32(before + y.byte, Math.round(-COORDINATE_SCALAR * station.y));
  view.setInt32(before + elevation.byte, Math.round(-ELEVATION_SCALAR * station.elevation));
  view.setFloat64(before + exact.line.byte, station.line);
  view.setFloat64(before + exact.point.byte, station.point);
  view.setFloat64(before + exact.index.byte, station.index);
  view.setFloat64(before + exact.x.byte, station.x);
  view.setFloat64(before + exact.y.byte, station.y);
}

/** The words that all traces of a run share. */
function sharedHeader({ record, header: { set } }: Run, file: TraceFile): Uint8Array {
  const bytes = allocate(Uint8Array, file.headerBytes);
  const view = viewOf(bytes);
  const timeScalar = timeScalarFor(1000 * set.delay);
  const words: Partial<Record<TraceFieldName, number>> = {
    ...record.date,
    record: record.number,
    traceKind: set.traceCode,
    verticalSum: set.verticalSum,
    dataUse: record.isTest ? 2 : 1,
    coordinateScalar: COORDINATE_SCALAR,
    elevationScalar: ELEVATION_SCALAR,
    coordinateUnits: 1,
    timeScalar,
    delay: scaled(1000 * set.delay, -timeScalar),
  };
  for (const [name, value] of Object.entries(words)) writeWord(view, 0, TRACE_FIELDS[name as TraceFieldName], value);
  writeStation(view, 0, 'source', record.source);
  setSampling(view, 0, { ...file, start: 0 });
  return bytes;
}

/** Where all sensors are alike the traces are plainly seismic, which is the only code that many programs take. */
function seismicCode({ sensors }: SegdLayout, { record }: Run, { isDead, sensor }: TraceHeader): number {
  if (isDead) return TRACE_CODES.dead;
  if (record.isTest) return TRACE_CODES.dummy;
  return (sensors.size > 1 && CODE_OF_SENSOR[sensor]) || TRACE_CODES.seismic;
}

/** Converts `count` traces of a run, from its trace `first` on, to the start of `output`. */
function convertRun(
  { reader, layout, file }: { reader: ByteReader; layout: SegdLayout; file: TraceFile },
  run: Run,
  output: Uint8Array,
  first: number,
  count: number,
): void {
  const { record, stride, samples } = run;
  const { set, bytes: headerBytes } = run.header;
  const input = allocate(Uint8Array, count * stride + READ_HEADER_BYTES);
  reader.fill(input.subarray(0, count * stride), run.start + first * stride);
  const blocks = new Block(Buffer.from(input.buffer, input.byteOffset, input.length));
  const [view, shared] = [viewOf(output), sharedHeader(run, file)];
  const isSeismic = set.traceCode === TRACE_CODES.seismic;
  for (let k = 0; k < count; k++) {
    const [at, block] = [k * file.traceBytes, blocks.after(k * stride)];
    output.set(shared, at);
    view.setInt32(at + TRACE_FIELDS.sequenceInFile.byte - 1, run.firstTrace + first + k + 1);
    view.setInt32(at + TRACE_FIELDS.channel.byte - 1, (isSeismic ? 1 : -1) * (run.firstChannel + first + k));
    const header = traceHeaderIn(block, record);
    const [to, from] = [output.subarray(at + file.headerBytes), input.subarray(k * stride + headerBytes)];
    if (header?.set !== set || header.record !== run.header.record) {
      if (isSeismic) viewOf(to).setFloat32(0, GARBAGE);
      continue;
    }
    if (isSeismic) {
      view.setInt16(at + TRACE_FIELDS.traceKind.byte - 1, seismicCode(layout, run, header));
      writeStation(view, at, 'receiver', receiverIn(block, run.header, record));
    }
    if (file.isResampled && set.interval && set.interval !== file.interval) {
      writeResampled(to, file, { samples, interval: set.interval }, (bytes) =>
        record.format.descale(bytes, from, samples, set.descaling),
      );
    } else {
      const kept = Math.min(samples, file.samples);
      record.format.descale(to, from, kept, set.descaling);
      if (kept < file.samples) to.fill(0, 4 * kept, 4 * file.samples);
    }
  }
}

function fileHeader({ runs }: SegdLayout, file: TraceFile): Uint8Array {
  const [{ record }] = runs;
  const sets = [...record.sets.values()];
  const seismic = sets.reduce((total, set) => total + (set.traceCode === TRACE_CODES.seismic ? set.channels : 0), 0);
  return fileHeaderOf({
    time: { ...file, start: 0 },
    text: [
      `Converted from ${file.coding}.`,
      `Manufacturer code ${record.maker}. Samples are descaled to millivolts.`,
      'Channels count on through the channel sets. Auxiliary channels are negative.',
    ],
    binary: { lengthUnit: 0, sorting: 1, ensembleTraces: seismic, auxiliaryTraces: record.traceCount - seismic },
  });
}

export function segdAsSegy(reader: ByteReader, file: TraceFile): ByteReader {
  const layout = segdLayout(reader);
  const last = layout.runs.at(-1);
  if (!last || last.firstTrace + last.traceCount !== file.traceCount)
    throw new InputError(`${file.path} has changed since it was opened. Import it again.`);
  const convert = (output: Uint8Array, first: number, count: number): void => {
    for (let done = 0, place = runOf(layout, first); done < count; place++) {
      const run = layout.runs[place];
      const from = first + done - run.firstTrace;
      const taken = Math.min(count - done, run.traceCount - from);
      withHeap(() => convertRun({ reader, layout, file }, run, output.subarray(done * file.traceBytes), from, taken));
      done += taken;
    }
  };
  return convertedReader(file, () => fileHeader(layout, file), convert);
}

/** The byte of the SEG-D file at which a trace starts. */
export function segdTraceStart(reader: ByteReader, trace: number): number {
  const layout = segdLayout(reader);
  const { start, stride, firstTrace } = layout.runs[runOf(layout, trace)];
  return start + (trace - firstTrace) * stride;
}
