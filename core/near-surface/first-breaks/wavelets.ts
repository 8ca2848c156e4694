// The mean first arrival of each class of offset, and the point on it that is picked.
import { dot, parabolicPeak, sum } from '../../base/numbers.ts';
import type { Guide } from './guide.ts';
import { possibleTimes } from './possible-times.ts';

export const PER_PERIOD = 16;
/** Samples on each side of the pick: in a stack, and in the wavelet that is cut from it. */
export const STACK_HALF = 2.5 * PER_PERIOD;
export const WAVELET_HALF = PER_PERIOD;
/** Of the peak that follows: below this a lobe is lost even in a stack. */
const FAINTEST_LOBE = 0.08;
/** The onset is where the first lobe reaches this share of its height: about where the eye sees it leave the noise. */
const ONSET_SHARE = 1 / 3;
const ZERO_PHASE_SYMMETRY = 0.98;

export interface Stack {
  /** `2 * STACK_HALF + 1` samples, centred on the picks. */
  readonly samples: Float64Array;
  readonly weight: number;
}

export interface Wavelet {
  /** `2 * WAVELET_HALF + 1` samples, centred on the point to pick. */
  readonly samples: Float32Array;
  /** How much later that point is than the picks that were stacked, in samples. */
  readonly shift: number;
}

function valueAt(samples: ArrayLike<number>, place: number): number {
  const below = Math.floor(place);
  return (1 - (place - below)) * (samples[below] ?? 0) + (place - below) * (samples[below + 1] ?? 0);
}

/** The tops of the lobes near the middle that reach the `least` share of the peak after them, earliest first. */
function lobesOf(samples: Float64Array, least: number): number[] {
  const sizes = samples.map(Math.abs);
  const largest = (from: number, to: number): number => Math.max(...sizes.subarray(from, to));
  const nearPicks = largest(0, STACK_HALF + 0.75 * PER_PERIOD);
  return Array.from(sizes.keys()).filter(
    (k) =>
      Math.abs(k - STACK_HALF) <= 1.25 * PER_PERIOD &&
      sizes[k] > sizes[k - 1] &&
      sizes[k] >= sizes[k + 1] &&
      sizes[k] >= least * Math.max(nearPicks, largest(k, k + 0.5 * PER_PERIOD)),
  );
}

function onsetOf(samples: Float64Array, top: number): number {
  const height = (k: number): number => samples[k] / samples[top];
  let before = top;
  while (before > 0 && height(before) > ONSET_SHARE) before--;
  return before + (ONSET_SHARE - height(before)) / (height(before + 1) - height(before));
}

function peakOf(samples: Float64Array): number {
  const sizes = samples.map(Math.abs);
  let top = STACK_HALF;
  for (let k = STACK_HALF - PER_PERIOD; k <= STACK_HALF + PER_PERIOD; k++) if (sizes[k] > sizes[top]) top = k;
  return top + parabolicPeak(sizes[top - 1], sizes[top], sizes[top + 1]);
}

function around(samples: Float64Array, place: number): Float32Array {
  return Float32Array.from({ length: 2 * WAVELET_HALF + 1 }, (_, k) => valueAt(samples, place + k - WAVELET_HALF));
}

function weightedMean(stacks: readonly Stack[], value: (samples: Float64Array) => number): number {
  const filled = stacks.filter(({ weight }) => weight > 0);
  return sum(filled.map(({ samples, weight }) => weight * value(samples))) / sum(filled.map(({ weight }) => weight));
}

/** Whether the arrivals are their own mirror image about their peak, as those of correlated vibroseis are. */
export function looksZeroPhase(stacks: readonly Stack[]): boolean {
  const symmetry = weightedMean(stacks, (samples) => {
    const wavelet = around(samples, peakOf(samples));
    return dot(wavelet, wavelet.toReversed()) / dot(wavelet, wavelet);
  });
  return symmetry > ZERO_PHASE_SYMMETRY;
}

/**
 * Every class is picked on a lobe of one sign if it can be, so that a fading precursor makes no step in the picks. Where
 * that lobe is too late to be the first arrival of the nearer classes, a weaker one before it is taken.
 */
export function firstLobes(
  stacks: readonly Stack[],
  { classes, values }: Guide,
  period: number,
  least: number,
): Wavelet[] {
  const sign = Math.sign(weightedMean(stacks, (samples) => Math.sign(samples[lobesOf(samples, least)[0]] ?? 0)));
  const curve: number[] = [];
  return stacks.map(({ samples }, kind) => {
    const timeOf = (place: number): number => values[kind] + ((place - STACK_HALF) * period) / PER_PERIOD;
    const latest = possibleTimes(classes, curve, period)[1];
    const isPossible = (top: number): boolean => timeOf(onsetOf(samples, top)) <= latest;
    const lobes = lobesOf(samples, least).filter(isPossible);
    const top =
      lobes.find((top) => sign * samples[top] > 0 && top - lobes[0] < 0.75 * PER_PERIOD) ??
      lobesOf(samples, FAINTEST_LOBE).findLast(
        (top) => sign * samples[top] > 0 && top < (lobes[0] ?? Infinity) && isPossible(top),
      ) ??
      lobes[0];
    const place = top === undefined ? STACK_HALF : onsetOf(samples, top);
    curve.push(timeOf(place));
    return waveletAt(samples, place);
  });
}

/** Once the lobes are settled: the same points on sharper stacks, or for a zero-phase source their peaks. */
export function sameLobes(stacks: readonly Stack[], zeroPhase = false): Wavelet[] {
  return stacks.map(({ samples }) => {
    const onsets = lobesOf(samples, FAINTEST_LOBE).map((top) => onsetOf(samples, top));
    const onset = onsets.find((place) => Math.abs(place - STACK_HALF) < PER_PERIOD / 5) ?? STACK_HALF;
    return waveletAt(samples, zeroPhase ? peakOf(samples) : onset);
  });
}

function waveletAt(samples: Float64Array, place: number): Wavelet {
  return { samples: around(samples, place), shift: place - STACK_HALF };
}
