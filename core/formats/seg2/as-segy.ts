import { InputError } from '../../base/errors.ts';
import { convertedReader, EXACT_WORDS, hasExactWords, writeResampled } from '../converted.ts';
import { viewOf, type ByteReader } from '../file-bytes.ts';
import { RECEIVER_POINT, TRACE_CODES, TRACE_FIELDS, type TraceFieldName } from '../segy/trace-fields.ts';
import { scaled, writeWord } from '../segy/words.ts';
import { fileHeaderOf, setSampling, timeScalarFor } from '../segy/write.ts';
import type { TraceFile } from '../trace-file.ts';
import { numbersOf, readSeg2File, readSeg2Trace, type Keywords, type Seg2File } from './blocks.ts';

/** SEG-Y knows only metres and feet, so the smaller units become those. */
const UNITS: readonly [name: RegExp, unit: 'm' | 'ft', factor: number][] = [
  [/^met/i, 'm', 1],
  [/^centi/i, 'm', 0.01],
  [/^f/i, 'ft', 1],
  [/^inch/i, 'ft', 1 / 12],
];

const CODE_OF_TYPE: Record<string, number | undefined> = {
  DEAD: TRACE_CODES.dead,
  UPHOLE: TRACE_CODES.uphole,
  TEST_DATA: TRACE_CODES.other,
};

/** Past this a position does not fit its word in thousandths. */
const LARGEST_FINE_POSITION = 2e6;

export function unitOf({ keywords }: Seg2File): { unit?: 'm' | 'ft'; factor: number } {
  const [, unit, factor = 1] = UNITS.find(([name]) => name.test(keywords.get('UNITS') ?? '')) ?? [];
  return { unit, factor };
}

/** DMT's Summit recorders that number their units write the length of the pre-trigger as a positive DELAY. */
export function hasReversedDelay(keywords: Keywords): boolean {
  return keywords.has('UNIT_UNIQUE_ID') && numbersOf(keywords, 'DELAY')[0] > 0;
}

/** A trace's keywords, over those of its file. */
export function keywordsOf(seg2: Seg2File, own: Keywords): Keywords {
  return new Map([...seg2.keywords, ...own]);
}

/** The words of a trace header, in the file's length unit and ms. */
function wordsOf(keywords: Keywords, lengthFactor: number): Partial<Record<TraceFieldName, number>> {
  const number = (keyword: string): number | undefined => numbersOf(keywords, keyword)[0];
  const [source, receiver] = ['SOURCE', 'RECEIVER'].map((side) =>
    numbersOf(keywords, `${side}_LOCATION`).map((length) => length * lengthFactor),
  );
  const scalar = [...source, ...receiver].every((length) => Math.abs(length) < LARGEST_FINE_POSITION) ? -1000 : -100;
  const delay = (hasReversedDelay(keywords) ? -1000 : 1000) * (number('DELAY') ?? 0);
  const distance = Math.hypot(receiver[0] - source[0], (receiver[1] ?? 0) - (source[1] ?? 0));
  return {
    coordinateScalar: scalar,
    elevationScalar: scalar,
    timeScalar: timeScalarFor(delay),
    coordinateUnits: 1,
    traceKind: CODE_OF_TYPE[keywords.get('TRACE_TYPE')?.toUpperCase() ?? ''] ?? TRACE_CODES.seismic,
    record: number('SHOT_SEQUENCE_NUMBER'),
    channel: number('CHANNEL_NUMBER'),
    sourcePoint: number('SOURCE_STATION_NUMBER'),
    cdp: number('CDP_NUMBER'),
    verticalSum: number('STACK'),
    offset: source[0] > receiver[0] && source.length === 1 ? -distance : distance,
    sourceX: source[0],
    sourceY: source[1],
    sourceElevation: source[2],
    receiverX: receiver[0],
    receiverY: receiver[1],
    receiverElevation: receiver[2],
    delay,
  };
}

