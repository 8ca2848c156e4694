import { dot, extent, interpolate, sum } from '../../base/numbers.ts';
import { rowOf, type TraceBlock } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import { correlate } from '../../signal/correlation.ts';
import { fftSize, realFft } from '../../signal/fft.ts';
import { smoothStep } from '../../signal/filter.ts';
import type { TimeAxis } from '../../signal/time-axis.ts';

export interface PowerSpectrum {
  /** In Hz. */
  readonly frequencies: Float64Array;
  readonly power: Float64Array;
}

/** The mean amplitude spectrum of a survey's balanced traces, less the bands that hold only noise. In Hz. */
export interface Spectrum {
  readonly frequencies: Float64Array;
  /** Scaled to a peak of 1; all zero when the traces are. */
  readonly amplitudes: Float64Array;
  /** The filter that gives the traces this spectrum: 1 wherever they hold clear signal. */
  readonly gains: Float64Array;
  /** The power-weighted mean frequency. */
  readonly dominant: number;
  /** The band that holds nearly all of the power. */
  readonly low: number;
  readonly high: number;
}

/** The frequencies that hold signal, by their indices in a power spectrum. */
export interface SignalBand {
  readonly first: number;
  readonly last: number;
  /** How well each frequency tells time, up to 1. Hum and ringing waves match on any cycle, and have little merit. */
  readonly merits?: Float64Array;
}

const LONGEST_LAG = 512;
/** Shares of the power that lie below the band's low edge and above its high edge. */
const POWER_BELOW = 0.002;
const POWER_ABOVE = 0.02;
/** Signal too weak to measure is taken to fade with these powers of frequency, below and above its band. */
const SKIRTS = { low: 2, high: -6 };
/** Noise outside the signal's band is left alone while it is under this share of the power. */
const HARMLESS_NOISE = 0.05;

function meanAutocorrelation(traces: readonly TraceBlock[], time: TimeAxis, reach: number): Float64Array {
  const total = new Float64Array(reach + 1);
  const window = new Float32Array(time.samples).fill(1);
  for (const block of traces) {
    withHeap(() => {
      const result = correlate(block, block, { reach, window, untapered: false, normalise: true });
      for (let row = 0; row < result.count; row++) {
        const lags = rowOf(result, row);
        for (let lag = 0; lag <= reach; lag++) total[lag] += lags[reach + lag];
      }
    });
  }
  return total;
}

export function meanPower(traces: readonly TraceBlock[], time: TimeAxis): PowerSpectrum {
  const reach = Math.max(2, Math.min(LONGEST_LAG, time.samples >> 2));
  const lags = meanAutocorrelation(traces, time, reach).map((value, lag) => value * smoothStep(1 - lag / (reach + 1)));
  lags[0] /= 2;
  const size = fftSize(4 * reach);
  const transform = realFft(lags, size);
  const frequencies = Float64Array.from({ length: size / 2 + 1 }, (_, k) => k / (size * time.interval));
  // The first values hold any bias of the recording, which is no signal.
  return { frequencies, power: frequencies.map((_, k) => (k * reach < size ? 0 : Math.max(0, transform[2 * k]))) };
}

/** Gains that lower the power outside a band to skirts. */
function gainsAround({ first, last }: SignalBand, power: Float64Array): Float64Array {
  const gains = power.map((own, k) => {
    if (k >= first && k <= last) return 1;
    const [edge, slope] = k < first ? [first, SKIRTS.low] : [last, SKIRTS.high];
    const skirt = power[edge] * (k / edge) ** (2 * slope);
    return own > 0 ? Math.min(1, Math.sqrt(skirt / own)) : 0;
  });
  const removed = sum(power.map((own, k) => own * (1 - gains[k] ** 2)));
  return removed > HARMLESS_NOISE * sum(power) ? gains : gains.fill(1);
}

export function frequencyBelowWhich(share: number, frequencies: Float64Array, power: Float64Array): number {
  let running = 0;
  const cumulative = power.map((value) => (running += value) - value / 2);
  return interpolate(cumulative, frequencies, share * running);
}

export function signalSpectrum({ frequencies, power: recorded }: PowerSpectrum, band: SignalBand): Spectrum {
  const gains = gainsAround(band, recorded).map((gain, k) => gain * (band.merits?.[k] ?? 1));
  const power = recorded.map((value, k) => value * gains[k] ** 2);
  const peak = extent(power)[1] || 1;
  return {
    frequencies,
    amplitudes: power.map((value) => Math.sqrt(value / peak)),
    gains,
    dominant: dot(frequencies, power) / sum(power),
    low: frequencyBelowWhich(POWER_BELOW, frequencies, power),
    high: frequencyBelowWhich(1 - POWER_ABOVE, frequencies, power),
  };
}
