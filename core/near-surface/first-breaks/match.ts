// Fine picks: each trace is matched with the mean first arrival of its offset, near where the guide expects it.
import { defineTask, spans } from '../../base/job.ts';
import { clamp, parabolicPeak } from '../../base/numbers.ts';
import { allocateBlock, rowOf } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import { smoothStep } from '../../signal/filter.ts';
import { resampleInto } from '../../signal/resample.ts';
import { readTraces } from '../../survey/read-traces.ts';
import type { Survey } from '../../survey/survey.ts';
import { classOf } from '../fit/offset-classes.ts';
import { HIGH_CUT, type Expectation, type Picked } from './onsets.ts';
import { PER_PERIOD, STACK_HALF, WAVELET_HALF, type Stack, type Wavelet } from './wavelets.ts';

/** The furthest that a pick is sought from the guide, in samples. */
const REACH = PER_PERIOD;
const WINDOW_HALF = STACK_HALF + REACH;
/** Independent samples in a wavelet's length of noise. */
const FREEDOM = 6;
/** The natural logarithm of the odds against a trace being reversed. */
const REVERSAL_ODDS = 3;
/** Noise matches about this well at its best lag. */
const LEAST_MATCH = 0.62;
const TRACES_PER_BATCH = 64;

/** It ends this many periods after the onset, since later cycles hold other waves. */
const MATCHED_PERIODS = 0.7;
const TAPER = Float32Array.from({ length: WAVELET_HALF + Math.ceil(MATCHED_PERIODS * PER_PERIOD) + 1 }, (_, k) => {
  const reach = k > WAVELET_HALF ? MATCHED_PERIODS * PER_PERIOD : WAVELET_HALF;
  return smoothStep(2.5 * (1 - Math.abs(k - WAVELET_HALF) / (reach + 1)));
});
const TAPER_SUM = TAPER.reduce((total, value) => total + value);

/** The wavelet with no mean and unit energy under the taper, and the taper built in. */
function matchingTaps(wavelet: Wavelet): Float32Array {
  const samples = wavelet.samples.subarray(0, TAPER.length);
  const level = samples.reduce((total, value, k) => total + value * TAPER[k], 0) / TAPER_SUM;
  const size = Math.sqrt(samples.reduce((total, value, k) => total + (value - level) ** 2 * TAPER[k], 0));
  return samples.map((value, k) => ((value - level) * TAPER[k]) / (size || 1));
}

/** The correlation coefficient at each lag. The silence before the onset counts, so later cycles match badly. */
function correlateAround(window: Float32Array, taps: Float32Array, matches: Float32Array): void {
  for (let lag = 0; lag < matches.length; lag++) {
    const first = WINDOW_HALF - REACH - WAVELET_HALF + lag;
    let product = 0;
    let total = 0;
    let energy = 0;
    for (let k = 0; k < taps.length; k++) {
      const value = window[first + k];
      product += value * taps[k];
      total += value * TAPER[k];
      energy += value * value * TAPER[k];
    }
    const spread = energy - (total * total) / TAPER_SUM;
    matches[lag] = spread > 0 ? clamp(product / Math.sqrt(spread), -1, 1) : 0;
  }
}

/** The most probable peak or trough, given the match and the distance from the guide; -1 if there is none. */
function likeliestLag(matches: Float32Array, deviation: number): number {
  let [best, bestScore] = [-1, -Infinity];
  for (let lag = 1; lag < matches.length - 1; lag++) {
    const match = matches[lag];
    if (match * (match - matches[lag - 1]) <= 0 || match * (match - matches[lag + 1]) < 0) continue;
    const evidence = (-FREEDOM / 2) * Math.log(1.02 - match * match);
    const score = evidence - 2 * Math.log(1 + ((lag - REACH) / deviation) ** 2 / 3) - (match < 0 ? REVERSAL_ODDS : 0);
    if (score > bestScore) [best, bestScore] = [lag, score];
  }
  return best;
}

/** Adds a trace at unit size, less its level before the onset. */
function addToStack(stack: Float64Array, window: Float32Array, lag: number, weight: number): void {
  const first = REACH + Math.floor(lag);
  const share = lag - Math.floor(lag);
  const centre = first + STACK_HALF;
  let [level, energy] = [0, 0];
  for (let k = 0; k < PER_PERIOD; k++) level += window[centre - 1.75 * PER_PERIOD + k] / PER_PERIOD;
  for (let k = -WAVELET_HALF; k <= WAVELET_HALF; k++) energy += (window[centre + k] - level) ** 2;
  if (!(energy > 0)) return;
  const gain = weight / Math.sqrt(energy);
  for (let k = 0; k < stack.length; k++) {
    stack[k] += gain * ((1 - share) * window[first + k] + share * window[first + k + 1] - level);
  }
}

interface MatchOrder {
  readonly survey: Survey;
  readonly traces: Int32Array;
  readonly period: number;
  readonly classes: readonly number[];
  readonly expected: Expectation;
  /** Without them nothing is picked, and traces are stacked at their expected times. */
  readonly wavelets?: readonly Wavelet[];
}

export const matchTask = defineTask('near-surface/match', (order: MatchOrder): Picked & { stacks: Stack[] } => {
  const { survey, traces, period, classes, expected, wavelets } = order;
  const interval = period / PER_PERIOD;
  const axis = { start: -WINDOW_HALF * interval, interval, samples: 2 * WINDOW_HALF + 2 };
  const taps = wavelets?.map(matchingTaps);
  const stacks = classes.map(() => ({ samples: new Float64Array(2 * STACK_HALF + 1), weight: 0 }));
  const [times, quality] = [new Float32Array(traces.length).fill(NaN), new Float32Array(traces.length)];
  const matches = new Float32Array(2 * REACH + 1);

  for (const { first, count } of spans(traces.length, TRACES_PER_BATCH)) {
    withHeap(() => {
      const batch = traces.subarray(first, first + count);
      const classOfRow = batch.map((trace) => classOf(classes, survey.offset[trace]));
      const shifts = Float64Array.from(
        classOfRow,
        (kind, row) => -expected.times[first + row] - (wavelets?.[kind].shift ?? 0) * interval,
      );
      const block = allocateBlock(count, axis.samples);
      resampleInto(block, axis, readTraces(survey, batch), { from: survey.time, highCut: HIGH_CUT / period, shifts });
      classOfRow.forEach((kind, row) => {
        const window = rowOf(block, row);
        let [lag, match] = [0, 1];
        if (taps) {
          correlateAround(window, taps[kind], matches);
          const best = likeliestLag(matches, expected.deviations[first + row] / interval);
          match = matches[best] ?? 0;
          if (Math.abs(match) < LEAST_MATCH) return;
          lag = best - REACH + parabolicPeak(matches[best - 1] / match, 1, matches[best + 1] / match);
          times[first + row] = lag * interval - shifts[row];
          quality[first + row] = match ** 2;
        }
        addToStack(stacks[kind].samples, window, lag, match ** 3);
        stacks[kind].weight += Math.abs(match) ** 3;
      });
    });
  }
  return { times, quality, stacks };
});
