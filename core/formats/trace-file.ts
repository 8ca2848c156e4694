import type { SampleFormat } from './segy/sample-formats.ts';

export const TEXT_HEADER_BYTES = 3200;
/** The text header and the binary header. */
export const FILE_HEADER_BYTES = 3600;
export const TRACE_HEADER_BYTES = 240;

/**
 * Where the traces of a file lie, and how they are coded. Plain data, fit for tasks. For SEG-2 and SEG-D it describes
 * the SEG-Y that `withTraceReader` shows in the file's place.
 */
export interface TraceFile {
  readonly path: string;
  readonly kind: 'segy' | 'su' | 'seg2' | 'segd';
  readonly littleEndian: boolean;
  readonly sampleFormat: SampleFormat;
  /** Samples of the longest trace. */
  readonly samples: number;
  /** Seconds between samples; 0 when no header gives it. */
  readonly interval: number;
  readonly traceCount: number;
  /** Byte at which the first trace header starts. */
  readonly dataStart: number;
  /** Bytes before each trace's samples: its header and any extended headers. */
  readonly headerBytes: number;
  /** Bytes of the longest trace, with its headers. */
  readonly traceBytes: number;
  /**
   * Only where traces differ in length, or bytes are lost: the byte at which each starts, and the byte after the last.
   */
  readonly traceStarts?: Float64Array;
  /** Traces that are read as dead, in rising order. */
  readonly damaged?: readonly number[];
  /** Whether the samples are in the other byte order than the headers. */
  readonly swappedSamples?: boolean;
  /** For SEG-2 and SEG-D: how the file itself is coded, in words. */
  readonly coding?: string;
  /** For those too: whether traces that give another interval are resampled, and not just read at this one. */
  readonly isResampled?: boolean;
  /** For SEG-2 files whose own shot numbers do not tell them apart: the record number to use. */
  readonly record?: number;
}

export interface OpenedFile {
  readonly file: TraceFile;
  /** The length unit, if the file names one. */
  readonly unit?: 'm' | 'ft';
  /** What is amiss, each to follow the file's name. */
  readonly faults: readonly string[];
  /** Why it can be looked at, but not processed. */
  readonly problem?: string;
  /** For SEG-2: the shot number that the file gives. */
  readonly ownRecord?: number;
}

/** The byte at which a trace starts. `traceCount` gives the byte after the last. */
export function traceStart(file: TraceFile, trace: number): number {
  return file.traceStarts ? file.traceStarts[trace] : file.dataStart + trace * file.traceBytes;
}

/** The byte after a trace. Bytes that do not belong may follow it. */
export function traceEnd(file: TraceFile, trace: number): number {
  return Math.min(traceStart(file, trace + 1), traceStart(file, trace) + file.traceBytes);
}

export function samplesAreLittleEndian({ littleEndian, swappedSamples = false }: TraceFile): boolean {
  return littleEndian !== swappedSamples;
}
