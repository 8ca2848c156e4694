import { defineTask } from '../base/job.ts';
import { dot, extent, interpolate, sum } from '../base/numbers.ts';
import { rowOf } from '../kernels/block.ts';
import { withHeap } from '../kernels/heap.ts';
import { correlate } from '../signal/correlation.ts';
import { fftSize, realFft } from '../signal/fft.ts';
import { smoothStep } from '../signal/filter.ts';
import { applyAgc } from '../signal/gain.ts';
import { readSource, type TraceSource } from '../survey/trace-source.ts';

/** The mean amplitude spectrum of a survey's balanced traces. Frequencies are in Hz. */
export interface Spectrum {
  readonly frequencies: Float64Array;
  /** Scaled to a peak of 1; all zero when the traces are. */
  readonly amplitudes: Float64Array;
  /** The power-weighted mean frequency. */
  readonly dominant: number;
  /** The band that holds nearly all of the power. */
  readonly low: number;
  readonly high: number;
}

const TRACES_SAMPLED = 256;
const LONGEST_LAG = 512;
/** Shares of the power that lie below the band's low edge and above its high edge. */
const POWER_BELOW = 0.002;
const POWER_ABOVE = 0.02;

/** Traces spread over the survey, chosen by place so that the order of the file does not matter. */
function sampleOf({ survey, traces }: TraceSource): Int32Array {
  const { source, receiver } = survey.stations;
  const share = TRACES_SAMPLED / traces.length;
  return traces.filter((trace) => {
    const mixed = Math.imul(source.ofTrace[trace] + 1, 0x9e3779b1) + Math.imul(receiver.ofTrace[trace], 0x6b43a9b5);
    return (mixed >>> 0) / 2 ** 32 < share;
  });
}

/** Balanced first, so that first breaks and ground roll do not speak for the whole trace. */
function meanAutocorrelation(source: TraceSource, reach: number): Float64Array {
  const total = new Float64Array(reach + 1);
  const sample = sampleOf(source);
  for (let first = 0; first < sample.length; first += 32) {
    withHeap(() => {
      const block = readSource(source, sample.subarray(first, first + 32));
      applyAgc(block, block.samples / 6);
      const window = new Float32Array(block.samples).fill(1);
      const result = correlate(block, block, { reach, window, untapered: false, normalise: true });
      for (let row = 0; row < result.count; row++) {
        const lags = rowOf(result, row);
        for (let lag = 0; lag <= reach; lag++) total[lag] += lags[reach + lag];
      }
    });
  }
  return total;
}

function frequencyBelowWhich(share: number, frequencies: Float64Array, power: Float64Array): number {
  let running = 0;
  const cumulative = power.map((value) => (running += value) - value / 2);
  return interpolate(cumulative, frequencies, share * running);
}

function measureSpectrum(source: TraceSource): Spectrum {
  const reach = Math.max(2, Math.min(LONGEST_LAG, source.time.samples >> 2));
  const lags = meanAutocorrelation(source, reach).map((value, lag) => value * smoothStep(1 - lag / (reach + 1)));
  lags[0] /= 2;
  const size = fftSize(4 * reach);
  const transform = realFft(lags, size);
  const frequencies = Float64Array.from({ length: size / 2 + 1 }, (_, k) => k / (size * source.time.interval));
  // The first values hold any bias of the recording, which is no signal.
  const power = frequencies.map((_, k) => (k * reach < size ? 0 : Math.max(0, transform[2 * k])));
  const peak = extent(power)[1] || 1;
  return {
    frequencies,
    amplitudes: power.map((value) => Math.sqrt(value / peak)),
    dominant: dot(frequencies, power) / sum(power),
    low: frequencyBelowWhich(POWER_BELOW, frequencies, power),
    high: frequencyBelowWhich(1 - POWER_ABOVE, frequencies, power),
  };
}

export const spectrumTask = defineTask('statics/spectrum', measureSpectrum);
