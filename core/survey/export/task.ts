// Writes a range of traces with their statics, in the samples or only in the headers.
import { indexRange } from '../../base/arrays.ts';
import { defineTask, spans, type Span } from '../../base/job.ts';
import { viewOf, writeAt } from '../../formats/file-bytes.ts';
import { SAMPLE_FORMATS } from '../../formats/segy/sample-formats.ts';
import { TRACE_CODES, TRACE_FIELDS, type TraceField } from '../../formats/segy/trace-fields.ts';
import { readWord, writeWord } from '../../formats/segy/words.ts';
import { setField, targetTraceBytes, type SegyTarget } from '../../formats/segy/write.ts';
import { samplesAreLittleEndian } from '../../formats/trace-file.ts';
import { withHeap } from '../../kernels/heap.ts';
import type { Processing } from '../../processing/processing.ts';
import { copyTraceHeader, timeInHeader, writeWithHeaders } from './copy-headers.ts';
import { tracePolarity, traceStatic, type Corrections } from '../corrections.ts';
import { writeGeometry, type GeometryWords } from './geometry-words.ts';
import { STATE, stateOfCode } from '../import/scan-task.ts';
import { readTraces, visitTraces } from '../traces/read-traces.ts';
import { staticInWord, type StaticWord } from './static-bytes.ts';
import { SIDES, type Survey } from '../survey.ts';
import { readSource } from '../traces/trace-source.ts';

export interface ExportPlan {
  readonly survey: Survey;
  readonly corrections: Corrections;
  /** A flow for the samples that are shifted. */
  readonly processing?: Processing;
  /** Shift the samples; decode and write them unshifted; or copy their bytes. */
  readonly samples: 'shift' | 'convert' | 'copy';
  /** Whether the station statics now in the headers are in the samples; where undefined, each trace's total says. */
  readonly wordsApplied?: boolean;
  readonly timeScalar?: number;
  readonly staticWords: readonly StaticWord[];
  /** Absent where the headers are to be kept. */
  readonly described?: { readonly metresPerUnit: number; readonly delayMs?: number; readonly marksUnplaced: boolean };
  /** Absent where the headers hold the geometry already. */
  readonly geometry?: GeometryWords;
}

export interface ExportTile extends ExportPlan, Span {
  readonly target: SegyTarget;
}

const BATCH_BYTES = 2 ** 20;
const TIME_FIELDS = Object.values<TraceField>(TRACE_FIELDS).filter(({ scalar }) => scalar === 'timeScalar');

function changeTimeScalar(view: DataView, header: number, scalar: number): void {
  const times = TIME_FIELDS.map((field) => timeInHeader(view, header, field));
  writeWord(view, header, TRACE_FIELDS.timeScalar, scalar);
  for (const [k, field] of TIME_FIELDS.entries()) setField(view, header, field, times[k]);
}

/**
 * After a shift, the station words hold all that has been applied for each station, and the total grows by the shift.
 * Without one, they hold what is still to be applied, and the total stays.
 */
function recordStatics(tile: ExportTile, view: DataView, header: number, trace: number): void {
  const { survey, corrections } = tile;
  for (const word of tile.staticWords) setField(view, header, word.field, staticInWord(word, survey, trace));
  const isShifted = tile.samples === 'shift';
  const total = timeInHeader(view, header, TRACE_FIELDS.appliedStatic);
  const keepsOld = isShifted && (tile.wordsApplied ?? total !== 0);
  let oldWords = 0;
  for (const side of SIDES) {
    const field = TRACE_FIELDS[`${side}Static`];
    const old = keepsOld ? timeInHeader(view, header, field) : 0;
    setField(view, header, field, old + 1000 * corrections.statics[side][survey.stations[side].ofTrace[trace]]);
    oldWords += old;
  }
  if (!isShifted) return;
  setField(
    view,
    header,
    TRACE_FIELDS.appliedStatic,
    (total || oldWords) + 1000 * traceStatic(survey, corrections, trace),
  );
  if (tracePolarity(survey, corrections, trace) === 0)
    writeWord(view, header, TRACE_FIELDS.traceKind, TRACE_CODES.dead);
}

function recordDatum(
  { survey, corrections, samples }: ExportTile,
  metresPerUnit: number,
  view: DataView,
  header: number,
  trace: number,
): void {
  const { datum, level } = corrections;
  if (level) writeWord(view, header, TRACE_FIELDS.subweatheringVelocity, level.replacementVelocity / metresPerUnit);
  // The datum that the samples are on must not give way to one that they are not on yet.
  if (!datum || (samples !== 'shift' && survey.appliedDatum)) return;
  for (const side of SIDES) {
    const station = survey.stations[side].ofTrace[trace];
    const own = survey.appliedDatum?.[side][station] ?? survey.stations[side].z[station];
    const metres = Number.isNaN(datum[side][station]) ? own : datum[side][station];
    setField(view, header, TRACE_FIELDS[`${side}Datum`], metres / metresPerUnit);
  }
}

function amendHeader(tile: ExportTile, view: DataView, header: number, trace: number): void {
  const { survey, timeScalar, described, geometry } = tile;
  if (timeScalar) changeTimeScalar(view, header, timeScalar);
  if (described?.delayMs !== undefined) setField(view, header, TRACE_FIELDS.delay, described.delayMs);
  if (geometry) writeGeometry(geometry, survey, view, header, trace);
  if (survey.stations.source.ofTrace[trace] >= 0) {
    recordStatics(tile, view, header, trace);
    if (described) recordDatum(tile, described.metresPerUnit, view, header, trace);
  } else if (described?.marksUnplaced && stateOfCode(readWord(view, header, TRACE_FIELDS.traceKind)) === STATE.live) {
    // It has no statics, so another system must not stack it with those that have.
    writeWord(view, header, TRACE_FIELDS.traceKind, TRACE_CODES.dead);
  }
}

function copySamples(tile: ExportTile, first: number, count: number): void {
  const { survey, target } = tile;
  const traceBytes = targetTraceBytes(target);
  const sampleBytes = SAMPLE_FORMATS[target.sampleFormat].bytes;
  const output = new Uint8Array(count * traceBytes);
  const view = viewOf(output);
  visitTraces(survey.files, indexRange(first, count), (file, bytes) => (row, start, samples) => {
    copyTraceHeader(file, bytes.subarray(start), target, view, row * traceBytes);
    amendHeader(tile, view, row * traceBytes, first + row);
    const [from, to] = [start + file.headerBytes, row * traceBytes + target.headerBytes];
    const length = samples * sampleBytes;
    if (!samplesAreLittleEndian(file)) output.set(bytes.subarray(from, from + length), to);
    else for (let k = 0; k < length; k++) output[to + k] = bytes[from + k + sampleBytes - 1 - 2 * (k % sampleBytes)];
  });
  writeAt(target.path, output, target.dataStart + first * traceBytes);
}

function exportTile(tile: ExportTile): void {
  const { survey, corrections, target } = tile;
  for (const span of spans(tile.count, BATCH_BYTES / targetTraceBytes(target))) {
    const first = tile.first + span.first;
    if (tile.samples === 'copy') copySamples(tile, first, span.count);
    else {
      withHeap(() => {
        const traces = indexRange(first, span.count);
        const source = { survey, corrections, traces, time: survey.time, processing: tile.processing };
        const block = tile.samples === 'shift' ? readSource(source, traces) : readTraces(survey, traces);
        writeWithHeaders(target, survey, first, block, (view, header, trace) => amendHeader(tile, view, header, trace));
      });
    }
  }
}

export const exportTask = defineTask('export traces', exportTile);
