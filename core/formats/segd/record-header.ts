// The headers before a record's traces: general header blocks, channel set descriptors, and the recorder's own blocks.
import type { ByteReader } from '../file-bytes.ts';
import { TRACE_CODES } from '../segy/trace-fields.ts';
import { Block, BLOCK_BYTES, fromDecimalDigits, readBuffer } from './blocks.ts';
import { SEGD_FORMATS, type SegdFormat } from './sample-formats.ts';

export interface ChannelSet {
  readonly channels: number;
  /** SEG-Y's code for its kind of channel. */
  readonly traceCode: number;
  /** Of the earlier sets of its scan type that are seismic, or that are auxiliary, as it is. */
  readonly channelsBefore: number;
  /** Seconds between samples, and from time zero to the first. */
  readonly interval: number;
  readonly delay: number;
  /** What the headers allow. Recorders differ on whether the end time has a sample. */
  readonly sampleCounts: readonly number[];
  /** From samples to millivolts. */
  readonly descaling: number;
  readonly verticalSum: number;
  /** Blocks after each trace header. */
  readonly extensions: number;
}

/** 0 for what the headers do not give. */
export type Station = Readonly<Record<'line' | 'point' | 'index' | 'x' | 'y' | 'elevation', number>>;

export interface SegdRecord {
  /** Bytes of the file: where it starts, where its channel set descriptors end, and where its traces should start. */
  readonly start: number;
  readonly descriptorsEnd: number;
  readonly headerEnd: number;
  readonly trailerBytes: number;
  readonly number: number;
  readonly revision: number;
  readonly formatCode: string;
  readonly format: SegdFormat;
  readonly maker: number;
  readonly isTest: boolean;
  readonly date: Readonly<Record<'year' | 'day' | 'hour' | 'minute' | 'second', number>>;
  readonly source: Station;
  /** By `setKey`, and only those that have channels. */
  readonly sets: ReadonlyMap<number, ChannelSet>;
  readonly traceCount: number;
}

export const MAKERS = { sercel: 13, fairfield: 20, smartSolo: 61 } as const;
export const NO_STATION: Station = { line: 0, point: 0, index: 0, x: 0, y: 0, elevation: 0 };

/** By the first digit of the channel type: seismic, time break, uphole, water break, time counter, and signatures. */
const CODE_OF_TYPE: Record<number, number | undefined> = { 1: 1, 2: 4, 3: 5, 4: 8, 5: 7, 8: 9, 9: 9 };
const TEST_RECORD_TYPES = [2, 4, 6];
/**
 * Revision 3's block types for the kinds of source. Each begins as general header block 3 of the older revisions does.
 */
const SOURCE_BLOCKS = { first: 0x15, last: 0x1f };
const SERCEL_HEADER_BYTES = 1024;
/** Holds the headers of most records, so that one read serves. */
const FIRST_READ_BYTES = 2048;

export const setKey = (scanType: number, set: number): number => scanType * 2 ** 16 + set;

/** A position from the recorder's own blocks, which hold all ones or zeros where it has none. */
export function positionIn(block: Block, byte: number): Pick<Station, 'x' | 'y' | 'elevation'> {
  const [x, y, elevation] = [block.double(byte), block.double(byte + 8), block.float(byte + 16)];
  const isLength = (value: number): boolean => value === 0 || (Math.abs(value) > 1e-6 && Math.abs(value) < 1e8);
  if (!isLength(x) || !isLength(y)) return { x: 0, y: 0, elevation: 0 };
  return { x, y, elevation: Math.abs(elevation) < 1e6 ? elevation : 0 };
}

type Descriptor = Omit<ChannelSet, 'traceCode' | 'channelsBefore'> & { readonly number: number; readonly type: number };

function descriptorOfRevision3(block: Block): Descriptor {
  return {
    number: block.unsigned(2, 2),
    type: block.unsigned(4) >> 4,
    delay: block.signed(5, 4) / 1e6,
    sampleCounts: [block.unsigned(13, 4)],
    descaling: block.float(17) || 1,
    channels: block.unsigned(21, 3),
    interval: block.unsigned(24, 3) / 1e6,
    extensions: block.unsigned(28),
    verticalSum: block.unsigned(30),
  };
}

/** `baseMs` is the base scan interval, which a set may halve several times. */
function olderDescriptor(block: Block, baseMs: number, recordMs: number): Descriptor {
  const intervalMs = baseMs / 2 ** (block.unsigned(12) >> 4);
  const endMs = 2 * block.unsigned(5, 2);
  // The standard has no start before time zero, so one after the end is a pre-trigger in two's complement.
  const startMs = 2 * (2 * block.unsigned(3, 2) > endMs ? block.signed(3, 2) : block.unsigned(3, 2));
  // The factor is 2^MP. Byte 8 has MP's sign and its size in quarters, and byte 7 carries the size on in 1024ths.
  const exponent = ((block.unsigned(8) & 127) * 256 + block.unsigned(7)) / 1024;
  const steps = [endMs - startMs, recordMs].map((ms) => Math.round(ms / intervalMs));
  return {
    number: block.decimal(2) ?? block.unsigned(27, 2),
    type: block.unsigned(11) >> 4,
    delay: startMs / 1000,
    sampleCounts: steps.filter((count) => count > 0 && count < Infinity).flatMap((count) => [count + 1, count]),
    descaling: 2 ** (block.unsigned(8) & 128 ? -exponent : exponent),
    channels: fromDecimalDigits(block.unsigned(9, 2)),
    interval: intervalMs / 1000,
    extensions: block.unsigned(29) & 15,
    verticalSum: block.unsigned(30),
  };
}

