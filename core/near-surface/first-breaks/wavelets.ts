// The mean first arrival of each class of offset, and the point on it that is picked.
import { clamp, dot, parabolicPeak, sum } from '../../base/numbers.ts';

export const PER_PERIOD = 16;
/** Samples on each side of the pick: in a stack, and in the wavelet that is cut from it. */
export const STACK_HALF = 2.5 * PER_PERIOD;
export const WAVELET_HALF = PER_PERIOD;
/** Of the peak that follows: below this a lobe is lost even in a stack. */
export const FAINTEST_LOBE = 0.08;
/**
 * The onset is where a lobe has risen by this share of its height over what came before: where the eye sees it start.
 */
const ONSET_SHARE = 0.14;
const LATEST_ONSET_SHARE = 0.6;
/** Of the peak: a trace is never taken to be quieter than this. */
const SILENCE = 0.01;
const ZERO_PHASE_SYMMETRY = 0.98;

/** Side lobes are a ladder, each a few times the last. Most impulsive arrivals rise by more than this at one step. */
const IMPULSIVE_RISE = 7;
/** A zero-phase arrival has peaked once its next lobe is less than this many times as large. */
const STILL_GROWING = 1.25;

export interface Stack {
  /** `2 * STACK_HALF + 1` samples, centred on the picks. */
  readonly samples: Float64Array;
  /** The sum of its traces' weights, and of their offsets and picks, each times its weight. */
  weight: number;
  offsets: number;
  times: number;
}

export function emptyStack(): Stack {
  return { samples: new Float64Array(2 * STACK_HALF + 1), weight: 0, offsets: 0, times: 0 };
}

export interface Wavelet {
  /** `2 * WAVELET_HALF + 1` samples, centred on the point to pick. */
  readonly samples: Float32Array;
  /** How much later that point is than the picks that were stacked, in samples. */
  readonly shift: number;
  /** The lobe whose onset that point is, if any. */
  readonly lobe?: Lobe;
  /** The sign of most classes' first lobes. */
  readonly sign?: number;
}

function valueAt(samples: ArrayLike<number>, place: number): number {
  const below = Math.floor(place);
  return (1 - (place - below)) * (samples[below] ?? 0) + (place - below) * (samples[below + 1] ?? 0);
}

export interface Lobe {
  /** In samples. */
  readonly onset: number;
  readonly top: number;
  readonly height: number;
  /** The share of the height that it has at its onset. */
  readonly onsetShare: number;
  /** Its size over that of the peak near the picks, or just after it. */
  readonly share: number;
  /**
   * Its size over the greatest in the period and a half before it. A first arrival's is large, and a side lobe's small.
   */
  readonly rise: number;
}

/** The lobes within `reach` samples of the middle that have the `least` share, earliest first. */
export function lobesOf(samples: Float64Array, least: number, reach = 1.25 * PER_PERIOD): Lobe[] {
  const largest = (from: number, to: number): number => {
    let size = 0;
    for (let k = Math.max(0, from); k < Math.min(to, samples.length); k++) size = Math.max(size, Math.abs(samples[k]));
    return size;
  };
  const lobes: Lobe[] = [];
  for (let top = STACK_HALF - reach; top <= STACK_HALF + reach; top++) {
    const height = samples[top];
    if (!(samples[top - 1] / height < 1 && samples[top + 1] / height <= 1)) continue;
    const peak = largest(0, Math.max(STACK_HALF + 0.75 * PER_PERIOD, top + 0.5 * PER_PERIOD));
    if (Math.abs(height) < least * peak) continue;
    let foot = top;
    while (foot > 0 && samples[foot] / height > 0 && samples[foot - 1] / height < samples[foot] / height) foot--;
    const before = largest(foot - 1.5 * PER_PERIOD, foot + 1);
    const onsetShare = Math.min(LATEST_ONSET_SHARE, ONSET_SHARE + before / Math.abs(height));
    lobes.push({
      onset: crossing(samples, top, onsetShare),
      onsetShare,
      top: top + parabolicPeak(samples[top - 1] / height, 1, samples[top + 1] / height),
      height,
      share: Math.abs(height) / peak,
      rise: Math.abs(height) / Math.max(before, SILENCE * peak),
    });
  }
  return lobes;
}

