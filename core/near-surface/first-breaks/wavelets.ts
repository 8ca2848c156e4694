// The mean first arrival of each class of offset, and the point on it that is picked.
import { dot, parabolicPeak, sum } from '../../base/numbers.ts';

export const PER_PERIOD = 16;
/** Samples on each side of the pick: in a stack, and in the wavelet that is cut from it. */
export const STACK_HALF = 2.5 * PER_PERIOD;
export const WAVELET_HALF = PER_PERIOD;
/** Of the peak that follows: below this a lobe is lost even in a stack. */
export const FAINTEST_LOBE = 0.08;
/** The onset is where the first lobe reaches this share of its height: about where the eye sees it leave the noise. */
const ONSET_SHARE = 0.2;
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

export interface Lobe {
  /** In samples. */
  readonly onset: number;
  readonly height: number;
  /** Its size over that of the peak near the picks, or just after it. */
  readonly share: number;
}

/** The lobes near the middle that reach the `least` share, earliest first. */
export function lobesOf(samples: Float64Array, least: number): Lobe[] {
  const sizes = samples.map(Math.abs);
  const isTop = (k: number): boolean => sizes[k] > sizes[k - 1] && sizes[k] >= sizes[k + 1];
  return Array.from(sizes.keys())
    .filter((k) => Math.abs(k - STACK_HALF) <= 1.25 * PER_PERIOD && isTop(k))
    .map((top) => {
      const peak = Math.max(...sizes.subarray(0, Math.max(STACK_HALF + 0.75 * PER_PERIOD, top + 0.5 * PER_PERIOD)));
      return { onset: onsetOf(samples, top), height: samples[top], share: sizes[top] / peak };
    })
    .filter(({ share }) => share >= least);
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

export function weightedMean(stacks: readonly Stack[], value: (samples: Float64Array) => number): number {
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

/** Once the lobes are settled: the same points on sharper stacks, or for a zero-phase source their peaks. */
export function sameLobes(stacks: readonly Stack[], zeroPhase = false): Wavelet[] {
  return stacks.map(({ samples }) => {
    const onsets = lobesOf(samples, FAINTEST_LOBE).map(({ onset }) => onset);
    const onset = onsets.find((place) => Math.abs(place - STACK_HALF) < PER_PERIOD / 5) ?? STACK_HALF;
    return waveletAt(samples, zeroPhase ? peakOf(samples) : onset);
  });
}

export function waveletAt(samples: Float64Array, place: number): Wavelet {
  return { samples: around(samples, place), shift: place - STACK_HALF };
}