/** Station numbers may have fractions, and degrees need more than thousandths. */
function writeExactWords(view: DataView, keywords: Keywords, lengthFactor: number): void {
  for (const side of ['source', 'receiver'] as const) {
    const numbers = (name: string): number[] => numbersOf(keywords, `${side.toUpperCase()}_${name}`);
    const [x = 0, y = 0] = numbers('LOCATION').map((length) => length * lengthFactor);
    const values = { line: numbers('LINE_NUMBER')[0], point: numbers('STATION_NUMBER')[0], x, y };
    for (const [name, value = 0] of Object.entries(values))
      writeWord(view, 0, EXACT_WORDS[side][name as keyof typeof values], value);
  }
}

/** A trace that cannot be read is dead. */
function convertTrace(reader: ByteReader, seg2: Seg2File, file: TraceFile, index: number, bytes: Uint8Array): void {
  const view = viewOf(bytes);
  const trace = readSeg2Trace(reader, seg2, index);
  const keywords = keywordsOf(seg2, trace?.keywords ?? new Map([['TRACE_TYPE', 'DEAD']]));
  const own = wordsOf(keywords, unitOf(seg2).factor);
  const words = {
    ...own,
    sequenceInFile: index + 1,
    record: file.record ?? own.record,
    channel: own.channel ?? index + 1,
  };
  for (const [name, value] of Object.entries(words)) {
    const field = TRACE_FIELDS[name as TraceFieldName];
    if (!value || writeWord(view, 0, field, 'scalar' in field ? scaled(value, -words[field.scalar]!) : value)) continue;
    throw new InputError(
      `${file.path}, trace ${index + 1}, at byte ${seg2.pointers[index]}: its ${field.label.toLowerCase()} of ${value} is ` +
        'too large. Copy the file from the recorder again.',
    );
  }
  writeWord(view, 0, RECEIVER_POINT, numbersOf(keywords, 'RECEIVER_STATION_NUMBER')[0] ?? 0);
  setSampling(view, 0, { ...file, start: 0 });
  if (hasExactWords(file)) writeExactWords(view, keywords, unitOf(seg2).factor);
  if (!trace) return;
  const data = viewOf(reader.read(trace.dataStart, trace.dataBytes));
  const descaling = numbersOf(keywords, 'DESCALING_FACTOR')[0] || 1;
  const writeSamples = (to: Uint8Array, count: number): void => {
    const floats = viewOf(to);
    for (let k = 0; k < count; k++) floats.setFloat32(4 * k, descaling * trace.format.read(data, k, seg2.littleEndian));
  };
  const [output, [interval]] = [bytes.subarray(file.headerBytes), numbersOf(keywords, 'SAMPLE_INTERVAL')];
  if (file.isResampled && interval > 0 && interval !== file.interval)
    writeResampled(output, file, { ...trace, interval }, (to) => writeSamples(to, trace.samples));
  else writeSamples(output, Math.min(trace.samples, file.samples));
}

function convertedFileHeader(seg2: Seg2File, file: TraceFile): Uint8Array {
  const { unit } = unitOf(seg2);
  return fileHeaderOf({
    time: { ...file, start: 0 },
    text: ['Converted from SEG-2.', ...Array.from(seg2.keywords, (entry) => entry.join(' '))],
    binary: { lengthUnit: unit ? { m: 1, ft: 2 }[unit] : 0, ensembleTraces: file.traceCount },
  });
}

export function seg2AsSegy(reader: ByteReader, file: TraceFile): ByteReader {
  const seg2 = readSeg2File(reader);
  if (!seg2 || seg2.pointers.length < file.traceCount)
    throw new InputError(`${file.path} has changed since it was opened. Import it again.`);
  return convertedReader(
    file,
    () => convertedFileHeader(seg2, file),
    (output, first, count) => {
      for (let k = 0; k < count; k++) convertTrace(reader, seg2, file, first + k, output.subarray(k * file.traceBytes));
    },
  );
}
