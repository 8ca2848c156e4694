import { fftSize, realFft } from '../../core/signal/fft.ts';
import { frameOf, type Zoom } from '../seismic/frame.ts';
import { traceOf, type SeismicData } from '../seismic/seismic-data.ts';

const MOST_TRACES = 200;
/** The share of the window that fades at each end. */
const TAPER = 0.05;
const FLOOR_DB = -80;

/**
 * The mean power of the traces in sight, in dB below its peak, from 0 Hz to the Nyquist frequency. Each trace counts
 * the same, or the nearest would speak for all.
 */
export function spectrumOf(data: SeismicData, zoom: Zoom): { hertz: Float64Array; decibels: Float64Array } {
  const { start, interval } = data.time;
  const { traces, times } = frameOf({ left: 0, top: 0, width: 1, height: 1 }, data, zoom);
  const [first, last] = times.map((time) => Math.round((time - start) / interval));
  const length = last - first + 1;
  const size = fftSize(Math.max(64, length));
  const power = new Float64Array(size / 2 + 1);
  for (let trace = Math.ceil(traces[0]); trace < traces[1]; trace += Math.ceil((traces[1] - traces[0]) / MOST_TRACES)) {
    const window = traceOf(data, trace)
      .slice(first, last + 1)
      .map((value, k) => value * Math.min(1, (Math.min(k, length - 1 - k) + 0.5) / (TAPER * length)));
    const energy = window.reduce((total, value) => total + value * value, 0);
    const values = realFft(window, size);
    for (let k = 0; energy > 0 && k < power.length; k++)
      power[k] += (values[2 * k] ** 2 + values[2 * k + 1] ** 2) / energy;
  }
  const peak = Math.max(...power) || 1;
  return {
    hertz: power.map((_, k) => k / (size * interval)),
    decibels: power.map((value) => Math.max(FLOOR_DB, 10 * Math.log10(value / peak))),
  };
}
