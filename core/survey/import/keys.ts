// Numbers that should tell traces, shots and stations apart, and do not.
import { groupBy } from '../../base/arrays.ts';
import { numbered } from '../../base/wording.ts';
import type { ImportOptions } from './parameters.ts';
import type { StationDetails } from '../opened-survey.ts';
import { SIDES, type BySide, type Stations } from '../survey.ts';
import { readColumn, writeColumn } from './columns.ts';
import type { Findings } from './findings.ts';
import type { Points } from './placement.ts';
import { STATE } from './scan-task.ts';
import type { Scan } from './scan.ts';
import type { GatheredStations } from './stations.ts';

/** Earlier traces that a trace is compared with. It bounds the work where all have one position. */
const MOST_COMPARED = 64;

/** Such as "records 11 and 14", for the records of some traces. */
export function recordsOf(scan: Scan, traces: readonly number[]): string {
  const record = readColumn(scan, 'record');
  return numbered('record', Int32Array.from(new Set(traces.map((trace) => record[trace]))).sort());
}

/** Counted from 1, through the survey's files. */
export function tracesNamed(traces: readonly number[]): string {
  return numbered('trace', Int32Array.from(traces, (trace) => trace + 1).sort());
}

/**
 * The first trace of each record, and then the number of traces. A record ends where its number changes, or with its
 * file unless its channels go on in the next. With `byChannel`, a lone file of one number is cut where those restart.
 */
export function recordStarts(scan: Scan, byChannel: boolean): number[] {
  const [record, channel, { files, state }] = [readColumn(scan, 'record'), readColumn(scan, 'channel'), scan];
  const isCut = byChannel && files.length === 1 && record.every((number) => number === record[0]);
  const starts = [0];
  let [trace, lastChannel] = [0, -Infinity];
  for (const { traceCount } of files) {
    // Auxiliary and dead traces may have any channel, so a record that they open begins with them.
    let opening: number | undefined = trace;
    for (const end = trace + traceCount; trace < end; trace++) {
      if (record[trace] !== record[starts.at(-1)!]) [starts[starts.length], lastChannel] = [trace, -Infinity];
      if (state[trace] > STATE.silent) continue;
      const restarts = opening === undefined ? isCut && channel[trace] < lastChannel : channel[trace] <= lastChannel;
      if (restarts) starts.push(opening ?? trace);
      [lastChannel, opening] = [channel[trace], undefined];
    }
  }
  return [...starts, trace];
}

/** Counts records or channels afresh in the order of the files, in place, where the options ask for it. */
export function renumberTraces(scan: Scan, { renumber }: ImportOptions): void {
  if (!renumber) return;
  const starts = recordStarts(scan, renumber === 'records');
  const [record, channel, { state }] = [readColumn(scan, 'record'), readColumn(scan, 'channel'), scan];
  const first = record[0];
  for (let shot = 0; shot + 1 < starts.length; shot++) {
    for (let trace = starts[shot], place = 0; trace < starts[shot + 1]; trace++) {
      if (renumber !== 'channels') record[trace] = first + shot;
      if (renumber !== 'records' && state[trace] !== STATE.auxiliary) channel[trace] = ++place;
    }
  }
  writeColumn(scan, 'record', record);
  writeColumn(scan, 'channel', channel);
}

/** Calls `visit` with each trace whose source and receiver an earlier trace has, and a way to search those. */
function visitRepeats(
  live: Int32Array,
  { source, receiver }: BySide<GatheredStations>,
  visit: (trace: number, earlier: (holds: (other: number) => boolean) => boolean) => void,
): void {
  const { members } = groupBy(live, source.ofTrace, source.x.length);
  const latest = new Int32Array(receiver.x.length).fill(-1);
  const before = new Map<number, number>();
  for (let k = 0; k < members.length; k++) {
    const trace = members[k];
    const last = latest[receiver.ofTrace[trace]];
    latest[receiver.ofTrace[trace]] = trace;
    if (last < 0 || source.ofTrace[last] !== source.ofTrace[trace]) {
      if (before.size) before.clear();
      continue;
    }
    before.set(trace, last);
    visit(trace, (holds) => {
      let other: number | undefined = last;
      for (let back = 0; other !== undefined && back < MOST_COMPARED; back++, other = before.get(other))
        if (holds(other)) return true;
      return false;
    });
  }
}

