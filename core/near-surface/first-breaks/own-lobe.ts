// A clear trace shows its own onset better than a match can, since wavelets change from place to place.
import {
  crossing,
  FAINTEST_LOBE,
  lobesOf,
  PER_PERIOD,
  sharpestOf,
  STACK_HALF,
  WAVELET_HALF,
  type Lobe,
  type Wavelet,
} from './wavelets.ts';

export const SNAPS = ['onset', 'peak', 'trough'] as const;
export type Snap = (typeof SNAPS)[number];

/** The rise over the noise at which a trace's own onset counts for as much as its match. */
const EVEN_RISE = 3.5;
/** Another cycle is taken for the arrival if it has this rise, and this many times that of the matched one. */
const OTHER_CYCLE = { rise: 6, times: 1.2 };

/** Noise itself rises sharply where a record starts, so a lobe needs this many samples before it. */
const LEAST_PAST = PER_PERIOD / 3;

/** What a trace's own lobe says. */
interface OwnOnset {
  /** Samples after the match. */
  readonly later: number;
  /** From 0 to 1: how clear of the noise it is. */
  readonly clarity: number;
  /** True if it is another lobe than was matched, and sure enough to stand without a match. */
  readonly isOther: boolean;
}

/** `samples` are laid out like a stack's, about the match with the `wavelet`. The record starts at sample `start`. */
export function ownOnset(samples: Float64Array, wavelet: Wavelet, isMatched: boolean, start: number): OwnOnset {
  const { lobe: usual, sign = 0 } = wavelet;
  const lobes = lobesOf(samples, FAINTEST_LOBE, 1.5 * PER_PERIOD);
  const isNear = ({ top }: Lobe): boolean => top > STACK_HALF - 1 && top < STACK_HALF + 0.65 * PER_PERIOD;
  const matched = isMatched && usual ? lobes.find((lobe) => lobe.height * usual.height > 0 && isNear(lobe)) : undefined;
  const sharpest = sharpestOf(lobes.filter(({ height, onset }) => height * sign > 0 && onset > start + LEAST_PAST));
  // A matched lobe that has another before it is no first lobe, so its own rise is small.
  const isOther = !!sharpest && sharpest.rise > Math.max(OTHER_CYCLE.rise, OTHER_CYCLE.times * (matched?.rise ?? 0));
  const lobe = isOther ? sharpest : matched;
  if (!lobe) return { later: 0, clarity: 0, isOther };
  const clarity = 1 / (1 + (EVEN_RISE / lobe.rise) ** 2);
  if (isOther) return { later: lobe.onset - STACK_HALF, clarity, isOther };
  // The two flanks are compared as low down as the noise of either allows.
  const share = Math.max(usual!.onsetShare, lobe.onsetShare);
  const onStack = crossing(wavelet.samples, Math.round(usual!.top - usual!.onset + WAVELET_HALF), share) - WAVELET_HALF;
  return {
    later: clarity * (crossing(samples, Math.round(lobe.top), share) - STACK_HALF - onStack || 0),
    clarity,
    isOther,
  };
}

/** Samples from the middle to the first peak or trough that follows a place `from` there; NaN if there is none. */
export function nextTop(samples: Float64Array, snap: Exclude<Snap, 'onset'>, from: number): number {
  const lobe = lobesOf(samples, FAINTEST_LOBE, 2 * PER_PERIOD).find(
    ({ top, height }) => top > STACK_HALF + from - PER_PERIOD / 8 && height > 0 === (snap === 'peak'),
  );
  return (lobe?.top ?? NaN) - STACK_HALF;
}
