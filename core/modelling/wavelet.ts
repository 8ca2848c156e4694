import { rms } from '../base/numbers.ts';
import { createRandom } from '../base/random.ts';

/** Shifts within one sample at which the wavelet is tabulated. An arrival lands within half of one of its time. */
const PHASES = 2048;
/** The Ricker wavelet has fallen to a few millionths this many periods from its peak. */
export const HALF_LENGTH_PERIODS = 1.3;
/** The kick has fallen to a thousandth this many periods from its onset. */
const KICK_PERIODS = 4.5;
const NOISE_POOL_SAMPLES = 2 ** 17;

export function ricker(periodsFromPeak: number): number {
  const square = (Math.PI * periodsFromPeak) ** 2;
  return (1 - 2 * square) * Math.exp(-square);
}

/** The pulse of an impulsive source: nothing before its onset, then a downward kick of 1 that rings and dies. */
export function kick(periodsFromOnset: number): number {
  const periods = Math.max(0, periodsFromOnset);
  return -6.8 * periods * Math.exp(-2.2 * periods) * Math.sin(2 * Math.PI * periods);
}

type Shape = typeof ricker;

/** A wavelet on one sample interval, and noise with its spectrum. */
export class Wavelet {
  readonly periodsPerSample: number;
  readonly shape: Shape;
  readonly #before: number;
  readonly #length: number;
  readonly #table: Float32Array;
  #noisePool: Float32Array | undefined;

  constructor(periodsPerSample: number, shape: Shape = ricker) {
    const [before, after] = shape === kick ? [0, KICK_PERIODS] : [HALF_LENGTH_PERIODS, HALF_LENGTH_PERIODS];
    this.shape = shape;
    this.periodsPerSample = periodsPerSample;
    this.#before = Math.ceil(before / periodsPerSample);
    this.#length = this.#before + Math.ceil(after / periodsPerSample) + 2;
    this.#table = new Float32Array((PHASES + 1) * this.#length).map((_, index) => {
      const phase = Math.floor(index / this.#length) / PHASES;
      return shape(((index % this.#length) - this.#before - phase) * periodsPerSample);
    });
  }

  /** Adds the wavelet with its peak, or a kick with its onset, at `position`, in samples. */
  add(trace: Float32Array, position: number, amplitude: number): void {
    const whole = Math.floor(position);
    const first = whole - this.#before;
    const table = this.#table;
    const shift = Math.round((position - whole) * PHASES) * this.#length - first;
    const end = Math.min(trace.length, first + this.#length);
    for (let sample = Math.max(0, first); sample < end; sample++) trace[sample] += amplitude * table[sample + shift];
  }

  /**
   * Adds noise of the given rms. Filtering fresh random numbers would cost more than all the rest of a trace, so it
   * sums two stretches of one long filtered series, one of them backwards. `starts` are two fractions that choose them.
   */
  addNoise(trace: Float32Array, level: number, starts: readonly [number, number]): void {
    const pool = this.#noiseFor(trace.length);
    const forward = Math.floor(starts[0] * (pool.length - trace.length));
    const backward = Math.floor(starts[1] * (pool.length - trace.length)) + trace.length - 1;
    const gain = level * Math.SQRT1_2;
    for (let sample = 0; sample < trace.length; sample++) {
      trace[sample] += gain * (pool[forward + sample] - pool[backward - sample]);
    }
  }

  #noiseFor(samples: number): Float32Array {
    const length = Math.max(NOISE_POOL_SAMPLES, 256 * samples);
    if (this.#noisePool?.length === length) return this.#noisePool;
    const pool = new Float32Array(length);
    const random = createRandom(0);
    for (let sample = 0; sample < length; sample++) this.add(pool, sample, random.normal());
    const level = rms(pool);
    return (this.#noisePool = pool.map((value) => value / level));
  }
}

/** For one survey's reflections, first breaks and air wave. */
const WAVELETS_KEPT = 3;
let latest: Wavelet[] = [];

/** The tables are kept from one task to the next. */
export function waveletFor(frequency: number, interval: number, shape: Shape = ricker): Wavelet {
  const kept = latest.find((wavelet) => wavelet.periodsPerSample === frequency * interval && wavelet.shape === shape);
  if (kept) return kept;
  latest = [new Wavelet(frequency * interval, shape), ...latest].slice(0, WAVELETS_KEPT);
  return latest[0];
}
