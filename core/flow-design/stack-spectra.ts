// How much of a gather's stack is reflections, at each time and frequency.
import { defineTask } from '../base/job.ts';
import { clamp } from '../base/numbers.ts';
import { allocateBlock, rowOf, rowPointer, type TraceBlock } from '../kernels/block.ts';
import { withHeap } from '../kernels/heap.ts';
import { smoothRow } from '../moveout/coherence.ts';
import { allocateRow, allocateSurface, Moveout, setVelocities, type Surface } from '../moveout/surface.ts';
import { velocityAt, type VelocityField } from '../moveout/velocity-field.ts';
import { timesOf } from '../processing/flow.ts';
import type { Arrivals } from '../processing/step.ts';
import { fft } from '../signal/fft.ts';
import { signalKernel } from '../signal/kernel.ts';
import { sampleFrom } from '../signal/mute.ts';
import { traceStatic } from '../survey/corrections.ts';
import { readSource, type TraceSource } from '../survey/traces/trace-source.ts';
import type { TestGather } from './test-gathers.ts';

/** Each has a power for every window of time, and within it every frequency. */
export interface StackSpectra {
  /** What different offsets have in common. Noise makes it as often negative as positive. */
  readonly signal: Float32Array;
  /** The same along lines that run parallel to the first arrivals, as guided waves and their multiples do. */
  readonly guided: Float32Array;
  /** And along lines from the shot, as surface waves do. */
  readonly surface: Float32Array;
  readonly total: Float32Array;
}

interface Order {
  readonly source: TraceSource;
  readonly gathers: readonly TestGather[];
  readonly velocity: VelocityField;
  readonly arrivals?: Arrivals;
  /** Of the first arrivals, in seconds. */
  readonly period: number;
}

/** Waves from the shot line up over a narrow range of offsets, so only what classes of offset share counts. */
const OFFSET_CLASSES = 6;
const RINGING_PERIODS = 1.7;
const WINDOW_SAMPLES = 128;
const HOP = WINDOW_SAMPLES / 2;
export const FREQUENCIES = WINDOW_SAMPLES / 2;
const TAPER = Float64Array.from(
  { length: WINDOW_SAMPLES },
  (_, k) => Math.sin((Math.PI * (k + 0.5)) / WINDOW_SAMPLES) ** 2,
);

/** The stacks of one gather's classes of offset. Make it inside `withHeap`. */
class ClassStacks {
  readonly #order: Order;
  readonly #traces: Int32Array;
  readonly #block: TraceBlock;
  readonly #moveout: Moveout;
  readonly #surface: Surface;
  /** The point of each hyperbola where its energy is: its offset in metres, and its place in samples. */
  readonly #pivot: Record<'offsets' | 'places', Float32Array>;

