import { groupBy, indexRange, membersOf, type Groups } from '../base/arrays.ts';
import { InputError } from '../base/errors.ts';
import { extent } from '../base/numbers.ts';
import { packBlock } from '../kernels/block.ts';
import { withHeap } from '../kernels/heap.ts';
import { spreadOut } from '../moveout/analysis-sites.ts';
import { binGathers, supergather } from '../moveout/bin-gathers.ts';
import type { TimeAxis } from '../signal/time-axis.ts';
import { gatherIndex, signedOffset, type GatherIndex } from '../survey/gathers.ts';
import { bySide, is3d, type BySide, type Geometry, type Side, type Survey } from '../survey/survey.ts';
import { readSource, type TraceSource } from '../survey/traces/trace-source.ts';
import { binsOfLine, type BinLine } from './bin-line.ts';

/** Traces end to end. */
export interface Traces {
  readonly time: TimeAxis;
  readonly samples: Float32Array;
}

export function readPacked(source: TraceSource, traces: Int32Array): Traces {
  return { time: source.time, samples: withHeap(() => packBlock(readSource(source, traces))) };
}

const indices = new WeakMap<Geometry, Partial<Record<Side | 'cmp', GatherIndex>>>();

/** The live traces of every station or bin. It is made once per survey. */
export function gathersBy(geometry: Geometry, kind: Side | 'cmp'): GatherIndex {
  if (!indices.has(geometry)) indices.set(geometry, {});
  return (indices.get(geometry)![kind] ??= gatherIndex(geometry, kind));
}

export function tracesOfBin(geometry: Geometry, bin: number): Int32Array {
  return membersOf(gathersBy(geometry, 'cmp').groups, bin);
}

const latestConverted = new WeakMap<Geometry, { gamma: number; groups: Groups }>();

function gathersByConversionPoint(geometry: Geometry, gamma: number): Groups {
  if (latestConverted.get(geometry)?.gamma !== gamma)
    latestConverted.set(geometry, { gamma, groups: binGathers(geometry, geometry.live, gamma) });
  return latestConverted.get(geometry)!.groups;
}

/** The traces of a bin and of those within `margin` bins of it. With `gamma` = Vp / Vs, by conversion point. */
export function tracesAround(geometry: Geometry, bin: number, margin: number, gamma = 1): Int32Array {
  const groups = gamma === 1 ? gathersBy(geometry, 'cmp').groups : gathersByConversionPoint(geometry, gamma);
  return supergather(groups, bin, margin, geometry.bins);
}

/** The traces of a line of bins, in classes of offset, each in order of midpoint. */
export interface OffsetClasses extends Omit<GatherIndex, 'kind'> {
  /** The classes that have traces. */
  readonly keys: Int32Array;
  /** The middle of each class, in metres. */
  readonly offsets: Float64Array;
}

function classifyOffsets(geometry: Geometry, line: BinLine): OffsetClasses {
  const { bins, spacing } = binsOfLine(geometry, line);
  const gathers = Array.from(bins, (bin) => tracesOfBin(geometry, bin)).filter((traces) => traces.length > 0);
  const traces = Int32Array.from(gathers.flatMap((members) => Array.from(members)));
  const offsets = Float64Array.from(traces, (trace) => signedOffset(geometry, trace));
  const [least, most] = traces.length ? extent(offsets) : [0, 0];
  // On a 2D line a class is one channel of the spread. On a 3D survey it holds about one trace per bin.
  const width = Math.max(2 * spacing, is3d(geometry) ? ((most - least) * gathers.length) / (traces.length || 1) : 0);
  const classOf = Int32Array.from(offsets, (offset) => Math.round((offset - least) / width));
  const count = Math.round((most - least) / width) + 1;
  const { starts, members } = groupBy(indexRange(0, traces.length), classOf, count);
  const middles = Float64Array.from({ length: count }, (_, k) => least + k * width);
  return {
    count,
    groups: { starts, members: members.map((k) => traces[k]) },
    keys: Int32Array.from(new Set(classOf)).sort(),
    offsets: middles,
  };
}

const latestClasses = new WeakMap<Geometry, { line: BinLine; classes: OffsetClasses }>();

/** Those of the latest line are kept, for stepping through them. */
export function offsetClasses(geometry: Geometry, line: BinLine): OffsetClasses {
  const latest = latestClasses.get(geometry);
  if (latest?.line.kind === line.kind && latest.line.index === line.index) return latest.classes;
  const classes = classifyOffsets(geometry, line);
  latestClasses.set(geometry, { line, classes });
  return classes;
}

export interface GatherChoice {
  readonly kind: Side | 'cmp' | 'offset';
  /** The station, the bin or the class of offset. */
  readonly key: number;
  /** Where a common-offset gather runs. */
  readonly line: BinLine;
  /** Orders a station's traces by their distance from it, and not by the places of the other stations. */
  readonly byOffset?: boolean;
}

/** Where each trace of a gather was recorded, in the order shown. */
export interface GatherHeaders {
  readonly traces: Int32Array;
  /** Metres, signed on a 2D line. */
  readonly offsets: Float32Array;
  readonly bins: Int32Array;
  readonly stations: BySide<Int32Array>;
  /** Traces in the whole gather: more than are listed when it is too large to show. */
  readonly fold: number;
}

/** 32 MB a pane. Evenly chosen traces stand for a larger gather. */
const MOST_SAMPLES = 2 ** 23;

function orderedTraces(survey: Survey, { kind, key, line, byOffset }: GatherChoice): Int32Array {
  const { count, groups } = kind === 'offset' ? offsetClasses(survey, line) : gathersBy(survey, kind);
  if (key >= count) {
    throw new InputError(`There is no gather ${key + 1}: the survey has ${count} of that kind.`);
  }
  const traces = new Int32Array(membersOf(groups, key));
  if (kind === 'offset') return traces;
  if (kind === 'cmp' || byOffset) return traces.sort((a, b) => survey.offset[a] - survey.offset[b]);
  if (!is3d(survey)) return traces.sort((a, b) => signedOffset(survey, a) - signedOffset(survey, b));
  const others = survey.stations[kind === 'source' ? 'receiver' : 'source'].ofTrace;
  return traces.sort((a, b) => others[a] - others[b]);
}

export function gatherHeaders(survey: Survey, choice: GatherChoice): GatherHeaders {
  const all = orderedTraces(survey, choice);
  const traces = Int32Array.from(spreadOut(all, Math.floor(MOST_SAMPLES / survey.time.samples)));
  const signed = choice.kind !== 'cmp' && !choice.byOffset;
  return {
    traces,
    offsets: Float32Array.from(traces, (trace) => (signed ? signedOffset(survey, trace) : survey.offset[trace])),
    bins: traces.map((trace) => survey.bins.ofTrace[trace]),
    stations: bySide((side) => traces.map((trace) => survey.stations[side].ofTrace[trace])),
    fold: all.length,
  };
}
