import { sharedArray, sharedCopy } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { limitGarbage } from '../../base/garbage.ts';
import type { Job } from '../../base/job.ts';
import { parseParameters } from '../../base/parameters.ts';
import { counted, lengthsIn, roughly } from '../../base/wording.ts';
import { TRACE_FIELDS } from '../../formats/segy/trace-fields.ts';
import { METRES_PER } from '../../formats/text/units.ts';
import type { TraceFile } from '../../formats/trace-file.ts';
import { binGeometry } from '../binning/geometry.ts';
import { extentOver } from '../binning/plan.ts';
import { ownBinNumbers } from './bin-numbers.ts';
import { checkStations, warnOfUnevenStatics } from './check-stations.ts';
import { readColumn } from './columns.ts';
import { checkDelays } from './delay-check.ts';
import { cdpPositionsOf, detailsOf } from './details.ts';
import { withElevations } from './elevations.ts';
import { openFiles } from './files.ts';
import { Findings } from './findings.ts';
import { hasCoordinates, placeFromHeaders } from './from-headers.ts';
import { hasLayout, placeFromLayout } from './from-layout.ts';
import { placeFromTables } from './from-tables.ts';
import { headerStaticsOf } from './header-statics.ts';
import { fillElevations } from './heights.ts';
import { markRepeats, renumberTraces } from './keys.ts';
import type { Points } from './placement.ts';
import { scanHeaders, type Scan } from './scan.ts';
import { STATE } from './scan-task.ts';
import { datumInHeaders, staticsInHeaders } from './station-words.ts';
import { gatherStations } from './stations.ts';
import { timingOf } from './timing.ts';
import { importParameters, type ImportOptions } from './parameters.ts';
import type { OpenedSurvey, TraceCounts } from '../opened-survey.ts';
import { overridesAmong } from './overrides.ts';
import { bySide, SIDES, type BySide, type Geometry } from '../survey.ts';

/** Metres, with room for a crustal profile. */
const LONGEST_OFFSET = 1e6;

const CDP_AS_STATIONS: ImportOptions = {
  sourceXByte: TRACE_FIELDS.cdpX.byte,
  sourceYByte: TRACE_FIELDS.cdpY.byte,
  receiverXByte: TRACE_FIELDS.cdpX.byte,
  receiverYByte: TRACE_FIELDS.cdpY.byte,
};

/** A stack may have only CDP coordinates. Its offset words are 0, or 1 as the index of its one offset. */
function mayBeStack(files: readonly TraceFile[], scan: Scan): boolean {
  return (
    files[0].kind === 'segy' &&
    !hasCoordinates(scan) &&
    readColumn(scan, 'offset').every((word) => word === 0 || word === 1)
  );
}

function sortTraces({ state }: Scan, stationOfTrace: Int32Array): { live: Int32Array; counts: TraceCounts } {
  const inState = new Int32Array(Object.keys(STATE).length);
  const live = sharedArray(Int32Array, state.length);
  let liveCount = 0;
  for (let trace = 0; trace < state.length; trace++) {
    inState[state[trace]]++;
    if (state[trace] === STATE.live && stationOfTrace[trace] >= 0) live[liveCount++] = trace;
  }
  const counts = {
    dead: inState[STATE.dead] + inState[STATE.silent],
    auxiliary: inState[STATE.auxiliary],
    unplaced: inState[STATE.live] - liveCount,
    ...(inState[STATE.repeated] > 0 && { repeated: inState[STATE.repeated] }),
  };
  return { live: live.subarray(0, liveCount), counts };
}

function problemsOf(name: string, interval: number, { live, offset }: Geometry, counts: TraceCounts): string[] {
  const [, longest] = extentOver(offset, live);
  const tooLong =
    `${name} has offsets of up to ${roughly(longest / 1000)} km, which cannot be. Check --scalar, --coordinate-words and ` +
    'the bytes that hold the coordinates.';
  const noGeometry =
    `${name} has no usable geometry: its traces have no source and receiver coordinates. Give --sps or --stations, ` +
    'lay out a line with --receiver-spacing and --shot-positions, or give the bytes that hold the coordinates ' +
    '(--source-x-byte and so on).';
  const noTraces =
    `${name} has no live trace: ${counts.dead} are dead or all zeros, and ${counts.auxiliary} auxiliary. ` +
    'If the codes in bytes 29-30 are wrong, give --trace-code.';
  return [
    ...(interval ? [] : [`${name} has no sample interval in any header. Give --sample-interval.`]),
    ...(live.length ? [] : [counts.unplaced ? noGeometry : noTraces]),
    ...(longest > LONGEST_OFFSET ? [tooLong] : []),
  ];
}

