import { sharedArray } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { spans, type Job } from '../../base/job.ts';
import { LIMITS } from '../../formats/limits.ts';
import { TRACE_HEADER_BYTES, type TraceFile } from '../../formats/trace-file.ts';
import { renumber } from '../binning/plan.ts';
import type { ImportOptions } from './parameters.ts';
import { bySide, SIDES, type BySide } from '../survey.ts';
import { createColumns, readColumn, writeColumn } from './columns.ts';
import { withDamageMarked } from './damage.ts';
import { END_COLUMNS } from './ends.ts';
import type { Findings } from './findings.ts';
import { RowSet } from './row-set.ts';
import { scanTask, type ScanTile, type TileFindings, type TraceColumns, type UnusedWord } from './scan-task.ts';
import { codingWarning, wordCodingsOf } from './word-coding.ts';

/** The trace headers of a survey. What they say of sources and receivers is kept once for each distinct end. */
export interface Scan extends TraceColumns {
  /** With their damaged traces marked. */
  readonly files: readonly TraceFile[];
  readonly warnings: readonly string[];
  /** Whether positions came from floats, or from extended headers that an export may drop. */
  readonly isNonstandard: boolean;
  readonly unusedWords: readonly UnusedWord[];
  readonly ends: BySide<Float64Array>;
}

const TILE_BYTES = 2 ** 27;
const TILE_TRACES = 2 ** 16;
/** Traces that are scanned sooner here than a worker thread can start. */
const FEW_TRACES = 40_000;
/** The survey's own arrays, and the columns and copies that one check has at a time. */
const IMPORT_BYTES_PER_TRACE = 64;
const SENSOR_CODES = { first: 11, last: 17 };

function refuseTooMany(name: string, traceCount: number, memoryBytes: number): void {
  if (traceCount > LIMITS.traces) {
    throw new InputError(`${name} has ${traceCount} traces; the limit is ${LIMITS.traces}. Split the survey.`);
  }
  const needed = traceCount * IMPORT_BYTES_PER_TRACE;
  if (needed <= memoryBytes) return;
  const gigabytes = Math.ceil(needed / 2 ** 30);
  throw new InputError(
    `${name} has ${traceCount} traces, too many for the memory bound. Give --memory ${gigabytes}GB.`,
  );
}

function tilesOf(files: readonly TraceFile[], options: ImportOptions, columns: TraceColumns): ScanTile[] {
  let before = 0;
  return files.flatMap((file) => {
    const start = before;
    before += file.traceCount;
    const codings = wordCodingsOf(file, options);
    return spans(file.traceCount, Math.min(TILE_TRACES, TILE_BYTES / file.traceBytes)).map(({ first, count }) => ({
      file,
      first,
      firstInSurvey: start + first,
      count,
      options,
      codings,
      columns,
    }));
  });
}

/** Adds a tile's ends to the survey's, and renumbers its traces to match. */
function mergeEnds(all: RowSet, ofTile: Float64Array, endOfTrace: Int32Array): void {
  const renumbered = new Int32Array(ofTile.length / END_COLUMNS);
  for (let end = 0; end < renumbered.length; end++) {
    for (let column = 0; column < END_COLUMNS; column++) all.row[column] = ofTile[end * END_COLUMNS + column];
    renumbered[end] = all.add();
  }
  renumber(endOfTrace, renumbered, endOfTrace);
}

async function scanOnce(job: Job, files: readonly TraceFile[], options: ImportOptions, name: string): Promise<Scan> {
  const traceCount = files.reduce((total, file) => total + file.traceCount, 0);
  refuseTooMany(name, traceCount, job.memoryBytes);
  const [state, flaws] = [0, 1].map(() => sharedArray(Uint8Array, traceCount));
  const columns = { ...createColumns(job, traceCount), state, flaws };
  const tiles = tilesOf(files, options, columns);
  const ends = bySide(() => new RowSet(END_COLUMNS));
  const sensors = new Set<number>();
  const unusedWords = new Set<UnusedWord>();
  const take = (found: TileFindings, index: number): void => {
    const { firstInSurvey, count } = tiles[index];
    for (const side of SIDES) {
      const endOfTrace = readColumn(columns, `${side}End`, firstInSurvey, count);
      mergeEnds(ends[side], found.ends[side], endOfTrace);
      writeColumn(columns, `${side}End`, endOfTrace, firstInSurvey);
      if (ends[side].count <= LIMITS.stations) continue;
      throw new InputError(`${name} has over ${LIMITS.stations} ${side} positions, the limit. Split the survey.`);
    }
    for (const code of found.codes) if (code >= SENSOR_CODES.first && code <= SENSOR_CODES.last) sensors.add(code);
    for (const word of found.unusedWords) unusedWords.add(word);
  };
  if (traceCount <= FEW_TRACES && tiles.length === 1) take(scanTask.run(tiles[0]), 0);
  else await job.each('Reading headers', scanTask, tiles, take);
  const warnings = [...new Set(tiles.flatMap(({ codings }) => codingWarning(codings, options) ?? []))];
  const isNonstandard =
    warnings.length > 0 || files.some((file) => file.headerBytes > TRACE_HEADER_BYTES && file.littleEndian);
  if (sensors.size > 1) {
    warnings.push(
      `The traces come from several kinds of sensor (codes ${[...sensors].sort((a, b) => a - b).join(', ')} in bytes ` +
        '29-30), and are all used together. To use one component, give --trace-code.',
    );
  }
  return {
    ...columns,
    files,
    warnings,
    isNonstandard,
    unusedWords: [...unusedWords],
    ends: bySide((side) => ends[side].values),
  };
}

/** A survey with damaged traces is scanned again without them, so that nothing of their headers is believed. */
export async function scanHeaders(
  job: Job,
  files: readonly TraceFile[],
  options: ImportOptions,
  findings: Findings,
): Promise<Scan> {
  const first = await scanOnce(job, files, options, findings.name);
  const marked = withDamageMarked(files, first, findings);
  const isSound = marked.every((file, k) => file === files[k]);
  const scan = isSound ? first : await scanOnce(job, marked, options, findings.name);
  findings.isMended ||= scan.isNonstandard;
  for (const warning of scan.warnings) findings.warn(warning);
  return scan;
}
