// Rough picks, from the energy of one trace at a time. They need no wavelet and no polarity.
import { defineTask, spans } from '../../base/job.ts';
import { clamp, quantile } from '../../base/numbers.ts';
import { rowOf } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import { endTime, type TimeAxis } from '../../signal/time-axis.ts';
import type { Survey } from '../../survey/survey.ts';
import { ModeFinder } from '../../inversion/robust.ts';
import { FASTEST_ROCK } from '../refraction/branches.ts';
import { readBand, removeDrift, type Band } from './band.ts';

const SAMPLES_PER_PERIOD = 10;
/** Drift is what lies under this share of the first arrivals' frequency. */
export const DRIFT = 0.3;
const NOISE_PERIODS = 4;
/** A rise of energy that noise alone hardly ever makes. */
const SURE_RISE = 16;
/** Samples under this share of a trace's peak count as silence. */
const SILENCE = 0.001;
const TRACES_PER_BATCH = 64;

/** Where a pick is expected, in seconds for each of the traces. */
export interface Expectation {
  readonly times: Float32Array;
  readonly deviations: Float32Array;
}

export interface Picked {
  /** Seconds; NaN where there is no pick. */
  readonly times: Float32Array;
  /** From 0 to 1. */
  readonly quality: Float32Array;
}

function coarseAxis(time: TimeAxis, period: number): TimeAxis {
  const interval = Math.max(time.interval, period / SAMPLES_PER_PERIOD);
  return { start: time.start, interval, samples: Math.floor((endTime(time) - time.start) / interval) + 1 };
}

/** For each sample, the mean energy of the period after it over that of a few periods before. */
function energyRises(samples: Float32Array, perPeriod: number, sums: Float64Array, rises: Float32Array): void {
  const count = samples.length;
  let peak = 0;
  for (let k = 0; k < count; k++) {
    const energy = samples[k] * samples[k];
    sums[k + 1] = sums[k] + energy;
    if (energy > peak) peak = energy;
  }
  const after = Math.max(2, Math.round(perPeriod));
  const floor = SILENCE ** 2 * peak || 1;
  // Near the start there is too little past to judge noise by, so the trace's quietest stretch makes up for it.
  let quietest = sums[count] / count;
  for (let k = 0; k + after <= count; k += after) quietest = Math.min(quietest, (sums[k + after] - sums[k]) / after);
  quietest = Math.max(quietest, Math.min(sums[Math.min(count, after)] / after, 100 * quietest));
  for (let k = 0; k < count; k++) {
    const first = Math.max(0, k - NOISE_PERIODS * after);
    const lacking = Math.max(0, after - k);
    const before = (sums[k] - sums[first] + lacking * quietest) / (k - first + lacking);
    rises[k] = ((sums[Math.min(count, k + after)] - sums[k]) / after + floor) / (before + floor);
  }
}

/** The top of the first rise that is sure, or is nearly the trace's greatest. Ground roll may be far stronger. */
function firstRise(rises: Float32Array, perPeriod: number): number {
  let greatest = 1;
  for (let k = 0; k < rises.length; k++) if (rises[k] > greatest) greatest = rises[k];
  const enough = Math.min(SURE_RISE, greatest ** 0.8);
  let first = 0;
  while (first < rises.length - 1 && rises[first] < enough) first++;
  let top = first;
  for (let k = first; k < Math.min(rises.length, first + 1.2 * perPeriod); k++) if (rises[k] > rises[top]) top = k;
  return top;
}

/** The greatest rise, once those far from the expected sample have been marked down. */
function likeliestRise(rises: Float32Array, expected: number, deviation: number): number {
  let [best, bestScore] = [clamp(Math.round(expected), 0, rises.length - 1), -Infinity];
  const last = Math.min(rises.length - 1, expected + 3 * deviation);
  for (let k = Math.max(0, Math.ceil(expected - 3 * deviation)); k <= last; k++) {
    // Where a trace was padded, the start of its noise is the greatest rise of all.
    const score = Math.log(1 / (1 / rises[k] + 1 / (2 * SURE_RISE))) / (1 + ((k - expected) / (2 * deviation)) ** 2);
    if (score > bestScore) [best, bestScore] = [k, score];
  }
  return best;
}

interface OnsetOrder {
  readonly survey: Survey;
  readonly traces: Int32Array;
  readonly band: Band;
  readonly expected?: Expectation;
  /** For each of the traces, the time in seconds before which nothing counts. */
  readonly notBefore?: readonly number[];
}

export function findOnsets(
  { survey, traces, band, expected, notBefore }: OnsetOrder,
  onOnset?: (samples: Float32Array, onset: number, interval: number) => void,
): Picked {
  const axis = coarseAxis(survey.time, band.period);
  const { start, interval, samples: length } = axis;
  const perPeriod = band.period / interval;
  const [times, quality] = [new Float32Array(traces.length), new Float32Array(traces.length)];
  const [sums, rises] = [new Float64Array(length + 1), new Float32Array(length)];
  for (const { first, count } of spans(traces.length, TRACES_PER_BATCH)) {
    withHeap(() => {
      const block = readBand(survey, traces.subarray(first, first + count), axis, band);
      for (let k = first; k < first + count; k++) {
        const samples = rowOf(block, k - first);
        removeDrift(samples, DRIFT / perPeriod);
        energyRises(samples, perPeriod, sums, rises);
        if (notBefore) rises.fill(1, 0, Math.ceil((notBefore[k] - start) / interval));
        const onset = expected
          ? likeliestRise(rises, (expected.times[k] - start) / interval, expected.deviations[k] / interval)
          : firstRise(rises, perPeriod);
        times[k] = rises[onset] > 1 ? start + onset * interval : NaN;
        quality[k] = Math.max(0, (rises[onset] - 1) / (rises[onset] + SURE_RISE));
        if (rises[onset] > 1) onOnset?.(samples, onset, interval);
      }
    });
  }
  return { times, quality };
}

/**
 * The time, if any, at which many of a shot's traces start whatever their offset. No wave does that: it is the end of
 * padding, or the trigger's cross-talk.
 */
function commonStart(times: readonly number[], offsets: readonly number[], period: number): number | undefined {
  const middle = new ModeFinder(
    times,
    times.map(() => 1),
    period / 2,
  ).largest();
  const alike = offsets.filter((_, k) => Math.abs(times[k] - middle) < period / 2);
  const spread = quantile(alike, 0.9) - quantile(alike, 0.1);
  return 3 * alike.length > times.length && spread > FASTEST_ROCK * period ? middle : undefined;
}

export const onsetTask = defineTask('near-surface/onsets', (order: OnsetOrder): Picked => {
  const { survey, traces, expected } = order;
  const { period } = order.band;
  const picks = findOnsets(order);
  if (expected) return picks;
  const picked = Array.from(traces.keys()).filter((k) => picks.quality[k] > 0);
  for (const rows of Map.groupBy(picked, (k) => survey.stations.source.ofTrace[traces[k]]).values()) {
    const start = commonStart(
      rows.map((k) => picks.times[k]),
      rows.map((k) => survey.offset[traces[k]]),
      period,
    );
    if (start === undefined) continue;
    const astray = rows.filter((k) => picks.times[k] < start + period / 2);
    const again = findOnsets({
      ...order,
      traces: Int32Array.from(astray, (k) => traces[k]),
      notBefore: astray.map(() => start + period),
    });
    astray.forEach((k, row) => {
      picks.times[k] = again.times[row];
      picks.quality[k] = again.quality[row];
    });
  }
  return picks;
});
