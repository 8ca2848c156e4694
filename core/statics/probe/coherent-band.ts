import { dot, extent, interpolate, smoothed, sum } from '../../base/numbers.ts';
import { rowOf } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import { correlate } from '../../signal/correlation.ts';
import { fftSize, realFft } from '../../signal/fft.ts';
import { smoothStep } from '../../signal/filter.ts';
import type { TraceSource } from '../../survey/traces/trace-source.ts';
import { findTwins, type Reader } from './sample.ts';
import { frequencyBelowWhich, type PowerSpectrum, type SignalBand } from './spectrum.ts';

const LONGEST_LAG = 512;
/** The windows that see only chance are centred this many half-widths from zero lag. */
const CHANCE_LAG = 1.5;
/** An excess that 256 pairs of noise seldom show at a frequency: between two and three standard deviations. */
const LEAST_EXCESS = 0.12;
/** A band counts when its mean excess is this high, this many times that outside it, and its edges this far apart. */
const CLEAR_EXCESS = 0.25;
const CLEAR_CONTRAST = 3;
const NARROWEST_BAND = 1.5;
/**
 * The best excess is that of frequencies with this share of the peak amplitude. Under the second share of it lies
 * noise.
 */
const STRONG_AMPLITUDE = 0.3;
const FAINT_SHARE = 0.15;
/** A larger excess than this tells time no better. */
const AMPLE_EXCESS = 15;
/** Below this share of the peak amplitude, a frequency holds only what leaks from others. */
const LEAST_AMPLITUDE = 0.03;

/**
 * By what share twins correlate more strongly near zero lag than at chance lags, at each frequency. It compares power
 * and not phase, so statics do not matter as long as they stay inside the window, a quarter of the record.
 */
function excessOf(source: TraceSource, chosen: Int32Array, read: Reader): (hertz: number) => number {
  const { time } = source;
  const partners = findTwins(source, chosen);
  // Left as recorded: a gain would make noise rise and fall in step on both twins, which looks like signal.
  const [traces, twins] = [chosen, partners].map((list) => read(list.filter((_, k) => partners[k] >= 0)));
  const half = Math.max(2, Math.min(LONGEST_LAG, time.samples >> 3));
  const away = Math.round(CHANCE_LAG * half);
  const size = fftSize(2 * half);
  const taper = Float64Array.from({ length: 2 * half }, (_, k) => smoothStep(2 * (1 - Math.abs(k - half) / half)));
  const [near, far] = [0, 1].map(() => new Float64Array(size / 2 + 1));
  const tapered = new Float64Array(taper.length);
  const addPower = (total: Float64Array, lags: Float32Array, first: number): void => {
    for (let k = 0; k < taper.length; k++) tapered[k] = taper[k] * lags[first + k];
    const transform = realFft(tapered, size);
    for (let k = 0; k < total.length; k++) total[k] += transform[2 * k] ** 2 + transform[2 * k + 1] ** 2;
  };
  // Strong waves that the record cuts off would end in the same click on both twins, at all frequencies.
  const window = new Float32Array(time.samples).map((_, k) =>
    smoothStep(Math.min(k, time.samples - 1 - k) / (half / 2)),
  );
  const options = { reach: away + half, window, untapered: false, normalise: true };
  traces.forEach((block, batch) =>
    withHeap(() => {
      const result = correlate(block, twins[batch], options);
      for (let row = 0; row < result.count; row++) {
        addPower(near, rowOf(result, row), away);
        for (const first of [0, 2 * away]) addPower(far, rowOf(result, row), first);
      }
    }),
  );
  const overlap = 1 - away / time.samples;
  const chance = smoothed(far).map((power) => power / 2 / overlap);
  const excess = smoothed(near).map((power, k) => (chance[k] > 0 ? power / chance[k] - 1 : 0));
  const frequencies = excess.map((_, k) => k / (size * time.interval));
  return (hertz) => interpolate(frequencies, excess, hertz);
}

/** The first and last index of the run of values with the largest sum. */
function bestRun(values: Float64Array): [number, number] {
  let best: [number, number] = [0, 0];
  let [start, running, most] = [0, 0, 0];
  values.forEach((value, k) => {
    if (running <= 0) [start, running] = [k, 0];
    running += value;
    if (running > most) [best, most] = [[start, k], running];
  });
  return best;
}

/** Two views of the frequencies at which twins are alike. */
export interface CoherentBands {
  /** Wherever they are more alike than chance. */
  readonly broad: SignalBand;
  /**
   * Wherever they tell time nearly as well as at the best frequency. Ground roll, if there is any, would be that one.
   */
  readonly best: SignalBand;
}

/**
 * A band is the whole spectrum unless one clearly stands out: noise with the signal's own spectrum is no reason to
 * narrow it.
 */
export function coherentBands(
  source: TraceSource,
  chosen: Int32Array,
  read: Reader,
  { frequencies, power }: PowerSpectrum,
): CoherentBands {
  const excess = frequencies.map(withHeap(() => excessOf(source, chosen, read)));
  const least = LEAST_AMPLITUDE ** 2 * extent(power)[1];
  const weights = power.map((value) => (value > least ? Math.sqrt(value) : 0));
  const bandAbove = (needed: number): SignalBand => {
    const [first, last] = bestRun(excess.map((value, k) => weights[k] * Math.min(needed, value - needed)));
    const meanExcess = (inside: boolean): number => {
      const shares = weights.map((weight, k) => ((k >= first && k <= last) === inside ? weight ** 2 : 0));
      return dot(shares, excess) / (sum(shares) || 1);
    };
    const standsOut = meanExcess(true) > Math.max(CLEAR_EXCESS, CLEAR_CONTRAST * meanExcess(false));
    return standsOut && last > NARROWEST_BAND * first ? { first, last } : { first: 0, last: power.length - 1 };
  };
  const [strong, low] = [STRONG_AMPLITUDE * extent(weights)[1], frequencyBelowWhich(0.5, frequencies, power) / 2];
  const most = extent(
    excess.map((value, k) => (frequencies[k] < low ? 0 : value * Math.min(1, weights[k] / strong))),
  )[1];
  const ample = Math.min(most, AMPLE_EXCESS);
  // Squared, since whitening gives half of it back.
  const merits = excess.map(
    (value) => Math.min(1, (Math.max(0, value) + CLEAR_EXCESS) / (ample / 2 + CLEAR_EXCESS)) ** 2,
  );
  return {
    broad: bandAbove(LEAST_EXCESS),
    best: { ...bandAbove(Math.max(LEAST_EXCESS, FAINT_SHARE * ample)), merits },
  };
}
