// Fine picks: each trace is matched with the mean first arrival of its offset, near where the guide expects it.
import { defineTask, spans } from '../../base/job.ts';
import { clamp, parabolicPeak } from '../../base/numbers.ts';
import { rowOf } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import { smoothStep } from '../../signal/filter.ts';
import type { Survey } from '../../survey/survey.ts';
import { classOf } from '../fit/offset-classes.ts';
import { readBand, type Band } from './band.ts';
import type { Expectation, Picked } from './onsets.ts';
import { nextTop, ownOnset, type Snap } from './own-lobe.ts';
import { emptyStack, PER_PERIOD, STACK_HALF, WAVELET_HALF, type Stack, type Wavelet } from './wavelets.ts';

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

/** Samples after the guide, and the correlation there, which is negative for a reversed trace. */
interface Match {
  readonly lag: number;
  readonly match: number;
  /** Samples from there on to the peak or trough that was asked for. */
  readonly toTop?: number;
}

const AT_THE_GUIDE: Match = { lag: 0, match: 1 };
const matches = new Float32Array(2 * REACH + 1);
const aboutMatch = emptyStack().samples;

function matchOf(window: Float32Array, taps: Float32Array, deviation: number): Match | undefined {
  correlateAround(window, taps, matches);
  const best = likeliestLag(matches, deviation);
  const match = matches[best] ?? 0;
  if (Math.abs(match) < LEAST_MATCH) return undefined;
  return { lag: best - REACH + parabolicPeak(matches[best - 1] / match, 1, matches[best + 1] / match), match };
}

/**
 * Moves a match to the trace's own onset, peak or trough. A clear lobe makes up for a poor match, or for none. The
 * record begins `start` samples after the guide.
 */
function snapped(
  window: Float32Array,
  found: Match | undefined,
  wavelet: Wavelet,
  snap: Snap,
  start: number,
): Match | undefined {
  const { lag, match } = found ?? { lag: 0, match: 0 };
  addToStack(aboutMatch.fill(0), window, lag, match < 0 ? -1 : 1);
  const own = ownOnset(aboutMatch, wavelet, !!found, STACK_HALF + start - lag);
  const toTop = snap === 'onset' ? 0 : nextTop(aboutMatch, snap, own.later) - own.later;
  if (!(found || own.isOther) || Number.isNaN(toTop)) return undefined;
  return { lag: lag + own.later, toTop, match: Math.max(own.isOther ? 0 : Math.abs(match), Math.sqrt(own.clarity)) };
}

interface MatchOrder {
  readonly survey: Survey;
  readonly traces: Int32Array;
  readonly band: Band;
  readonly classes: readonly number[];
  readonly expected: Expectation;
  /** Without them nothing is picked, and traces are stacked at their expected times. */
  readonly wavelets?: readonly Wavelet[];
  /** For the last round: the point of each trace's own wavelet that its match is moved to. */
  readonly snap?: Snap;
}

export interface Matched extends Picked {
  /** Seconds from each pick to the peak or trough that it is to snap to. */
  readonly toTop: Float32Array;
  readonly stacks: Stack[];
}

export const matchTask = defineTask('near-surface/match', (order: MatchOrder): Matched => {
  const { survey, traces, band, classes, expected, wavelets, snap } = order;
  const interval = band.period / PER_PERIOD;
  const axis = { start: -WINDOW_HALF * interval, interval, samples: 2 * WINDOW_HALF + 2 };
  const taps = wavelets?.map(matchingTaps);
  const stacks = classes.map(emptyStack);
  const [times, quality] = [new Float32Array(traces.length).fill(NaN), new Float32Array(traces.length)];
  const toTop = new Float32Array(traces.length);

  for (const { first, count } of spans(traces.length, TRACES_PER_BATCH)) {
    withHeap(() => {
      const batch = traces.subarray(first, first + count);
      const classOfRow = batch.map((trace) => classOf(classes, survey.offset[trace]));
      const shifts = Float64Array.from(
        classOfRow,
        (kind, row) => -expected.times[first + row] - (wavelets?.[kind].shift ?? 0) * interval,
      );
      const block = readBand(survey, batch, axis, band, shifts);
      classOfRow.forEach((kind, row) => {
        const window = rowOf(block, row);
        const found = taps ? matchOf(window, taps[kind], expected.deviations[first + row] / interval) : AT_THE_GUIDE;
        const pick = snap
          ? snapped(window, found, wavelets![kind], snap, (survey.time.start + shifts[row]) / interval)
          : found;
        if (!pick) return;
        const time = (times[first + row] = pick.lag * interval - shifts[row]);
        quality[first + row] = pick.match ** 2;
        toTop[first + row] = (pick.toTop ?? 0) * interval;
        if (snap) return;
        const [stack, weight] = [stacks[kind], Math.abs(pick.match) ** 3];
        addToStack(stack.samples, window, pick.lag, pick.match ** 3);
        stack.weight += weight;
        stack.offsets += weight * survey.offset[batch[row]];
        stack.times += weight * time;
      });
    });
  }
  return { times, quality, toTop, stacks };
});
