// The 20 bytes before each trace's samples, and the blocks that extend them.
import { BLOCK_BYTES, type Block } from './blocks.ts';
import {
  MAKERS,
  NO_STATION,
  positionIn,
  setKey,
  type ChannelSet,
  type SegdRecord,
  type Station,
} from './record-header.ts';

const FIXED_BYTES = 20;
/** All that is read of a trace's headers: the fixed part and two blocks. */
export const READ_HEADER_BYTES = FIXED_BYTES + 2 * BLOCK_BYTES;

export interface TraceHeader {
  readonly record: number;
  readonly set: ChannelSet;
  /** Within its set; 0 if not given. */
  readonly number: number;
  /** With its extensions. */
  readonly bytes: number;
  /** 0 if not given. */
  readonly samples: number;
  /** Whether the recorder marks it as a dead channel, or as zeroed. */
  readonly isDead: boolean;
  /** The standard's sensor type; 0 if not given. */
  readonly sensor: number;
}

/** Undefined unless it names a channel set of the record. */
export function traceHeaderIn(header: Block, record: SegdRecord): TraceHeader | undefined {
  const set = record.sets.get(setKey(header.decimal(3) ?? 0, header.decimal(4) ?? header.unsigned(16, 2)));
  if (!set) return undefined;
  const extensions = header.unsigned(10) || (record.revision > 0 ? set.extensions : 0);
  const extension = extensions > 0 ? header.after(FIXED_BYTES) : undefined;
  const isNew = record.revision >= 3;
  const edit = header.unsigned(12);
  return {
    record: header.decimal(1, 2) ?? header.unsigned(18, 3),
    set,
    number: header.decimal(5, 2) ?? ((isNew && extension?.unsigned(22, 3)) || 0),
    bytes: FIXED_BYTES + extensions * BLOCK_BYTES,
    samples: (isNew ? extension?.unsigned(25, 4) : extension?.unsigned(8, 3)) ?? 0,
    isDead: edit === 1 || edit === 2,
    sensor: extension?.unsigned(21) ?? 0,
  };
}

export function receiverIn(header: Block, { bytes }: TraceHeader, { maker, revision }: SegdRecord): Station {
  if (bytes === FIXED_BYTES) return NO_STATION;
  const extension = header.after(FIXED_BYTES);
  // A whole number of all ones points to one with a fraction, which some recorders fill in alone.
  const numberAt = (whole: number, extended: number): number => {
    const value = extension.signed(whole, 3);
    return value === -1 || value === 0 ? extension.stationNumber(extended) : value;
  };
  const hasPosition = maker === MAKERS.sercel && revision < 3 && bytes >= READ_HEADER_BYTES;
  const { x, y, elevation } = hasPosition ? positionIn(extension.after(BLOCK_BYTES), 1) : NO_STATION;
  return { line: numberAt(1, 11), point: numberAt(4, 16), index: extension.unsigned(7), x, y, elevation };
}
