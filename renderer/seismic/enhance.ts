// Filters and gains for the eye. They run here so that a control answers without a trip to the service.
import { quantile, rms, sum } from '../../core/base/numbers.ts';
import type { Display } from './display.ts';
import { traceCountOf, traceOf, type SeismicData } from './seismic-data.ts';

/** Of the two sections of a fourth-order Butterworth filter. */
const SECTION_DAMPINGS = [2 * Math.cos(Math.PI / 8), 2 * Math.cos((3 * Math.PI) / 8)];

/** Runs each section down and then up the trace, which gives zero phase and half amplitude at the corner. */
function butterworth(trace: Float32Array, side: 'low-cut' | 'high-cut', cyclesPerSample: number): void {
  const warped = Math.tan(Math.PI * cyclesPerSample);
  for (const damping of SECTION_DAMPINGS) {
    const norm = 1 / (1 + damping * warped + warped ** 2);
    const outer = side === 'high-cut' ? warped ** 2 * norm : norm;
    const middle = side === 'high-cut' ? 2 * outer : -2 * outer;
    const feedback1 = 2 * (warped ** 2 - 1) * norm;
    const feedback2 = (1 - damping * warped + warped ** 2) * norm;
    for (let pass = 0; pass < 2; pass++) {
      let state1 = 0;
      let state2 = 0;
      for (let k = 0; k < trace.length; k++) {
        const input = trace[k];
        const output = outer * input + state1;
        state1 = middle * input - feedback1 * output + state2;
        state2 = outer * input - feedback2 * output;
        trace[k] = output;
      }
      trace.reverse();
    }
  }
}

/** Keeps AGC from raising rounding errors in a muted zone: a share of the trace's rms. */
const AGC_FLOOR = 0.01;

/** The gain changes slowly, so it is measured only this many times per half window, and interpolated. */
const AGC_KNOTS = 8;

function applyAgc(trace: Float32Array, halfWindow: number, energy: Float64Array): void {
  const { length } = trace;
  for (let k = 0, total = 0; k < length; k++) energy[k + 1] = total += trace[k] * trace[k];
  const floor = (AGC_FLOOR ** 2 * energy[length]) / length;
  if (floor === 0) return;
  const gainAt = (sample: number): number => {
    const first = Math.max(0, sample - halfWindow);
    const end = Math.min(length, sample + halfWindow + 1);
    return 1 / Math.sqrt((energy[end] - energy[first]) / (end - first) + floor);
  };
  const step = Math.ceil(halfWindow / AGC_KNOTS);
  for (let knot = 0, gain = gainAt(0); knot < length; knot += step) {
    const end = Math.min(length, knot + step);
    const slope = (gainAt(end) - gain) / (end - knot);
    for (let k = knot; k < end; k++, gain += slope) trace[k] *= gain;
  }
}

function balance(trace: Float32Array): void {
  const level = rms(trace);
  if (level > 0) for (let k = 0; k < trace.length; k++) trace[k] /= level;
}

export type Enhancement = Pick<Display, 'scaling' | 'agcWindow' | 'lowCut' | 'highCut'>;

interface Enhanced {
  readonly from: WeakRef<SeismicData>;
  readonly key: string;
  readonly result: SeismicData;
}

/** Enough for the panes of two views side by side. The newest two results are kept however large they are. */
const KEPT = { results: 6, samples: 2 ** 24 };
/** The most recently used come last. */
const kept: Enhanced[] = [];

/** Takes over the memory of a result that is let go, since fresh memory costs more than the filters do. */
function roomFor(length: number): Float32Array {
  const samplesKept = (): number => sum(kept.map(({ result }) => result.samples.buffer.byteLength / 4));
  let room: ArrayBufferLike | undefined;
  while (kept.length >= KEPT.results || (kept.length > 1 && length + samplesKept() > KEPT.samples))
    room = kept.shift()!.result.samples.buffer;
  return room && room.byteLength >= 4 * length ? new Float32Array(room, 0, length) : new Float32Array(length);
}

function belowNyquist(data: SeismicData, corner?: number): corner is number {
  return !!corner && corner * data.time.interval < 0.5;
}

function process(data: SeismicData, { scaling, agcWindow, lowCut, highCut }: Enhancement): SeismicData {
  const { interval, samples } = data.time;
  const result = { time: data.time, samples: roomFor(data.samples.length) };
  const energy = new Float64Array(samples + 1);
  for (let row = 0; row < traceCountOf(data); row++) {
    const trace = traceOf(result, row);
    trace.set(traceOf(data, row));
    if (belowNyquist(data, lowCut)) butterworth(trace, 'low-cut', lowCut * interval);
    if (belowNyquist(data, highCut)) butterworth(trace, 'high-cut', highCut * interval);
    if (scaling === 'agc') applyAgc(trace, Math.max(1, Math.round(agcWindow / 2000 / interval)), energy);
    if (scaling === 'trace') balance(trace);
  }
  return result;
}

/** The data band-passed and scaled. Use the result at once: it outlasts the next call, but perhaps not the one after. */
export function enhance(data: SeismicData, enhancement: Enhancement): SeismicData {
  const { scaling, agcWindow, lowCut, highCut } = enhancement;
  if (scaling === 'none' && !belowNyquist(data, lowCut) && !belowNyquist(data, highCut)) return data;
  const key = [scaling, agcWindow, lowCut, highCut].join();
  const place = kept.findIndex((entry) => entry.key === key && entry.from.deref() === data);
  const [entry] =
    place < 0 ? [{ from: new WeakRef(data), key, result: process(data, enhancement) }] : kept.splice(place, 1);
  kept.push(entry);
  return entry.result;
}

const LEVEL_PROBES = 4000;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** The absolute amplitude at a percentile of the samples that are not muted; 1 when all are. */
export function clipLevel(samples: Float32Array, percentile: number): number {
  const sizes: number[] = [];
  const all = samples.length <= LEVEL_PROBES;
  for (let probe = 0; probe < Math.min(samples.length, LEVEL_PROBES); probe++) {
    // An even stride could fall in step with the trace length, and see only one time.
    const size = Math.abs(samples[all ? probe : Math.floor(((probe * GOLDEN_RATIO) % 1) * samples.length)]);
    if (size > 0) sizes.push(size);
  }
  return quantile(sizes, percentile / 100) || Math.abs(samples.find((value) => value !== 0) ?? 1);
}

/** The factor that takes enhanced samples to the range from -1 to 1 that is drawn. */
export function displayScale(data: SeismicData, display: Display): number {
  const level = clipLevel(enhance(data, display).samples, display.clip);
  return ((display.reversed ? -1 : 1) * 10 ** (display.gain / 20)) / level;
}
