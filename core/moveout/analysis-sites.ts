import type { Groups } from '../base/arrays.ts';
import { spans, type Span } from '../base/job.ts';
import { clamp, mean, quantile } from '../base/numbers.ts';
import type { Bins } from '../survey/survey.ts';
import type { TraceSource } from '../survey/traces/trace-source.ts';
import { binGathers, countTraces, supergather, wholeGrid, type BinPatch } from './bin-gathers.ts';

/** Where one velocity function is picked, and the supergathers that it is picked from. */
export interface AnalysisSite {
  readonly x: number;
  readonly y: number;
  readonly gathers: Int32Array[];
}

export interface SiteOptions {
  /** Metres between functions: by default about half the far offset. Infinity gives one for the whole survey. */
  readonly spacing?: number;
  /** Vp / Vs for converted waves, which are gathered by conversion point. */
  readonly gamma?: number;
  /** Takes more gathers, and narrower ones, which finds weak and dipping events at several times the cost. */
  readonly thorough?: boolean;
}

const MOST_DEFAULT_SITES = { line: 40, area: 64 };
const MOST_SITES = 256;
/** Supergathers over the whole survey, where the sites alone would have fewer. */
const LEAST_GATHERS = { usual: 24, thorough: 144 };
/** A supergather grows until it has this many traces, or reaches `MOST_MARGIN` bins each way: dip smears wider ones. */
const WANTED_TRACES = { usual: 40, thorough: 20 };
const MOST_MARGIN = 3;
const MOST_TRACES = 72;
/** Supergathers with less than this share of the best one's traces see too few offsets. */
const LEAST_FOLD_SHARE = 0.4;

/** At most `count` of the items, evenly spaced. */
export function spreadOut<Item>(items: ArrayLike<Item>, count: number): Item[] {
  const kept = Math.min(count, items.length);
  return Array.from({ length: kept }, (_, k) => items[Math.floor(((k + 0.5) * items.length) / kept)]);
}

function divide(patch: BinPatch, acrossColumns: number, acrossRows: number): BinPatch[] {
  const parts = (size: number, count: number): Span[] => spans(size, Math.ceil(size / clamp(count, 1, size)));
  return parts(patch.rows, acrossRows).flatMap((rows) =>
    parts(patch.columns, acrossColumns).map((columns) => ({
      column: patch.column + columns.first,
      row: patch.row + rows.first,
      columns: columns.count,
      rows: rows.count,
    })),
  );
}

function cellsOf({ survey, traces }: TraceSource, wanted?: number): BinPatch[] {
  const { bins } = survey;
  const [length, width] = [bins.columns * bins.columnSpacing, bins.rows * bins.rowSpacing];
  const closest = (line: number, area: number): number =>
    bins.rows > 1 ? Math.max(length / area, width / area, Math.sqrt((length * width) / area)) : length / line;
  const farOffset = quantile(
    spreadOut(traces, 2000).map((trace) => survey.offset[trace]),
    0.95,
  );
  const spacing = Math.max(
    wanted ?? Math.max(farOffset / 2, closest(MOST_DEFAULT_SITES.line, MOST_DEFAULT_SITES.area)),
    closest(MOST_SITES, MOST_SITES),
  );
  return divide(wholeGrid(bins), Math.round(length / spacing), Math.round(width / spacing));
}

interface Supergather {
  readonly bin: number;
  readonly traces: Int32Array;
}

function supergatherIn(part: BinPatch, gathers: Groups, bins: Bins, margin: number): Supergather {
  const bin = (part.row + (part.rows >> 1)) * bins.columns + part.column + (part.columns >> 1);
  return { bin, traces: supergather(gathers, bin, margin, bins) };
}

/** The bins each way that give the well covered parts of the survey enough traces. */
function marginFor(parts: readonly BinPatch[], gathers: Groups, bins: Bins, wanted: number): number {
  const usualTraces = (margin: number): number =>
    quantile(
      parts.map((part) => supergatherIn(part, gathers, bins, margin).traces.length),
      0.75,
    );
  let margin = 0;
  while (margin < MOST_MARGIN && usualTraces(margin) < wanted) margin++;
  return margin;
}

export function analysisSites(source: TraceSource, { spacing, gamma, thorough }: SiteOptions): AnalysisSite[] {
  const effort = thorough ? 'thorough' : 'usual';
  const { bins, offset } = source.survey;
  const gathers = binGathers(source.survey, source.traces, gamma);
  const cells = cellsOf(source, spacing).filter((cell) => countTraces(gathers, cell, bins) > 0);
  const each = Math.max(2, LEAST_GATHERS[effort] / cells.length);
  const side = Math.ceil(Math.sqrt(each));
  const parts = cells.map((cell) => (bins.rows > 1 ? divide(cell, side, side) : divide(cell, Math.ceil(each), 1)));
  const margin = marginFor(parts.flat(), gathers, bins, WANTED_TRACES[effort]);
  const candidates = parts.map((site) => site.map((part) => supergatherIn(part, gathers, bins, margin)));
  const best = candidates.flat().reduce((most, { traces }) => Math.max(most, traces.length), 0);
  const thin = (traces: Int32Array): Int32Array =>
    Int32Array.from(
      spreadOut(
        traces.toSorted((a, b) => offset[a] - offset[b]),
        MOST_TRACES,
      ),
    );
  return candidates
    .map((site) => site.filter(({ traces }) => traces.length >= Math.max(2, LEAST_FOLD_SHARE * best)))
    .filter((site) => site.length > 0)
    .map((site) => ({
      x: mean(site.map(({ bin }) => bins.x[bin])),
      y: mean(site.map(({ bin }) => bins.y[bin])),
      gathers: site.map(({ traces }) => thin(traces)),
    }));
}