function sourceIn(general: Block, blocks: number, revision: number): Station {
  for (let k = 2; k < blocks && revision > 0; k++) {
    const block = general.after(k * BLOCK_BYTES);
    const type = block.unsigned(32);
    if (revision < 3 || (type >= SOURCE_BLOCKS.first && type <= SOURCE_BLOCKS.last))
      return { ...NO_STATION, line: block.stationNumber(4), point: block.stationNumber(9), index: block.unsigned(14) };
  }
  return NO_STATION;
}

function dateIn(first: Block): SegdRecord['date'] {
  const [year, hour, minute, second] = [11, 14, 15, 16].map((byte) => first.decimal(byte) ?? 0);
  const day = fromDecimalDigits(first.unsigned(12, 2) & 0xfff);
  return { year: year + (year < 75 ? 2000 : 1900), day, hour, minute, second };
}

/** `rest` is the extended and the external header together. */
type BlockCounts = Record<'general' | 'skew' | 'extended' | 'rest' | 'trailer', number>;

/** The sizes that block 1 has two digits for are in block 2 when they need more. Revision 3 moved them. */
function countsIn(first: Block, second: Block, revision: number): BlockCounts {
  const isNew = revision >= 3;
  const added = first.unsigned(12) >> 4;
  const extended = first.decimal(31) ?? second.unsigned(6, isNew ? 3 : 2);
  return {
    general: 1 + (isNew && added === 15 ? second.unsigned(23, 2) : added),
    skew: first.decimal(30) ?? (isNew ? second.unsigned(9, 2) : 0),
    extended,
    rest: extended + (first.decimal(32) ?? (isNew ? second.unsigned(28, 3) : second.unsigned(8, 2))),
    trailer: revision === 0 ? 0 : second.unsigned(13, isNew ? 4 : 2),
  };
}

/** Undefined where no record of a demultiplexed format starts. Blocks past the end of the file count as blank. */
export function readRecordHeader(reader: ByteReader, start: number): SegdRecord | undefined {
  let bytes = readBuffer(reader, start, FIRST_READ_BYTES);
  const [first, second] = [new Block(bytes), new Block(bytes, BLOCK_BYTES)];
  const format = SEGD_FORMATS[first.unsigned(3, 2)];
  if (!format || !/^(\d{4}|ffff)$/.test(bytes.toString('hex', 0, 2))) return undefined;
  // Before revision 1, any further general blocks were the recorder's own.
  const revision = first.unsigned(12) >> 4 && second.unsigned(11) <= 3 ? second.unsigned(11) : 0;
  const counts = countsIn(first, second, revision);
  const [scanTypes = 0, setsEach = second.unsigned(4, 2)] = [first.decimal(28), first.decimal(29)];
  const descriptorBytes = revision >= 3 ? 3 * BLOCK_BYTES : BLOCK_BYTES;
  const scanBytes = setsEach * descriptorBytes + counts.skew * BLOCK_BYTES;
  const length = counts.general * BLOCK_BYTES + scanTypes * scanBytes;
  if (start + length > reader.size + FIRST_READ_BYTES) return undefined;
  if (length + SERCEL_HEADER_BYTES > bytes.length) bytes = readBuffer(reader, start, length + SERCEL_HEADER_BYTES);

  const general = new Block(bytes);
  const lengthWord = first.unsigned(26, 2) & 0xfff;
  const recordMs = lengthWord === 0xfff ? second.unsigned(15, 3) : 102.4 * fromDecimalDigits(lengthWord);
  const sets = new Map<number, ChannelSet>();
  let traceCount = 0;
  for (let scan = 0; scan < scanTypes; scan++) {
    const before = { seismic: 0, auxiliary: 0 };
    for (let k = 0; k < setsEach; k++) {
      const block = general.after(counts.general * BLOCK_BYTES + scan * scanBytes + k * descriptorBytes);
      if (block.decimal(1) !== scan + 1) continue;
      const set =
        revision >= 3 ? descriptorOfRevision3(block) : olderDescriptor(block, first.unsigned(23) / 16, recordMs);
      if (set.channels === 0) continue;
      const traceCode = CODE_OF_TYPE[set.type] ?? TRACE_CODES.other;
      const kind = traceCode === TRACE_CODES.seismic ? 'seismic' : 'auxiliary';
      sets.set(setKey(scan + 1, set.number), { ...set, traceCode, channelsBefore: before[kind] });
      before[kind] += set.channels;
      traceCount += set.channels;
    }
  }
  if (sets.size === 0) return undefined;

  const maker = first.decimal(17) ?? 0;
  const hasPosition = maker === MAKERS.sercel && revision < 3 && counts.extended * BLOCK_BYTES >= SERCEL_HEADER_BYTES;
  return {
    start,
    descriptorsEnd: start + length,
    headerEnd: start + length + counts.rest * BLOCK_BYTES,
    trailerBytes: counts.trailer * BLOCK_BYTES,
    number: first.decimal(1, 2) ?? second.unsigned(1, 3),
    revision,
    formatCode: bytes.toString('hex', 2, 4),
    format,
    maker,
    isTest: TEST_RECORD_TYPES.includes(first.unsigned(26) >> 4),
    date: dateIn(first),
    source: {
      ...sourceIn(general, counts.general, revision),
      ...(hasPosition && positionIn(general.after(length), 573)),
    },
    sets,
    traceCount,
  };
}
