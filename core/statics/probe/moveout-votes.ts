import { groupBy, membersOf } from '../../base/arrays.ts';
import { clamp, extent, interpolate, median, parabolicPeak } from '../../base/numbers.ts';
import { rowOf, type TraceBlock } from '../../kernels/block.ts';
import { applyFilter, bandGain, designFilter } from '../../signal/filter.ts';
import { applyAgc } from '../../signal/gain.ts';
import { endTime, type TimeAxis } from '../../signal/time-axis.ts';
import { traceStatic } from '../../survey/corrections.ts';
import { readSource, type TraceSource } from '../../survey/trace-source.ts';
import { rollFilter, type RollModel } from './ground-roll.ts';
import { chooseTraces } from './sample.ts';
import { frequencyBelowWhich, type PowerSpectrum } from './spectrum.ts';

/** What pairs of neighbouring traces say of each stretch of time. */
export interface Votes {
  /** The middles of the stretches. */
  readonly time: TimeAxis;
  /** Of each pair, in metres. */
  readonly offsets: number[];
  /**
   * For each pair and stretch: up to 1 where both traces hold a wave with the moveout of a reflection, down to -1 for a
   * slower one, and about 0 for noise. Statics favour neither side.
   */
  readonly votes: Float32Array[];
}

/** In multiples of the traces' median frequency. */
export const VOTING_BAND = { low: 0.25, high: 3.5 };
const PAIRS = 1000;
const SAMPLES_PER_PERIOD = 10;
const MOST_STRETCHES = 64;
/** A wave from the shot has the slowness t / x at offset x and time t. A reflection worth stacking has under this share. */
const REFLECTION_SLOWNESS = 0.6;
/** In periods: lags are searched this far past both kinds of wave, and the limit between them is at most the second. */
const LAG_MARGIN = 1.5;
const LONGEST_LIMIT = 2;

/** For each chosen trace, the nearest one of its shot that lies further out; -1 where there is none. */
function outwardNeighbours({ survey, traces }: TraceSource, chosen: Int32Array): Int32Array {
  const { source, receiver } = survey.stations;
  const shots = groupBy(traces, source.ofTrace, source.count);
  return chosen.map((trace) => {
    let [nearest, least] = [-1, Infinity];
    for (const other of membersOf(shots, source.ofTrace[trace])) {
      const [a, b] = [receiver.ofTrace[trace], receiver.ofTrace[other]];
      const distance = Math.hypot(receiver.x[a] - receiver.x[b], receiver.y[a] - receiver.y[b]);
      if (survey.offset[other] - survey.offset[trace] > Math.SQRT1_2 * distance && distance < least)
        [nearest, least] = [other, distance];
    }
    return nearest;
  });
}

/** Two rows' mean product over three stretches around each stretch, with the second read `lag` samples later. */
function localProducts(near: Float32Array, far: Float32Array, lag: number, step: number, out: Float32Array): void {
  out.fill(0);
  for (let stretch = 0; stretch < out.length; stretch++) {
    let total = 0;
    const end = Math.min((stretch + 1) * step, near.length, near.length - lag);
    for (let k = Math.max(stretch * step, -lag); k < end; k++) total += near[k] * far[k + lag];
    for (let k = Math.max(0, stretch - 1); k <= Math.min(out.length - 1, stretch + 1); k++)
      out[k] += total / (3 * step);
  }
}

/** Call it inside `withHeap`. */
export function voteOnMoveout(recorded: TraceSource, { frequencies, power }: PowerSpectrum, roll?: RollModel): Votes {
  const { survey, corrections } = recorded;
  const period = 1 / frequencyBelowWhich(0.5, frequencies, power);
  const interval = Math.max(recorded.time.interval, period / SAMPLES_PER_PERIOD);
  const { start } = recorded.time;
  const source = {
    ...recorded,
    time: { start, interval, samples: Math.floor((endTime(recorded.time) - start) / interval) + 1 },
  };
  const { samples } = source.time;
  const chosen = chooseTraces(source, PAIRS);
  const neighbours = outwardNeighbours(source, chosen);
  const [nearTraces, farTraces] = [chosen, neighbours].map((list) => list.filter((_, k) => neighbours[k] >= 0));
  const [near, far] = [nearTraces, farTraces].map((traces): TraceBlock => readSource(source, traces));
  const recordedTime = (trace: number, sample: number): number =>
    start + sample * interval - (corrections ? traceStatic(survey, corrections, trace) : 0);
  // No reflection is as slow as the strongest wave from the shot, however late it comes.
  const strongest = median(
    Array.from(nearTraces, (trace, row) => {
      const sizes = rowOf(near, row).map(Math.abs);
      return recordedTime(trace, sizes.indexOf(extent(sizes)[1])) / (survey.offset[trace] || Number.MIN_VALUE);
    }),
  );
  const peak = extent(power)[1];
  const whitened = (hertz: number): number =>
    bandGain(hertz, VOTING_BAND.low / period, VOTING_BAND.high / period) /
    Math.sqrt(Math.sqrt(interpolate(frequencies, power, hertz) / peak) + 0.03);
  const perPeriod = period / interval;
  const shape = (block: TraceBlock): void => {
    applyFilter(block, designFilter(whitened, interval, Math.min(samples, Math.ceil(3 * perPeriod))));
    applyAgc(block, 4 * perPeriod, 1e-3);
  };
  const suppressRoll = roll && rollFilter(roll, source.time);
  for (const block of [near, far]) {
    if (suppressRoll) suppressRoll(block, shape);
    else shape(block);
  }
  const step = Math.ceil(Math.max(perPeriod, samples / MOST_STRETCHES));
  const time = {
    start: start + ((step - 1) * interval) / 2,
    interval: step * interval,
    samples: Math.ceil(samples / step),
  };
  const margin = Math.ceil(LAG_MARGIN * perPeriod);
  const products = Array.from(
    { length: 2 * margin + Math.ceil(2 * LONGEST_LIMIT * perPeriod) + 2 },
    () => new Float32Array(time.samples),
  );
  const offsets = Array.from(nearTraces, (trace, row) => (survey.offset[trace] + survey.offset[farTraces[row]]) / 2);
  const votes = Array.from(nearTraces, (trace, row) => {
    const gap = survey.offset[farTraces[row]] - survey.offset[trace];
    const limits = new Float32Array(time.samples).map((_, stretch) => {
      const slowness = Math.min(strongest, recordedTime(trace, (stretch + 0.5) * step) / offsets[row]);
      return clamp((REFLECTION_SLOWNESS * slowness * gap) / interval, 0, LONGEST_LIMIT * perPeriod);
    });
    const lastOf = (limit: number): number => 2 * margin + Math.round(2 * limit);
    for (let k = 0; k <= lastOf(limits.at(-1)!); k++)
      localProducts(rowOf(near, row), rowOf(far, row), k - margin, step, products[k]);
    // The lags lie evenly about the limit, so that noise votes both ways.
    return limits.map((limit, stretch) => {
      // At either end of the record some lags find nothing, and the others would win.
      if ((stretch - 1) * step < margin / 2 || (stretch + 2) * step + lastOf(limit) - margin > samples) return 0;
      let best = 0;
      for (let k = 1; k <= lastOf(limit); k++) if (products[k][stretch] > products[best][stretch]) best = k;
      if (best === 0 || best === lastOf(limit)) return 0;
      const [before, here, after] = [products[best - 1][stretch], products[best][stretch], products[best + 1][stretch]];
      return Math.sign(limit - (best - margin + parabolicPeak(before, here, after))) * clamp(here, 0, 1) ** 2;
    });
  });
  return { time, offsets, votes };
}