function geometryOf(
  scan: Scan,
  points: BySide<Points>,
  isJoined: boolean,
  options: ImportOptions,
  findings: Findings,
): Pick<OpenedSurvey, 'details' | 'counts'> & { geometry: Geometry } {
  const stations = gatherStations(points, readColumn(scan, 'record'), options.stationTolerance, findings);
  markRepeats(scan, sortTraces(scan, stations.source.ofTrace).live, stations, isJoined, findings);
  limitGarbage();
  const { live, counts } = sortTraces(scan, stations.source.ofTrace);
  const { geometry, order, coarsened } = binGeometry(stations, live, options);
  if (coarsened) {
    findings.warn(
      `Bins of the wanted size would far outnumber the traces, so they are ${roughly(geometry.bins.columnSpacing)} m ` +
        'long. Check the coordinates on the map, or give --cmp-spacing.',
    );
  }
  if (live.length && counts.unplaced)
    findings.warn(`Left out for want of a position: ${counted(counts.unplaced, 'trace')}.`);
  const details = bySide((side) =>
    detailsOf(points[side], stations[side], order[side], side === 'source' ? readColumn(scan, 'record') : undefined),
  );
  return { geometry, details, counts };
}

const PLACERS = { headers: placeFromHeaders, sps: placeFromTables, table: placeFromTables, layout: placeFromLayout };

function geometrySource(options: ImportOptions): OpenedSurvey['geometryFrom'] {
  const given = { sps: options.sps?.length, table: options.stations, layout: hasLayout(options) };
  const [source = 'headers', other] = (['sps', 'table', 'layout'] as const).filter((name) => given[name]);
  if (other) throw new InputError('Give the geometry by --sps, by --stations or as a layout, but by only one of them.');
  return source;
}

/** Reads what can be read of a survey. It fails only if the files are not traces, or do not belong together. */
export async function inspectSurvey(
  job: Job,
  paths: readonly string[],
  given: ImportOptions = {},
): Promise<OpenedSurvey> {
  const findings = new Findings(paths);
  const {
    files: asOpened,
    unit,
    paths: found,
    options,
    history,
  } = openFiles(paths, parseParameters(importParameters, given), findings);
  const geometryFrom = geometrySource(options);
  const isJoined = geometryFrom === 'sps' || geometryFrom === 'table';
  const tables = [...(options.sps ?? []), ...[options.stations, options.elevations].flatMap((path) => path || [])];
  let scan = await scanHeaders(job, asOpened, options, findings);
  const { files } = scan;
  if (geometryFrom === 'headers' && mayBeStack(files, scan)) {
    scan = await scanHeaders(job, files, { ...options, ...CDP_AS_STATIONS }, new Findings(paths));
  }
  renumberTraces(scan, options);
  const placed = await PLACERS[geometryFrom](scan, unit, options, findings);
  const { points, offsetUnit, ...placement } = withElevations(placed, options, findings);
  fillElevations(points, findings);
  const { geometry, details, counts } = geometryOf(scan, points, isJoined, options, findings);
  checkStations({ scan, points, geometry, details, offsetUnit, geometryFrom }, findings);
  const { live } = geometry;
  const timing = timingOf(files, readColumn(scan, 'delay'), live.length ? live : Int32Array.of(0), options, findings);
  const statics = headerStaticsOf(scan, options, history, findings);
  const lacksStatics = isJoined && !SIDES.some((side) => details[side].fieldStatic.some(Boolean));
  const usesHeaderStatics = lacksStatics && statics.headerStatics !== 'absent';
  if (statics.headerStatics === 'pending') warnOfUnevenStatics(scan, geometry, details, findings);
  if (usesHeaderStatics)
    for (const side of SIDES) details[side].fieldStatic.set(staticsInHeaders(scan, side, geometry.stations[side]));
  const appliedDatum =
    history?.isOnDatum &&
    bySide((side) => datumInHeaders(scan, side, geometry.stations[side], METRES_PER[unit ?? 'm']));
  const bins = { ...geometry.bins, numbers: ownBinNumbers(geometry, (kind) => readColumn(scan, kind)) };
  const survey = { ...geometry, ...timing, files, bins, ...(appliedDatum && { appliedDatum }) };
  const problems = findings.problem
    ? [findings.problem]
    : problemsOf(findings.name, files[0].interval, geometry, counts);
  if (problems.length === 0 && !statics.appliedStatics) checkDelays(survey, findings);
  return {
    ...placement,
    ...statics,
    survey,
    warnings: [...problems, ...findings.warnings.map((warning) => lengthsIn(placement.unit, warning))],
    suggestions: findings.suggestions,
    problem: problems.join(' ') || undefined,
    geometryFrom,
    details,
    cdps: cdpPositionsOf(geometry, readColumn(scan, 'cdp')),
    counts,
    ...(usesHeaderStatics && { fieldStaticsFrom: 'headers' }),
    ...(history && options.headerStatics !== 'pending' && { history }),
    overrides: overridesAmong(options),
    ...(findings.isMended && { isMended: true }),
    ...(findings.isDoubted && { isGeometryDoubted: true }),
    ...((options.renumber || options.recordByte || options.channelByte) && {
      keys: {
        record: sharedCopy(Int32Array, readColumn(scan, 'record')),
        channel: sharedCopy(Int32Array, readColumn(scan, 'channel')),
      },
    }),
    inputs: [...found, ...tables],
  };
}

/** Opens a survey for processing. Statics also need `requirePrestack`. The warnings are the caller's to show. */
export async function openSurvey(
  job: Job,
  paths: readonly string[],
  options: ImportOptions = {},
): Promise<OpenedSurvey> {
  const opened = await inspectSurvey(job, paths, options);
  if (opened.problem) throw new InputError(opened.problem);
  return opened;
}
