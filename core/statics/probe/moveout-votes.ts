import { groupBy, membersOf } from '../../base/arrays.ts';
import { clamp, extent, interpolate, median, parabolicPeak } from '../../base/numbers.ts';
import { rowOf, type TraceBlock } from '../../kernels/block.ts';
import { allocateRow } from '../../moveout/surface.ts';
import { rollFilter, type RollModel } from '../../processing/roll-filter.ts';
import { applyFilter, bandGain, designFilter } from '../../signal/filter.ts';
import { applyAgc } from '../../signal/gain.ts';
import { signalKernel } from '../../signal/kernel.ts';
import { copyWindow } from '../../signal/resample.ts';
import { endTime, type TimeAxis } from '../../signal/time-axis.ts';
import { traceStatic } from '../../survey/corrections.ts';
import { chooseTraces } from '../../survey/traces/sample.ts';
import { readSource, type TraceSource } from '../../survey/traces/trace-source.ts';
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
/**
 * A wave from the shot has the slowness t / x at offset x and time t. A reflection worth stacking has under this share.
 */
const REFLECTION_SLOWNESS = 0.6;
/** In periods: lags are searched this far past both kinds of wave, and the limit between them is at most the second. */
const LAG_MARGIN = 1.5;
const LONGEST_LIMIT = 2;

/** For each chosen trace, the nearest one of its shot that lies further out; -1 where there is none. */
function outwardNeighbours({ survey, traces }: TraceSource, chosen: Int32Array): Int32Array {
  const { source, receiver } = survey.stations;
  const shotOf = new Int32Array(source.count).fill(-1);
  for (const trace of chosen) shotOf[source.ofTrace[trace]] = source.ofTrace[trace];
  const shots = groupBy(traces, (trace) => shotOf[source.ofTrace[trace]], source.count);
  return chosen.map((trace) => {
    let [nearest, least] = [-1, Infinity];
    for (const other of membersOf(shots, source.ofTrace[trace])) {
      const further = survey.offset[other] - survey.offset[trace];
      // The receivers are at least that far apart, so most traces are ruled out at once.
      if (!(further > 0 && further < 2 * least)) continue;
      const [a, b] = [receiver.ofTrace[trace], receiver.ofTrace[other]];
      const distance = Math.hypot(receiver.x[a] - receiver.x[b], receiver.y[a] - receiver.y[b]);
      if (further > Math.SQRT1_2 * distance && distance < least) [nearest, least] = [other, distance];
    }
    return nearest;
  });
}

function strongestSample(samples: Float32Array): number {
  let best = 0;
  for (let k = 1; k < samples.length; k++) if (Math.abs(samples[k]) > Math.abs(samples[best])) best = k;
  return best;
}

/** By where the products of a pair peak, among lags up to `last`: for a reflection if that is before `limit`. */
function voteOf(products: Float32Array, last: number, limit: number): number {
  let best = 0;
  for (let k = 1; k <= last; k++) if (products[k] > products[best]) best = k;
  if (best === 0 || best === last) return 0;
  const peak = best + parabolicPeak(products[best - 1], products[best], products[best + 1]);
  return Math.sign(limit - peak) * clamp(products[best], 0, 1) ** 2;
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
    Array.from(
      nearTraces,
      (trace, row) =>
        recordedTime(trace, strongestSample(rowOf(near, row))) / (survey.offset[trace] || Number.MIN_VALUE),
    ),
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
  const lags = 2 * margin + Math.ceil(2 * LONGEST_LIMIT * perPeriod) + 2;
  // Products are means over three stretches. The kernel takes an even number of samples, so a zero may follow them.
  const length = 3 * step;
  const [products, own] = [allocateRow(lags), allocateRow(length + 1).subarray(0, length)];
  const other = allocateRow(samples + 3 * step + lags + 16);
  const offsets = Array.from(nearTraces, (trace, row) => (survey.offset[trace] + survey.offset[farTraces[row]]) / 2);
  const votes = Array.from(nearTraces, (trace, row) => {
    const gap = survey.offset[farTraces[row]] - survey.offset[trace];
    copyWindow(other, far, row, -step - margin);
    return new Float32Array(time.samples).map((_, stretch) => {
      const slowness = Math.min(strongest, recordedTime(trace, (stretch + 0.5) * step) / offsets[row]);
      const limit = clamp((REFLECTION_SLOWNESS * slowness * gap) / interval, 0, LONGEST_LIMIT * perPeriod);
      // The lags lie evenly about the limit, so that noise votes both ways.
      const last = 2 * margin + Math.round(2 * limit);
      // At either end of the record some lags find nothing, and the others would win.
      if ((stretch - 1) * step < margin / 2 || (stretch + 2) * step + last - margin > samples) return 0;
      copyWindow(own, near, row, (stretch - 1) * step);
      const from = other.byteOffset + 4 * stretch * step;
      signalKernel().slide(products.byteOffset, last + 1, from, own.byteOffset, length + (length & 1), 1 / length);
      return voteOf(products, last, margin + limit);
    });
  });
  return { time, offsets, votes };
}