/** Where the flank before a top passes a share of its height. */
export function crossing(samples: ArrayLike<number>, top: number, share: number): number {
  const height = (k: number): number => samples[k] / samples[top];
  let before = top;
  while (before > 0 && height(before) > share) before--;
  return before + clamp((share - height(before)) / (height(before + 1) - height(before)), 0, 1);
}

/** The lobe that stands out most from all before it. */
export function sharpestOf(lobes: readonly Lobe[]): Lobe | undefined {
  return lobes.reduce<Lobe | undefined>((best, lobe) => (best && best.rise >= lobe.rise ? best : lobe), undefined);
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

/** What the given fraction of the stacks, by weight, have no more than. Those without a value are left out. */
export function usualOf(
  stacks: readonly Stack[],
  valueOf: (samples: Float64Array) => number | undefined,
  fraction = 0.5,
): number {
  const values = stacks
    .map(({ samples, weight }) => ({ weight, value: (weight > 0 ? valueOf(samples) : undefined) ?? NaN }))
    .filter(({ value }) => !Number.isNaN(value))
    .sort((a, b) => a.value - b.value);
  let left = fraction * sum(values.map(({ weight }) => weight));
  return values.find(({ weight }) => (left -= weight) <= 0)?.value ?? NaN;
}

/** Whether the arrivals are their own mirror image about their peak, as those of clean correlated vibroseis are. */
export function areSymmetric(stacks: readonly Stack[]): boolean {
  const symmetry = usualOf(stacks, (samples) => {
    const wavelet = around(samples, peakOf(samples));
    return dot(wavelet, wavelet.toReversed()) / dot(wavelet, wavelet);
  });
  return symmetry > ZERO_PHASE_SYMMETRY;
}

/** The ground spoils the symmetry of most vibroseis, but it still has no sharp start. */
export function startGradually(stacks: readonly Stack[]): boolean {
  return usualOf(stacks, (samples) => sharpestOf(lobesOf(samples, FAINTEST_LOBE))?.rise, 0.75) < IMPULSIVE_RISE;
}

export function peaks(stacks: readonly Stack[]): Wavelet[] {
  return stacks.map(({ samples }) => waveletAt(samples, peakOf(samples)));
}

/** Once the lobes are settled: the same onsets on sharper stacks. */
export function sameLobes(stacks: readonly Stack[]): Wavelet[] {
  const lobeIn = (samples: Float64Array): Lobe | undefined =>
    lobesOf(samples, FAINTEST_LOBE).find(({ onset }) => Math.abs(onset - STACK_HALF) < PER_PERIOD / 5);
  const sign = Math.sign(usualOf(stacks, (samples) => lobeIn(samples)?.height));
  return stacks.map(({ samples }) => {
    const lobe = lobeIn(samples);
    return { ...waveletAt(samples, lobe?.onset ?? STACK_HALF), lobe, sign };
  });
}

/** The top of the lobe at which most classes stop growing. Near the shot, the lobe before it may precede the record. */
export function mainLobes(stacks: readonly Stack[]): Wavelet[] {
  const fromOnset = (samples: Float64Array): Lobe[] =>
    lobesOf(samples, 0, 2 * PER_PERIOD).filter(({ top }) => top > STACK_HALF);
  const main = usualOf(stacks, (samples) =>
    fromOnset(samples).findIndex(({ height }, k, lobes) => !(Math.abs(lobes[k + 1]?.height / height) > STILL_GROWING)),
  );
  const sign = usualOf(stacks, (samples) => fromOnset(samples)[main]?.height);
  return stacks.map(({ samples }) => {
    const lobe = fromOnset(samples).find(({ height }, k) => k >= main - 1 && height * sign > 0);
    return waveletAt(samples, lobe?.top ?? peakOf(samples));
  });
}

export function sameTops(stacks: readonly Stack[]): Wavelet[] {
  return stacks.map(({ samples }) => waveletAt(samples, lobesOf(samples, 0, PER_PERIOD / 8)[0]?.top ?? STACK_HALF));
}

export function waveletAt(samples: Float64Array, place: number): Wavelet {
  return { samples: around(samples, place), shift: place - STACK_HALF };
}
