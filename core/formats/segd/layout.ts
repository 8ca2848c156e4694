// Finds where each trace of a SEG-D file lies. The counts in the headers only propose; the next header decides.
import { stampOf, type ByteReader } from '../file-bytes.ts';
import { TRACE_CODES } from '../segy/trace-fields.ts';
import { readBuffer } from './blocks.ts';
import { readRecordHeader, type ChannelSet, type SegdRecord } from './record-header.ts';
import { LARGEST_NUMBER, nextRecord, TraceFinder, type Shape } from './trace-finder.ts';
import type { TraceHeader } from './trace-header.ts';

/** Neighbouring channels of one set, and of one shape. */
export interface Run extends Shape {
  readonly record: SegdRecord;
  /** That of the first trace. */
  readonly header: TraceHeader;
  readonly start: number;
  /** Counted from 0 through the file. */
  readonly firstTrace: number;
  /** Counted from 1 through the record's seismic sets, or through its auxiliary ones. */
  readonly firstChannel: number;
  traceCount: number;
}

export interface SegdLayout {
  readonly runs: Run[];
  /** The sensor types among the first few seismic traces of each run. */
  readonly sensors: Set<number>;
  /** What is amiss, each to follow the file's name. */
  readonly faults: string[];
}

const LABEL_BYTES = 128;
const LONGEST_PADDING = 2 ** 16;
/** A station has at most four components. */
const COMPONENTS = 4;

interface SetProgress {
  seen: number;
  lastNumber: number;
  shape?: Shape;
  /** What is added to its trace numbers. They start again in each set, unless a recorder counts them on. */
  readonly base: number;
}

function addRun({ runs }: SegdLayout, run: Omit<Run, 'firstTrace'>): void {
  const last = runs.at(-1);
  const goesOn =
    last?.header.set === run.header.set &&
    last.header.bytes === run.header.bytes &&
    last.stride === run.stride &&
    last.start + last.traceCount * last.stride === run.start &&
    last.firstChannel + last.traceCount === run.firstChannel;
  if (goesOn) last.traceCount += run.traceCount;
  else runs.push({ ...run, firstTrace: last ? last.firstTrace + last.traceCount : 0 });
}

/** Adds a record's whole traces to the layout, and gives the byte at which the next record may start. */
function walkRecord(reader: ByteReader, record: SegdRecord, layout: SegdLayout): number {
  const finder = new TraceFinder(reader, record);
  const progress = new Map<ChannelSet, SetProgress>();
  let at = finder.traceAt(record.headerEnd) ? record.headerEnd : finder.next(record.descriptorsEnd);
  let damagedAt = at === record.headerEnd ? undefined : Math.min(record.headerEnd, reader.size);
  let [found, end] = [0, at];
  const gaps: { at: number; bytes: number }[] = [];
  for (let header = finder.traceAt(at); header; header = finder.traceAt(at)) {
    const { set } = header;
    const base = header.number > set.channelsBefore ? 0 : set.channelsBefore;
    const own = progress.get(set) ?? { seen: 0, lastNumber: 0, base };
    progress.set(set, own);
    const isNumbered = header.number > 0 && header.number !== own.lastNumber && own.seen < LARGEST_NUMBER;
    const number = isNumbered ? header.number : own.lastNumber + 1;
    const { samples, stride } = (own.shape = finder.shapeAt(at, header, own.shape)) ?? { samples: 0, stride: Infinity };

    // If the set's last trace is where it should be, so are those between. It is then judged like any single one.
    const between = set.channels - own.seen - 1;
    const last = between > 1 ? finder.traceAt(at + between * stride) : undefined;
    const traceCount = last?.set === set && last.number === header.number + between ? between : 1;
    const after = at + traceCount * stride;
    const next = finder.isEnd(after) ? after : finder.next(at + header.bytes);
    // More bytes may follow a set's last trace, or a trace whose neighbours have lost their headers.
    const isLast = own.seen + traceCount >= set.channels;
    const isWhole = next === after || (next > after && (isLast || (next - at) % stride === 0));
    if (isWhole) {
      addRun(layout, { record, header, start: at, samples, stride, firstChannel: own.base + number, traceCount });
      for (let k = 0; k < Math.min(COMPONENTS, traceCount) && set.traceCode === TRACE_CODES.seismic; k++)
        layout.sensors.add((k && header.sensor ? finder.traceAt(at + k * stride) : header)?.sensor ?? header.sensor);
      found += traceCount;
    }
    if (next > after && finder.traceAt(next)) gaps.push({ at: after, bytes: next - after });
    if (next !== after) damagedAt ??= isWhole ? after : at;
    own.seen += traceCount;
    own.lastNumber = number + traceCount - 1;
    [at, end] = [next, isWhole ? after : next];
  }
  if (found >= record.traceCount) {
    const gap = gaps.find(({ bytes }) => bytes !== finder.padding);
    if (gap)
      layout.faults.push(
        `record ${record.number} has ${gap.bytes} bytes too many at byte ${gap.at}. Look at the trace before`,
      );
    // A trailer may be counted and not written.
    return at === end && readRecordHeader(reader, at)
      ? at
      : Math.min(end + record.trailerBytes, at > end ? at : Infinity);
  }
  const loss = `record ${record.number} lacks ${record.traceCount - found} of its ${record.traceCount} traces`;
  layout.faults.push(`it is damaged or cut short at byte ${damagedAt ?? end}: ${loss}`);
  return at;
}

/** From revision 2 on, a storage unit label such as "   1SD2.1" may come first. */
const hasLabel = (reader: ByteReader): boolean => /^.{4}SD\d\.\d/s.test(readBuffer(reader, 0, 9).toString('latin1'));

export const startsAsSegd = (reader: ByteReader): boolean => hasLabel(reader) || !!readRecordHeader(reader, 0);

function walkFile(reader: ByteReader): SegdLayout {
  const layout: SegdLayout = { runs: [], sensors: new Set(), faults: [] };
  let recordBytes = LONGEST_PADDING;
  for (let at = hasLabel(reader) ? LABEL_BYTES : 0; at < reader.size;) {
    const record = readRecordHeader(reader, at);
    const next = record ? walkRecord(reader, record, layout) : nextRecord(reader, at + 1);
    if (record) recordBytes = next - at;
    // Tapes are padded with zeros, but not by the length of a record.
    else if (next - at >= recordBytes || reader.read(at, next - at).some(Boolean))
      layout.faults.push(`the ${next - at} bytes from byte ${at} on are no record, and are passed over`);
    at = Math.max(next, at + 1);
  }
  return layout;
}

/** A tape image may hold thousands of records, and is opened for every read. Runs take a few hundred bytes each. */
const MOST_RUNS_KEPT = 30_000;
const kept = { layouts: new Map<string, SegdLayout>(), runs: 0 };

export function segdLayout(reader: ByteReader): SegdLayout {
  const key = `${stampOf(reader.path)} ${reader.path}`;
  const known = kept.layouts.get(key);
  if (known) return known;
  const layout = walkFile(reader);
  if (kept.runs > MOST_RUNS_KEPT) Object.assign(kept, { layouts: new Map(), runs: 0 });
  kept.layouts.set(key, layout);
  kept.runs += layout.runs.length + 1;
  return layout;
}

/** The place among the runs of the one that holds a trace. */
export function runOf({ runs }: SegdLayout, trace: number): number {
  let [low, high] = [0, runs.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (runs[middle].firstTrace <= trace) low = middle;
    else high = middle;
  }
  return low;
}
