// Geometry from SPS files, joined to the traces by the X records or by the line and point numbers in their headers.
import { InputError } from '../../base/errors.ts';
import { numbered } from '../../base/wording.ts';
import { readSps, type SpsPoint, type SpsSurvey } from '../../formats/text/sps.ts';
import { spsLookup } from '../../formats/text/sps-lookup.ts';
import type { ImportOptions } from './parameters.ts';
import { bySide, SIDES, type BySide, type Side } from '../survey.ts';
import { readColumn } from './columns.ts';
import type { Findings } from './findings.ts';
import { endColumn } from './from-headers.ts';
import { pointInHeader, pointsOf, reportMisses, stationKeys, type Entry } from './joins.ts';
import { recordsOf } from './keys.ts';
import type { Placement } from './placement.ts';
import { STATE } from './scan-task.ts';
import type { Scan } from './scan.ts';

function joinByRelations(scan: Scan, sps: SpsSurvey): BySide<Int32Array> {
  const lookUp = spsLookup(sps);
  const [records, channels] = [readColumn(scan, 'record'), readColumn(scan, 'channel')];
  const pointOf = pointInHeader(scan, 'source');
  const ofTrace = bySide(() => new Int32Array(scan.traceCount).fill(-1));
  for (let trace = 0; trace < scan.traceCount; trace++) {
    if (scan.state[trace] > STATE.silent) continue;
    const found = lookUp(records[trace], channels[trace], pointOf(trace));
    ofTrace.source[trace] = found?.source ?? -1;
    ofTrace.receiver[trace] = found?.receiver ?? -1;
  }
  return ofTrace;
}

/** Undefined where the headers have no point numbers. A point that several lines have needs its line. */
function joinByNumbers(scan: Scan, side: Side, points: readonly SpsPoint[]): Int32Array | undefined {
  const keys = stationKeys(
    scan,
    side,
    points.map(({ line }) => line),
  );
  if (!keys) return undefined;
  const places = Map.groupBy(points.keys(), (k) => keys.ofStation(points[k].line, points[k].point));
  const indices = endColumn(scan, side, 'index');
  const ofEnd = keys.ofEnd.map((key, end) => {
    const found = places.get(key) ?? [];
    if (!found.every((k) => points[k].line === points[found[0]].line)) return -1;
    return found.find((k) => points[k].index === indices[end]) ?? found[0] ?? -1;
  });
  return readColumn(scan, `${side}End`).map((end) => ofEnd[end] ?? -1);
}

const placesAny = ({ source, receiver }: BySide<Int32Array>): boolean =>
  source.some((point, trace) => point >= 0 && receiver[trace] >= 0);

/** The recorder wrote the numbers in the headers, and X records may have been corrected since: so those are used. */
function checkRelations(
  scan: Scan,
  sps: SpsSurvey,
  related: BySide<Int32Array>,
  inHeaders: BySide<Int32Array> | undefined,
  findings: Findings,
): void {
  const recorded = new Set(readColumn(scan, 'record'));
  const absent = Int32Array.from(new Set(sps.relations.map(({ record }) => record))).filter(
    (record) => !recorded.has(record),
  );
  if (absent.length) {
    findings.warn(
      `The X records name ${numbered('record', absent.sort())}, which no trace has. If the survey is whole, its records are numbered otherwise.`,
    );
  }
  for (const side of inHeaders ? SIDES : []) {
    const [points, differing] = [sps[`${side}s`], [] as number[]];
    related[side].forEach((place, trace) => {
      const [used, own] = [points[place], points[inHeaders![side][trace]]];
      if (used && own && (used.point !== own.point || used.line !== own.line)) differing.push(trace);
    });
    if (differing.length === 0) continue;
    findings.warn(
      `The X records and the trace headers name other ${side} points for ${recordsOf(scan, differing)}. The X records ` +
        'are used. To go by the headers, give only the S and R files.',
    );
  }
}

export function placeFromSps(
  scan: Scan,
  paths: readonly string[],
  unit: 'm' | 'ft',
  options: ImportOptions,
  findings: Findings,
): Placement {
  const sps = readSps(paths, { unit, encoding: options.tableEncoding });
  const receiver = joinByNumbers(scan, 'receiver', sps.receivers);
  const source = receiver && joinByNumbers(scan, 'source', sps.sources);
  const inHeaders = source && { source, receiver };
  const needed = { S: sps.sources, R: sps.receivers, ...(!inHeaders && { X: sps.relations }) };
  const lacking = Object.entries(needed).filter(([, list]) => !list.length);
  if (lacking.length) {
    throw new InputError(
      `There are no ${lacking.map(([kind]) => kind).join(' or ')} records in ${paths.join(', ')}. Give the S, R and X ` +
        'files, each after its own --sps.',
    );
  }
  const related = joinByRelations(scan, sps);
  const ofTrace = inHeaders && !placesAny(related) ? inHeaders : related;
  reportMisses(scan, ofTrace, 'the SPS files', findings);
  if (ofTrace === related) checkRelations(scan, sps, related, inHeaders, findings);
  else if (sps.relations.length)
    findings.warn('The X records fit no trace, so the line and point numbers in the headers are used.');
  const named = (point: SpsPoint): Entry => ({ ...point, id: `${point.line}:${point.point}` });
  return { points: bySide((side) => pointsOf(sps[`${side}s`].map(named), ofTrace[side])), unit: sps.unit ?? unit };
}