  constructor(order: Order, { bin, traces }: TestGather) {
    const { survey, time } = order.source;
    this.#order = order;
    this.#traces = traces;
    this.#block = readSource(order.source, traces);
    this.#moveout = new Moveout(time);
    this.#surface = allocateSurface(time);
    this.#pivot = { offsets: allocateRow(time.samples), places: allocateRow(time.samples) };
    setVelocities(this.#surface, velocityAt(order.velocity, survey.bins.x[bin], survey.bins.y[bin], time));
  }

  /** With a last row for the first arrivals, which are noise however well they stack. Call it first. */
  alongHyperbolas(): TraceBlock {
    const { source, arrivals, period } = this.#order;
    const { survey, time, corrections } = source;
    const [{ offsets, places }, read] = [this.#pivot, this.#moveout.places];
    const [energy, early] = [allocateRow(time.samples), allocateRow(time.samples)];
    const inPhase = Math.sqrt(this.#traces.length);
    const stacks = this.#stack(undefined, (flat, trace, row) => {
      const offset = survey.offset[trace];
      for (let k = 0; k < flat.length; k++) {
        const power = flat[k] * flat[k];
        energy[k] += power;
        offsets[k] += power * offset;
        places[k] += power * read[k];
      }
      const arrival = (arrivals?.times[trace] ?? NaN) + (corrections ? traceStatic(survey, corrections, trace) : 0);
      const [tail, end] = [period, RINGING_PERIODS * period].map((lag) => sampleFrom(time, arrival + lag) || 0);
      const samples = rowOf(this.#block, row);
      // A migration sums first breaks in phase, which makes them stronger than this sum by the root of the fold.
      for (let k = 0; k < end; k++) early[k] += k < tail ? inPhase * samples[k] : samples[k];
      for (let k = 0; k < flat.length && read[k] < end; k++) flat[k] = 0;
    });
    rowOf(stacks, OFFSET_CLASSES).set(early);
    for (const row of [energy, offsets, places]) smoothRow(row, HOP / 4);
    for (let k = 0; k < energy.length; k++)
      for (const row of [offsets, places]) row[k] = energy[k] > 0 ? row[k] / energy[k] : 0;
    return stacks;
  }

  /** Through each pivot, along a straight line whose slope in samples a metre `slopeAt` gives. */
  alongLines(slopeAt: (offset: number, place: number) => number): TraceBlock {
    const [{ offsets, places }, read] = [this.#pivot, this.#moveout.places];
    const slopes = offsets.map((offset, k) => (offset > 0 ? slopeAt(offset, places[k]) : 0));
    return this.#stack((offset) => {
      for (let k = 0; k < read.length; k++)
        read[k] = clamp(places[k] + slopes[k] * (offset - offsets[k]), 0, read.length - 1);
    });
  }

  /** Every trace has the stretch mute of its hyperbola, wherever `aim` has it read. */
  #stack(aim?: (offset: number) => void, look?: (flat: Float32Array, trace: number, row: number) => void): TraceBlock {
    const [block, { survey }] = [this.#block, this.#order.source];
    const [stacks, flat] = [allocateBlock(OFFSET_CLASSES + 1, block.samples), allocateRow(block.samples)];
    this.#traces.forEach((trace, row) => {
      this.#moveout.aim(this.#surface, survey.offset[trace]);
      aim?.(survey.offset[trace]);
      this.#moveout.flatten(flat.byteOffset, rowPointer(block, row));
      look?.(flat, trace, row);
      const own = Math.floor((OFFSET_CLASSES * row) / block.count);
      signalKernel().addScaled(rowPointer(stacks, own), flat.byteOffset, 1, block.stride);
    });
    return stacks;
  }
}

/** With S_k the spectrum of class k,  signal = |sum of S_k|^2 - sum of |S_k|^2:  the products of different classes. */
function spectraOf(stacks: TraceBlock): Pick<StackSpectra, 'signal' | 'total'> {
  const windows = Math.ceil(stacks.samples / HOP);
  const [signal, total] = [0, 1].map(() => new Float32Array(windows * FREQUENCIES));
  const [values, spectrum, sum] = [0, 1, 2].map(() => new Float64Array(2 * WINDOW_SAMPLES));
  const powerAt = (complex: Float64Array, k: number): number => complex[2 * k] ** 2 + complex[2 * k + 1] ** 2;
  for (let window = 0; window < windows; window++) {
    const [first, cell] = [window * HOP - HOP / 2, window * FREQUENCIES];
    sum.fill(0);
    for (let row = 0; row <= OFFSET_CLASSES; row++) {
      const isEarly = row === OFFSET_CLASSES;
      if (isEarly) for (let k = 0; k < FREQUENCIES; k++) signal[cell + k] += powerAt(sum, k);
      let isLive = false;
      for (let k = 0; k < WINDOW_SAMPLES; k++) {
        const at = first + k;
        values[2 * k] = at >= 0 && at < stacks.samples ? TAPER[k] * stacks.data[row * stacks.stride + at] : 0;
        isLive ||= values[2 * k] !== 0;
      }
      if (!isLive) continue;
      fft(values, spectrum);
      for (let k = 0; k < 2 * FREQUENCIES; k++) sum[k] += spectrum[k];
      if (!isEarly) for (let k = 0; k < FREQUENCIES; k++) signal[cell + k] -= powerAt(spectrum, k);
    }
    for (let k = 0; k < FREQUENCIES; k++) total[cell + k] = powerAt(sum, k);
  }
  return { signal, total };
}

export const stackSpectraTask = defineTask('flow-design/stack spectra', (order: Order): StackSpectra[] => {
  const { start, interval } = order.source.time;
  const usualAt = order.arrivals && timesOf(order.arrivals.usual);
  const firstArrivalSlope = (offset: number): number =>
    (usualAt!(1.5 * offset) - usualAt!(0.5 * offset)) / offset / 1000 / interval;
  return order.gathers.map((gather) =>
    withHeap(() => {
      const stacks = new ClassStacks(order, gather);
      const { signal, total } = spectraOf(stacks.alongHyperbolas());
      const surface = spectraOf(stacks.alongLines((offset, place) => (place + start / interval) / offset)).signal;
      return {
        signal,
        total,
        surface,
        guided: usualAt ? spectraOf(stacks.alongLines(firstArrivalSlope)).signal : surface,
      };
    }),
  );
});
