import { sharedCopy } from '../../base/arrays.ts';
import { bySide, type BySide, type Geometry, type Side } from '../../survey/survey.ts';
import type { Correlations } from '../correlations.ts';
import { pickCorrelation } from '../picker.ts';
import type { StaticsSettings } from '../fields.ts';

/** Seconds, per station. */
export type Statics = BySide<Float64Array>;

export function addStatics(a: Statics, b: Statics): Statics {
  return bySide((side) => a[side].map((value, station) => value + b[side][station]));
}

export function subtractStatics(a: Statics, b: Statics): Statics {
  return bySide((side) => a[side].map((value, station) => value - b[side][station]));
}

export function sharedStatics(statics: Statics): Statics {
  return bySide((side) => sharedCopy(Float64Array, statics[side]));
}

/** What a decomposition turns into a change of the statics. */
export interface Problem {
  readonly geometry: Geometry;
  readonly correlations: Correlations;
  /** What the solve has added so far. The correlations were measured with it applied. */
  readonly statics: Statics;
  readonly settings: StaticsSettings;
}

export const OTHER_SIDE: BySide<Side> = { source: 'receiver', receiver: 'source' };

/** In seconds. */
export function staticLimit(settings: StaticsSettings, side: Side): number {
  if (side === 'receiver') return settings.maxReceiverStatic / 1000;
  return settings.holdSources ? 0 : settings.maxSourceStatic / 1000;
}

/** The lags, as fractional indices, that keep a station inside its limit. */
function allowedLags(problem: Problem, side: Side, station: number): [number, number] {
  const { reach, lagInterval } = problem.correlations;
  const limit = staticLimit(problem.settings, side);
  const maxShift = problem.settings.maxShift / 1000;
  const current = problem.statics[side][station];
  return [
    reach + Math.max(-maxShift, -limit - current) / lagInterval,
    reach + Math.min(maxShift, limit - current) / lagInterval,
  ];
}

/** The change, in seconds, that a station's correlation asks for. */
export function pickStation(problem: Problem, side: Side, station: number, values: ArrayLike<number>): number {
  const { reach, lagInterval } = problem.correlations;
  const { place, height } = pickCorrelation(values, ...allowedLags(problem, side, station), problem.settings);
  return height > 0 ? (place - reach) * lagInterval : 0;
}

/** Gives the lags by which a change moves a trace. */
export function shiftOf({ geometry, correlations }: Problem, change: Statics): (trace: number) => number {
  const [sourceOf, receiverOf] = [geometry.stations.source.ofTrace, geometry.stations.receiver.ofTrace];
  const { source, receiver } = change;
  return (trace) => (source[sourceOf[trace]] + receiver[receiverOf[trace]]) / correlations.lagInterval;
}
