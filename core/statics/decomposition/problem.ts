import { sharedCopy } from '../../base/arrays.ts';
import { bySide, type BySide, type Geometry, type Side } from '../../survey/survey.ts';
import type { Correlations } from '../correlation/correlations.ts';
import { highestPeak, pickCorrelation } from '../correlation/picker.ts';
import type { StaticsSettings } from '../settings/fields.ts';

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
  /** One standard deviation of the starting statics, in seconds, where the near surface has given one. */
  readonly startUncertainty?: BySide<Float64Array>;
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

/** A peak that lies many of these standard deviations from the starting static counts for this share of its height. */
const FAR_PEAK = { deviations: 4, share: 0.5 };
/** Half of the band's shortest period. */
const CYCLE_LAGS = 2;

/**
 * The allowed lags, narrowed to the cycle that is likeliest for a start of known uncertainty u. At a total s, a peak
 * counts for
 *
 *     share + (1 - share) exp(-(s / (deviations u))^2 / 2)
 *
 * of its height. The weight only chooses the cycle, so it does not pull the peak.
 */
function likeliestCycle(problem: Problem, side: Side, station: number, values: ArrayLike<number>): [number, number] {
  const [from, to] = allowedLags(problem, side, station);
  const width = FAR_PEAK.deviations * (problem.startUncertainty?.[side][station] ?? 0);
  if (!(width > 0)) return [from, to];
  const { reach, lagInterval } = problem.correlations;
  const weighted = Float32Array.from(values, (value, lag) => {
    const total = problem.statics[side][station] + (lag - reach) * lagInterval;
    return value * (FAR_PEAK.share + (1 - FAR_PEAK.share) * Math.exp(-((total / width) ** 2) / 2));
  });
  const { place } = highestPeak(weighted, from, to);
  return [Math.max(from, place - CYCLE_LAGS), Math.min(to, place + CYCLE_LAGS)];
}

/** The change, in seconds, that a station's correlation asks for. */
export function pickStation(problem: Problem, side: Side, station: number, values: ArrayLike<number>): number {
  const { reach, lagInterval } = problem.correlations;
  const { place, height } = pickCorrelation(
    values,
    ...likeliestCycle(problem, side, station, values),
    problem.settings,
  );
  return height > 0 ? (place - reach) * lagInterval : 0;
}

/** Gives the lags by which a change moves a trace. */
export function shiftOf({ geometry, correlations }: Problem, change: Statics): (trace: number) => number {
  const [sourceOf, receiverOf] = [geometry.stations.source.ofTrace, geometry.stations.receiver.ofTrace];
  const { source, receiver } = change;
  return (trace) => (source[sourceOf[trace]] + receiver[receiverOf[trace]]) / correlations.lagInterval;
}

/** Whether the decomposition has a term for structure, which the next reference then follows. */
export function fitsStructure({ decomposition, terms }: StaticsSettings): boolean {
  return decomposition === 'picks' && terms > 2;
}
