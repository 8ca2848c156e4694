import { InputError } from '../../base/errors.ts';
import { nameKey } from './spelled-number.ts';
import type { SpsPoint, SpsRelation, SpsSurvey } from './sps.ts';

/** Indices into an SPS survey's sources and receivers. */
export interface SpsStations {
  readonly source: number;
  readonly receiver: number;
}

/** `sourcePoint`, from the trace's header, is needed only where two shots share a record number. */
export type SpsLookup = (record: number, channel: number, sourcePoint?: number) => SpsStations | undefined;

/** One line's points, by `pointKey`. */
type LinePoints = Map<number, number>;

interface Run {
  readonly relation: SpsRelation;
  readonly source: number | undefined;
  readonly receivers: LinePoints | undefined;
}

/** Point numbers have two decimals, and an index has one digit. */
function pointKey(point: number, index: number): number {
  return Math.round(100 * point) * 10 + index;
}

function indexPoints(points: readonly SpsPoint[], kind: string): Map<string, LinePoints> {
  const lines = new Map<string, LinePoints>();
  for (const [place, { line, point, index, x, y }] of points.entries()) {
    const onLine = lines.get(nameKey(line)) ?? new Map<number, number>();
    lines.set(nameKey(line), onLine);
    const earlier = onLine.get(pointKey(point, index));
    if (earlier === undefined) onLine.set(pointKey(point, index), place);
    else if (points[earlier].x !== x || points[earlier].y !== y) {
      throw new InputError(
        `The SPS files put ${kind} ${point} of line ${line} in two places. Remove one, or give it another point index.`,
      );
    }
  }
  return lines;
}

function receiverOf({ relation, receivers }: Run, channel: number): number | undefined {
  const { firstChannel, lastChannel, channelStep, firstReceiver, lastReceiver, receiverIndex } = relation;
  const steps = Math.floor(Math.abs(lastChannel - firstChannel) / channelStep);
  const step = ((channel - firstChannel) * (lastChannel < firstChannel ? -1 : 1)) / channelStep;
  if (step < 0 || step > steps || !Number.isInteger(step)) return undefined;
  return receivers?.get(
    pointKey(firstReceiver + (step * (lastReceiver - firstReceiver)) / (steps || 1), receiverIndex),
  );
}

/** Finds a trace's stations. It has none if no X record covers it, or if the S or R records lack its point. */
export function spsLookup({ sources, receivers, relations }: SpsSurvey): SpsLookup {
  const [sourceLines, receiverLines] = [indexPoints(sources, 'source'), indexPoints(receivers, 'receiver')];
  const runs = Map.groupBy(
    relations.map((relation): Run => {
      const { sourceLine, sourcePoint, sourceIndex, receiverLine } = relation;
      const source = sourceLines.get(nameKey(sourceLine))?.get(pointKey(sourcePoint, sourceIndex));
      return { relation, source, receivers: receiverLines.get(nameKey(receiverLine)) };
    }),
    (run) => run.relation.record,
  );
  const isShared = (ofRecord: readonly Run[]): boolean => ofRecord.some((run) => run.source !== ofRecord[0].source);
  const shared = new Set([...runs].filter(([, ofRecord]) => isShared(ofRecord)).map(([record]) => record));
  return (record, channel, sourcePoint) => {
    let candidates = runs.get(record) ?? [];
    if (shared.has(record)) {
      candidates = candidates.filter((run) => run.relation.sourcePoint === sourcePoint);
      if (candidates.length === 0 || isShared(candidates)) {
        throw new InputError(
          `The SPS X records give field record ${record} to more than one shot. Number each shot's record as its traces do.`,
        );
      }
    }
    for (const run of candidates) {
      const receiver = receiverOf(run, channel);
      if (receiver !== undefined && run.source !== undefined) return { source: run.source, receiver };
    }
    return undefined;
  };
}
