// Reversed stations, from first breaks. In reflections, a reversal looks much like a static of half a period.
import { sharedFilter } from '../../base/arrays.ts';
import { defineTask, spans, type Job } from '../../base/job.ts';
import { dot, extent, median } from '../../base/numbers.ts';
import { robustSize } from '../../inversion/robust.ts';
import { rowOf } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import { periodOf } from '../../near-surface/first-breaks/pick.ts';
import { tracePolarity, type Corrections } from '../../survey/corrections.ts';
import { readTraces } from '../../survey/traces/read-traces.ts';
import { rankByFold } from '../../survey/traces/sample.ts';
import { bySide, SIDES, type BySide, type Survey } from '../../survey/survey.ts';

/** For each station: -1 if it is reversed, 1 if it is not, and 0 if its first breaks cannot tell. */
export type Polarities = BySide<Int8Array>;

const SAMPLES_PER_PERIOD = 10;
/** In those samples. The quiet before an onset is what tells a wavelet from itself, reversed and half a period late. */
const WINDOW = { before: 8, after: 10, lags: 7 };
const WAVELET = WINDOW.before + WINDOW.after;
const LENGTH = WAVELET + 2 * WINDOW.lags;
const TRACES_PER_STATION = 12;
const LEAST_TRACES = 3;
/** The wavelet changes with offset. */
const OFFSET_CLASSES = 4;
/**
 * To be called reversed, a station's best mean correlation must reach `match`, and beat that of the other sign by
 * `margin`. It must also lie so many `spreads` from the other stations.
 */
const SURE = { match: 0.5, margin: 0.08, spreads: 4 };
const SAMPLES_PER_TASK = 2 ** 20;

interface OnsetOrder {
  readonly survey: Survey;
  readonly traces: Int32Array;
  /** Each one's first arrival, and the period, in seconds. */
  readonly times: Float32Array;
  readonly period: number;
}

/** The `LENGTH` samples around each trace's first arrival, end to end. */
export const onsetsTask = defineTask('statics/onsets', ({ survey, traces, times, period }: OnsetOrder) =>
  withHeap(() => {
    const block = readTraces(survey, traces);
    const { start, interval } = survey.time;
    const onsets = new Float32Array(traces.length * LENGTH);
    times.forEach((time, row) => {
      const samples = rowOf(block, row);
      for (let k = 0; k < LENGTH; k++) {
        const place = (time - start + ((k - WINDOW.lags - WINDOW.before) * period) / SAMPLES_PER_PERIOD) / interval;
        const [whole, part] = [Math.floor(place), place - Math.floor(place)];
        onsets[row * LENGTH + k] = (1 - part) * (samples[whole] ?? 0) + part * (samples[whole + 1] ?? 0);
      }
    });
    return onsets;
  }),
);

/**
 * Correlates some traces of each station with the mean first arrival at their offset, and stacks the correlations. The
 * highest peak against the deepest trough gives the polarity. `arrivals` are in recorded time, and NaN where unknown.
 */
export async function polaritiesOf(
  job: Job,
  { survey, traces: all, corrections }: { survey: Survey; traces: Int32Array; corrections?: Corrections },
  arrivals: Float32Array,
): Promise<Polarities> {
  const { rankOf } = rankByFold(survey, all);
  const traces = sharedFilter(all, (trace) => rankOf(trace, TRACES_PER_STATION) < 1 && arrivals[trace] >= 0);
  const period = await periodOf(job.part(0, 0), survey);
  const onsets = new Float32Array(traces.length * LENGTH);
  const orders = spans(traces.length, SAMPLES_PER_TASK / survey.time.samples).map(({ first, count }) => {
    const some = traces.subarray(first, first + count);
    return { survey, traces: some, times: Float32Array.from(some, (trace) => arrivals[trace]), period, first };
  });
  await job.each('Checking polarities', onsetsTask, orders, (found, k) => onsets.set(found, orders[k].first * LENGTH));

  const longest = extent(Float32Array.from(traces, (trace) => survey.offset[trace]))[1] || 1;
  const wavelets = Array.from({ length: OFFSET_CLASSES + 1 }, () => new Float64Array(WAVELET));
  const waveletOf = (trace: number): Float64Array =>
    wavelets[Math.round((OFFSET_CLASSES * survey.offset[trace]) / longest)];
  /** The scale that gives a row's samples, from a lag on, a length of 1 and the sign that the user has set. */
  const scaleOf = (row: number, lag: number): number => {
    let energy = 0;
    for (let k = 0, at = row * LENGTH + lag; k < WAVELET; k++, at++) energy += onsets[at] * onsets[at];
    return energy > 0 ? (corrections ? tracePolarity(survey, corrections, traces[row]) : 1) / Math.sqrt(energy) : 0;
  };
  traces.forEach((trace, row) => {
    const [wavelet, scale] = [waveletOf(trace), scaleOf(row, WINDOW.lags)];
    for (let k = 0; k < WAVELET; k++) wavelet[k] += scale * onsets[row * LENGTH + WINDOW.lags + k];
  });
  for (const wavelet of wavelets) {
    const size = Math.sqrt(dot(wavelet, wavelet)) || 1;
    wavelet.forEach((value, k) => (wavelet[k] = value / size));
  }

  const lags = 2 * WINDOW.lags + 1;
  const stacks = bySide((side) => new Float32Array(survey.stations[side].count * lags));
  const { folds } = rankByFold(survey, traces);
  traces.forEach((trace, row) => {
    const wavelet = waveletOf(trace);
    for (let lag = 0; lag < lags; lag++) {
      let match = 0;
      for (let k = 0; k < WAVELET; k++) match += wavelet[k] * onsets[row * LENGTH + lag + k];
      match *= scaleOf(row, lag);
      for (const side of SIDES) stacks[side][survey.stations[side].ofTrace[trace] * lags + lag] += match;
    }
  });
  return bySide((side) => {
    const tops = Array.from(folds[side], (fold, station) =>
      extent(stacks[side].subarray(station * lags, (station + 1) * lags)).map((sum) => Math.abs(sum) / fold),
    );
    const margins = tops
      .filter((_, station) => folds[side][station] >= LEAST_TRACES)
      .map(([trough, peak]) => peak - trough);
    const usual = median(margins);
    // After a faint first lobe, either sign matches nearly as well, and sound stations scatter on both sides.
    const least = Math.max(SURE.margin, SURE.spreads * robustSize(margins.map((margin) => margin - usual)) - usual);
    return Int8Array.from(tops, ([trough, peak], station) => {
      if (folds[side][station] < LEAST_TRACES) return 0;
      if (trough >= Math.max(SURE.match, peak + least)) return -1;
      return peak > trough ? 1 : 0;
    });
  });
}
