import type { History } from './export/history.ts';
import type { ImportOptions } from './import/parameters.ts';
import type { BySide, Survey } from './survey.ts';

/** What is known of each station beside its position. */
export interface StationDetails {
  /** "LINE:POINT" from SPS, the id in a station table, or a number. No two of a side are alike. */
  readonly ids: readonly string[];
  /** The SPS line name; empty without SPS. */
  readonly lines: readonly string[];
  /** The SPS point, or else the number in the id. */
  readonly points: Float64Array;
  /** Where the survey gives the stations no numbers: what `ids` and `points` hold instead. */
  readonly numberedBy?: 'record' | 'count';
  /** For sources: the lowest field record of each. */
  readonly records?: Int32Array;
  /** Metres below the surface, whose elevation is thus `z + depth`. */
  readonly depth: Float64Array;
  /** Seconds. */
  readonly uphole: Float64Array;
  /** Seconds, from SPS, the station table or the headers, whether applied or not. See `fieldCorrections`. */
  readonly fieldStatic: Float64Array;
}

/** The mean midpoint of each CDP number in the trace headers, by rising number. Empty if the headers have none. */
export interface CdpPositions {
  readonly numbers: Int32Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly along: Float64Array;
  readonly across: Float64Array;
}

/** Why traces are not live. */
export interface TraceCounts {
  /** Flagged as dead, all zeros, or damaged. */
  readonly dead: number;
  readonly auxiliary: number;
  /** Without a usable position. */
  readonly unplaced: number;
  /** Duplicates, and traces that the geometry cannot tell from an earlier one. Absent when there are none. */
  readonly repeated?: number;
}

/** A survey with what people need to know about it. Only `survey` goes to tasks. */
export interface OpenedSurvey {
  readonly survey: Survey;
  readonly warnings: readonly string[];
  /** The overrides that the warnings propose. */
  readonly suggestions: ImportOptions;
  /** Why it cannot be processed at all: it has no sample interval, no geometry or no live trace. */
  readonly problem?: string;
  /** The survey's own length unit, for display. */
  readonly unit: 'm' | 'ft';
  readonly geometryFrom: 'headers' | 'sps' | 'table' | 'layout';
  /** For geographic coordinates, the map projection that x and y are in. */
  readonly projection?: string;
  readonly details: BySide<StationDetails>;
  readonly cdps: CdpPositions;
  readonly counts: TraceCounts;
  /** Whether the statics in bytes 99-102 are already in the samples: of no trace, of some, or of all. */
  readonly headerStatics: 'absent' | 'pending' | 'mixed' | 'applied';
  /** Each trace's total static already applied, in seconds. Absent when there is none. */
  readonly appliedStatics?: Float32Array;
  /** Where the field statics are from, if not from where the geometry is. */
  readonly fieldStaticsFrom?: 'headers';
  /** For a file that was exported by this product: what was done to it. */
  readonly history?: History;
  /** The options that the traces were read with. */
  readonly overrides?: ImportOptions;
  /** Whether the import put right what the headers say of positions. */
  readonly isMended?: boolean;
  /** Whether the positions disagree with the offset words on the whole, as under a wrong scalar or unit. */
  readonly isGeometryDoubted?: boolean;
  /** Each trace's record and channel, where those are not in the standard's bytes. */
  readonly keys?: Readonly<Record<'record' | 'channel', Int32Array>>;
  /** Every file that was read, which no export may overwrite. */
  readonly inputs: readonly string[];
}