/**
 * Looks for traces that share a source and a receiver. Copies are marked as such. So are traces that a table could not
 * tell from an earlier one, since they would be given its place.
 */
export function markRepeats(
  scan: Scan,
  live: Int32Array,
  stations: BySide<GatheredStations>,
  isJoined: boolean,
  findings: Findings,
): void {
  const [record, channel, amplitude] = (['record', 'channel', 'amplitude'] as const).map((name) =>
    readColumn(scan, name),
  );
  const [copies, namesakes, others]: number[][] = [[], [], []];
  visitRepeats(live, stations, (trace, earlier) => {
    const isNamesake = (other: number): boolean => record[other] === record[trace] && channel[other] === channel[trace];
    if (earlier((other) => isNamesake(other) && amplitude[other] === amplitude[trace])) copies.push(trace);
    else (isJoined && earlier(isNamesake) ? namesakes : others).push(trace);
  });
  for (const trace of [...copies, ...namesakes]) {
    scan.state[trace] = STATE.repeated;
    stations.source.ofTrace[trace] = stations.receiver.ofTrace[trace] = -1;
  }
  const named = (traces: number[]): string => `${tracesNamed(traces)}, of ${recordsOf(scan, traces)}`;
  if (copies.length) findings.warn(`Left out as duplicates of earlier traces: ${named(copies)}. Remove the copies.`);
  if (namesakes.length) {
    findings.warn(
      `Left out, since earlier traces have the same record and channel numbers and the geometry cannot tell them ` +
        `apart: ${named(namesakes)}. If the numbers restart, give --renumber records or --renumber channels.`,
    );
  }
  if (others.length) {
    findings.warn(
      `Several traces have one source and receiver: earlier ones are repeated by ${named(others)}. All are used, as ` +
        'suits a repeated shot. If they are components, give --trace-code; otherwise check their positions.',
    );
  }
}

/** The keys that come with more than one value, in rising order. 0 is no key. */
function ambiguous(
  live: Int32Array,
  keyOf: (trace: number) => number,
  values: Int32Array,
): { keys: number[]; of: number } {
  const valueOf = new Map<number, number>();
  const keys = new Set<number>();
  let [lastKey, lastValue] = [0, -1];
  for (let k = 0; k < live.length; k++) {
    const [key, value] = [keyOf(live[k]), values[live[k]]];
    if (key === 0 || (key === lastKey && value === lastValue)) continue;
    if ((valueOf.get(key) ?? value) !== value) keys.add(key);
    valueOf.set((lastKey = key), (lastValue = value));
  }
  return { keys: [...keys].sort((a, b) => a - b), of: valueOf.size };
}

/** Warns of record and station numbers in the headers that stand for several positions. One number for all is none. */
export function checkHeaderNumbers(
  scan: Scan,
  live: Int32Array,
  points: BySide<Points>,
  stations: BySide<Stations>,
  findings: Findings,
): void {
  const record = readColumn(scan, 'record');
  const records = ambiguous(live, (trace) => record[trace], stations.source.ofTrace);
  if (records.keys.length && records.of > 1) {
    findings.warn(
      `The traces of ${numbered('record', records.keys)} have more than one source position, as when numbers restart. ` +
        'The positions are used. Check them, or give --renumber records.',
    );
    return;
  }
  for (const side of SIDES) {
    const { number, ofTrace } = points[side];
    if (!number.some(Boolean)) continue;
    const { keys, of } = ambiguous(live, (trace) => number[ofTrace[trace]], stations[side].ofTrace);
    // Where most are, the points are counted along each of several lines.
    if (keys.length === 0 || keys.length > of / 2) continue;
    findings.warn(
      `The headers put ${numbered(`${side} point`, keys)} at more than one position. The positions are used; check them.`,
    );
  }
}

/** Warns of the names that a table gives to several places, which `detailsOf` has told apart as NAME#2. */
export function checkTableNames(details: BySide<StationDetails>, findings: Findings): void {
  for (const side of SIDES) {
    const moved = new Set(details[side].ids.flatMap((id) => /^(.*)#\d+$/.exec(id)?.[1] ?? []));
    const repeated = details[side].ids.filter((id) => moved.has(id));
    if (repeated.length === 0) continue;
    findings.warn(
      `The geometry puts ${numbered(side, repeated)} at more than one position. Each is a station of its own, such as ` +
        `${repeated[0]}#2. Unless they were moved, correct the ids or the positions, or add a line column.`,
    );
  }
}
