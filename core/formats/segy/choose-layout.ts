// Weighs each possible layout against the file's size and its trace headers.
import { sharedCopy } from '../../base/arrays.ts';
import { viewOf, type ByteReader } from '../file-bytes.ts';
import { LIMITS } from '../limits.ts';
import { FILE_HEADER_BYTES, TRACE_HEADER_BYTES } from '../trace-file.ts';
import { BINARY_FIELDS } from './binary-fields.ts';
import { possibleLayouts, traceBytesOf, type FileOverrides, type Layout } from './layouts.ts';
import { resynchronise } from './resynchronise.ts';
import { formatWithCode, SAMPLE_FORMATS } from './sample-formats.ts';
import { looksLikeText } from './text-header.ts';
import { TRACE_FIELDS } from './trace-fields.ts';
import { readWord } from './words.ts';

export interface ChosenLayout extends Layout {
  readonly traceCount: number;
  readonly traceStarts?: Float64Array;
  readonly damaged?: readonly number[];
}

interface Sampling {
  readonly samples: number;
  readonly interval: number;
}

interface Weighed {
  readonly layout: Layout;
  readonly traceCount: number;
  /** Whether the last trace ends where the file does. */
  readonly exact: boolean;
  /** Share of the probed headers that repeat the first one's sampling; undefined when there is nothing to compare. */
  readonly agreement: number | undefined;
  readonly score: number;
}

export function samplingAt(reader: ByteReader, header: number, littleEndian: boolean): Sampling {
  const view = viewOf(reader.read(header, TRACE_HEADER_BYTES));
  return {
    samples: readWord(view, 0, TRACE_FIELDS.samples, littleEndian),
    interval: readWord(view, 0, TRACE_FIELDS.interval, littleEndian),
  };
}

/** Up to `most` trace numbers, spread from the first to the last. */
export function spreadTraces(traceCount: number, most: number): number[] {
  const count = Math.min(most, traceCount);
  return Array.from({ length: count }, (_, k) => Math.round((k * (traceCount - 1)) / Math.max(1, count - 1)));
}

function agreementOf(reader: ByteReader, layout: Layout, first: Sampling, traceCount: number): number | undefined {
  // A wrong stride may be a simple fraction of the right one, so the probes are not all evenly spread.
  const probes = [...new Set([1, 2, 3, ...spreadTraces(traceCount, 6)])].filter((k) => k > 0 && k < traceCount);
  const others = probes.map((k) =>
    samplingAt(reader, layout.dataStart + k * traceBytesOf(layout), layout.littleEndian),
  );
  const key = first.samples ? 'samples' : 'interval';
  const agreeing = others.filter((other) => other[key] === first[key]).length;
  if (first[key] === 0 && agreeing === others.length) return undefined;
  return others.length ? (first[key] ? agreeing / others.length : 0) : undefined;
}

/** Share of the first trace's floats that have an everyday size. It settles the byte order of a symmetric count. */
function plausibleShare(reader: ByteReader, { dataStart, headerBytes, samples, littleEndian }: Layout): number {
  const count = Math.min(samples, 2000);
  const view = viewOf(reader.read(dataStart + headerBytes, 4 * count));
  let plausible = 0;
  for (let k = 0; k < count; k++) {
    if (Math.abs(Math.log10(Math.abs(view.getFloat32(4 * k, littleEndian)))) < 10) plausible++;
  }
  return plausible / count;
}

function weigh(reader: ByteReader, layout: Layout, overrides: FileOverrides): Weighed {
  const traces = (layout.dataEnd - layout.dataStart) / traceBytesOf(layout);
  const traceCount = Math.max(0, Math.floor(traces));
  const exact = traces === traceCount;
  const first = samplingAt(reader, layout.dataStart, layout.littleEndian);
  const agreement = agreementOf(reader, layout, first, traceCount);
  const code = readWord(viewOf(reader.read(0, FILE_HEADER_BYTES)), 0, BINARY_FIELDS.format, layout.littleEndian);
  const isSu = layout.kind === 'su';
  const labelled = !isSu && (formatWithCode(code) !== undefined || overrides.sampleFormat !== undefined);
  const isPlainlyCut = labelled && layout.departures.length === 0;
  const credible = agreement === undefined ? exact || isPlainlyCut : agreement >= 0.5 || (exact && labelled);
  const startsInText = looksLikeText(reader.read(layout.dataStart, TRACE_HEADER_BYTES));
  // Agreeing headers outweigh everything else, and an exact fit alone does not outweigh what the headers claim.
  const score =
    8 * (agreement ?? 0.5) +
    (exact ? 2 : 0) +
    (labelled ? 2 : 0) +
    (!isSu && first.samples === layout.samples ? 1 : 0) +
    (isSu ? 0.5 * plausibleShare(reader, layout) + (first.interval % 50 === 0 ? 0.1 : 0) : 0) -
    2.5 * layout.departures.length;
  return {
    layout,
    traceCount,
    exact,
    agreement,
    score: credible && traceCount > 0 && !startsInText ? score : -Infinity,
  };
}

/** A stride that is a multiple of the true one also lands on a header every time. */
function skipsTracesOf({ layout }: Weighed, other: Weighed): boolean {
  const multiple = traceBytesOf(layout) / traceBytesOf(other.layout);
  return other.agreement === 1 && layout.dataStart === other.layout.dataStart && multiple > 1 && multiple % 1 === 0;
}

/** Follows each header's own sample count through the file. Gives nothing unless that finds traces of mixed length. */
function walkTraces(reader: ByteReader, layout: Layout): ChosenLayout | undefined {
  const { dataStart, dataEnd, headerBytes, littleEndian, sampleFormat } = layout;
  const first = samplingAt(reader, dataStart, littleEndian);
  const starts = [dataStart];
  const lengths = new Set<number>();
  for (let start = dataStart; start + headerBytes <= dataEnd && starts.length <= LIMITS.traces;) {
    const { samples, interval } = samplingAt(reader, start, littleEndian);
    if (samples === 0 || interval !== first.interval) return undefined;
    start += headerBytes + samples * SAMPLE_FORMATS[sampleFormat].bytes;
    if (start > dataEnd) break;
    starts.push(start);
    lengths.add(samples);
  }
  if (lengths.size < 2 || (first.interval === 0 && starts.at(-1) !== dataEnd)) return undefined;
  const samples = [...lengths].reduce((longest, length) => Math.max(longest, length));
  return { ...layout, samples, traceCount: starts.length - 1, traceStarts: sharedCopy(Float64Array, starts) };
}

/** The layout that the file bears out best, if any does. */
export function chooseLayout(reader: ByteReader, overrides: FileOverrides): ChosenLayout | undefined {
  const layouts = possibleLayouts(reader, overrides);
  const weighed = layouts.map((layout) => weigh(reader, layout, overrides)).filter(({ score }) => score > -Infinity);
  const best = weighed
    .filter((one) => !weighed.some((other) => skipsTracesOf(one, other)))
    .sort((a, b) => b.score - a.score)
    .at(0);
  const settled = best && (best.agreement === 1 || (best.exact && best.agreement === undefined));
  const claimed = layouts.filter(({ departures }) => departures.length === 0);
  if (!settled && !overrides.samples) {
    for (const layout of claimed) {
      const walked = walkTraces(reader, layout);
      if (walked) return walked;
    }
  }
  if (!settled && !best?.exact) {
    for (const layout of new Set([...(best ? [best.layout] : []), ...claimed])) {
      const found = resynchronise(reader, layout);
      if (found) return { ...layout, ...found };
    }
  }
  return best && { ...best.layout, traceCount: best.traceCount };
}
