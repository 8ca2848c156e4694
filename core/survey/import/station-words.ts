// Header words that hold for a station, wherever the geometry came from.
import { sharedArray } from '../../base/arrays.ts';
import { viewOf } from '../../formats/file-bytes.ts';
import { TRACE_FIELDS } from '../../formats/segy/trace-fields.ts';
import { readWord, scaled } from '../../formats/segy/words.ts';
import { groupMeans } from '../binning/plan.ts';
import { visitTraces } from '../traces/read-traces.ts';
import type { Side, Stations } from '../survey.ts';
import { readColumn } from './columns.ts';
import { endColumn } from './from-headers.ts';
import { STATE } from './scan-task.ts';
import type { Scan } from './scan.ts';

/** In seconds, from bytes 99-102. */
export function staticsInHeaders(scan: Scan, side: Side, { ofTrace, count }: Stations): Float64Array {
  const ms = endColumn(scan, side, 'static');
  if (!ms.some(Boolean)) return new Float64Array(count);
  const end = readColumn(scan, `${side}End`);
  return groupMeans((trace) => ms[end[trace]] / 1000, ofTrace, count);
}

/** In metres, from bytes 53-60 of one trace of each station. */
export function datumInHeaders(
  { files }: Scan,
  side: Side,
  { ofTrace, count }: Stations,
  metresPerUnit: number,
): Float64Array {
  const traces = new Int32Array(count);
  for (let trace = 0; trace < ofTrace.length; trace++) traces[ofTrace[trace]] = trace;
  const datum = sharedArray(Float64Array, count);
  visitTraces(files, traces, ({ littleEndian }, bytes) => (station, header) => {
    const [word, scalar] = [TRACE_FIELDS[`${side}Datum`], TRACE_FIELDS.elevationScalar].map((field) =>
      readWord(viewOf(bytes), header, field, littleEndian),
    );
    datum[station] = scaled(word, scalar) * metresPerUnit;
  });
  return datum;
}

/** In ms, by which rounded words may differ. */
const ROUNDING = 1.5;

/** The stations whose traces do not agree on their static in bytes 99-102. */
export function unevenStatics(scan: Scan, side: Side, { ofTrace, count }: Stations): number[] {
  const ms = endColumn(scan, side, 'static');
  if (!ms.some(Boolean)) return [];
  const end = readColumn(scan, `${side}End`);
  const [low, high] = [Infinity, -Infinity].map((start) => new Float64Array(count).fill(start));
  for (let trace = 0; trace < ofTrace.length; trace++) {
    if (scan.state[trace] !== STATE.live || ofTrace[trace] < 0) continue;
    low[ofTrace[trace]] = Math.min(low[ofTrace[trace]], ms[end[trace]]);
    high[ofTrace[trace]] = Math.max(high[ofTrace[trace]], ms[end[trace]]);
  }
  return [...low.keys()].filter((station) => high[station] - low[station] > ROUNDING);
}
