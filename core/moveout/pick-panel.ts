import { clamp, interpolate, parabolicPeak } from '../base/numbers.ts';
import type { VelocityLimits } from '../survey/traces/trace-source.ts';
import { semblanceIn, type VelocityPanel } from './semblance.ts';
import type { VelocityFunction } from './velocity-field.ts';

export interface VelocityPicks extends Pick<VelocityFunction, 'times' | 'velocities'> {
  /** Semblance at each pick. */
  readonly semblances: readonly number[];
  /** Their mean, weighted by the events' power: near 1 for clean hyperbolas, and 0 when nothing stood out of noise. */
  readonly coherence: number;
}

export interface Peak {
  readonly time: number;
  readonly velocity: number;
  readonly semblance: number;
  /** Stack power above what noise would give. */
  readonly power: number;
  /** Semblance at the peak's time, for every trial velocity. */
  readonly profile: Float32Array;
}

/** Standard deviations by which a peak must stand out of noise. */
const LEAST_SIGNIFICANCE = 3.5;
/** Independent values in one window of one gather. */
const WINDOW_FREEDOM = 2.5;
const MOST_PEAKS = 300;
/** Peaks weaker than this share of the strongest are passed over. */
const LEAST_POWER = 0.02;
/** Picks are at least this many windows apart. At a whole number of samples, rounding would choose between paths. */
const LEAST_GAP = 1.499;
/** The cost of bending, against a reward of at most 1 per pick. */
const STIFFNESS = 1;
/** Velocities rise with time far more often than they fall; a fall usually leads to a multiple. */
const FALL_PENALTY = 5;
/** The relative departure from a guide that halves a peak's reward. */
const GUIDE_WIDTH = 0.12;
/** What a peak keeps of its reward however far from the guide it is, since velocity may really change that much. */
const FAR_FROM_GUIDE = 0.25;

/** The stack power of noise, over its energy, is chi-squared; its cube root is nearly normal (Wilson and Hilferty). */
function significance(semblance: number, fold: number, gathers: number): number {
  const variance = 2 / (9 * WINDOW_FREEDOM * gathers);
  return (Math.cbrt(1 + semblance * (fold - 1)) - 1 + variance) / Math.sqrt(variance);
}

/** Climbs to the nearest peak of semblance across velocities, and places it between the trials, in slowness. */
function refine(velocities: ArrayLike<number>, profile: Float32Array, from: number): number {
  const step = profile[from + 1] > profile[from - 1] ? 1 : -1;
  const end = clamp(from + 2 * step, 1, velocities.length - 2);
  let trial = from;
  while (trial !== end && profile[trial + step] > profile[trial]) trial += step;
  const shift = parabolicPeak(profile[trial - 1], profile[trial], profile[trial + 1]);
  const other = velocities[trial + (shift < 0 ? -1 : 1)];
  return 1 / ((1 - Math.abs(shift)) / velocities[trial] + Math.abs(shift) / other);
}

function foldOf(pairs: number, gathers: number): number {
  return 0.5 + Math.sqrt(0.25 + pairs / gathers);
}

function stackPower({ cross, pairs, gathers }: VelocityPanel): Float32Array {
  const power = new Float32Array(cross.length);
  for (let at = 0; at < power.length; at++) if (cross[at] > 0) power[at] = cross[at] / foldOf(pairs[at], gathers);
  return power;
}

/** The places in a grid of rows whose values top their eight neighbours'. Of equal ones, the first counts. */
function summitsOf(values: Float32Array, width: number): number[] {
  const summits: number[] = [];
  for (let row = width; row < values.length - width; row += width) {
    for (let at = row + 1; at < row + width - 1; at++) {
      const value = values[at];
      if (!(value > values[at - 1] && value >= values[at + 1])) continue;
      const before = Math.max(values[at - width - 1], values[at - width], values[at - width + 1]);
      const after = Math.max(values[at + width - 1], values[at + width], values[at + width + 1]);
      if (value > before && value >= after) summits.push(at);
    }
  }
  return summits;
}

/** Peaks of stack power, strongest first. Power centres on a wavelet, where semblance is high all along it. */
export function findPeaks(panel: VelocityPanel, limits?: VelocityLimits): Peak[] {
  const { time, velocities, pairs, gathers } = panel;
  const { samples } = time;
  const [semblanceAt, power] = [semblanceIn(panel), stackPower(panel)];
  const isPossible = (at: number): boolean => {
    if (!limits) return true;
    const [velocity, t0] = [velocities[Math.floor(at / samples)], time.start + (at % samples) * time.interval];
    return (
      velocity >= interpolate(limits.times, limits.slowest, t0) &&
      velocity <= interpolate(limits.times, limits.fastest, t0)
    );
  };
  const cells = summitsOf(power, samples)
    .filter(isPossible)
    .filter((at) => significance(semblanceAt(at), foldOf(pairs[at], gathers), gathers) >= LEAST_SIGNIFICANCE)
    .sort((a, b) => power[b] - power[a]);
  const peakAt = (at: number): Peak => {
    const [own, sample] = [Math.floor(at / samples), at % samples];
    const profile = new Float32Array(velocities.length);
    for (let trial = 0; trial < profile.length; trial++) profile[trial] = semblanceAt(trial * samples + sample);
    const velocity = refine(velocities, profile, own);
    return { time: time.start + sample * time.interval, velocity, semblance: profile[own], power: power[at], profile };
  };
  return cells
    .slice(0, MOST_PEAKS)
    .filter((at) => power[at] > LEAST_POWER * power[cells[0]])
    .map(peakAt)
    .filter((peak) => peak.time > 0);
}

/** The integral of (d ln v / d ln t)^2 over ln t, so that it is the same at any scale. */
function bendingCost(early: Peak, late: Peak): number {
  const change = Math.log(late.velocity / early.velocity);
  return (STIFFNESS * (change < 0 ? FALL_PENALTY : 1) * change ** 2) / Math.log(late.time / early.time);
}

/** The chain of peaks, in order of time, with the most reward less bending: dynamic programming. */
function bestPath(peaks: readonly Peak[], rewardOf: (peak: Peak) => number, leastGap: number): Peak[] {
  const ordered = peaks.toSorted((a, b) => a.time - b.time);
  const totals: number[] = [];
  const previous: number[] = [];
  for (const [index, peak] of ordered.entries()) {
    let best = 0;
    previous[index] = -1;
    for (let before = 0; ordered[before].time <= peak.time - leastGap; before++) {
      const total = totals[before] - bendingCost(ordered[before], peak);
      if (total <= best) continue;
      best = total;
      previous[index] = before;
    }
    totals[index] = best + rewardOf(peak);
  }
  const path: Peak[] = [];
  for (let at = totals.indexOf(Math.max(...totals)); at >= 0; at = previous[at]) path.unshift(ordered[at]);
  return path;
}

type Guide = Pick<VelocityFunction, 'times' | 'velocities'>;

/** The peaks that lie on one smooth curve, favouring those near `guide` where there is one. */
export function pathThrough(peaks: readonly Peak[], window: number, guide?: Guide): Peak[] {
  const rewardOf = ({ time, velocity, power }: Peak): number => {
    const departure = guide ? Math.log(velocity / interpolate(guide.times, guide.velocities, time)) : 0;
    return Math.sqrt(power / peaks[0].power) * Math.max(FAR_FROM_GUIDE, 0.5 ** ((departure / GUIDE_WIDTH) ** 2));
  };
  const worthwhile = peaks.filter((peak) => rewardOf(peak) > Math.sqrt(LEAST_POWER));
  return bestPath(worthwhile, rewardOf, LEAST_GAP * window);
}

export function picksOf(path: readonly Omit<Peak, 'profile'>[]): VelocityPicks {
  const power = path.reduce((total, peak) => total + peak.power, 0);
  return {
    times: path.map((peak) => peak.time),
    velocities: path.map((peak) => peak.velocity),
    semblances: path.map((peak) => peak.semblance),
    coherence: path.reduce((total, peak) => total + (peak.semblance * peak.power) / power, 0),
  };
}

/** Picks the events of one panel. A panel of noise gives no picks. */
export function pickPanel(panel: VelocityPanel, guide?: Guide): VelocityPicks {
  return picksOf(pathThrough(findPeaks(panel), panel.window, guide));
}
