import { interpolate, quantile, smoothed, sum } from '../base/numbers.ts';
import { copyBlock, rowOf, type TraceBlock } from '../kernels/block.ts';
import { withHeap } from '../kernels/heap.ts';
import { applyFilter, bandGain, designFilter } from '../signal/filter.ts';
import { scaleInSteps } from '../signal/gain.ts';
import { signalKernel } from '../signal/kernel.ts';
import { endTime, type TimeAxis } from '../signal/time-axis.ts';

/**
 * What ordinary stretches of a survey's traces look like. Ground roll is told from them by its low frequencies, which
 * are far stronger than usual beside the highest band. That needs no velocity, and works where it is aliased.
 */
export interface RollModel {
  /** The top of the signal's band, in Hz. */
  readonly high: number;
  /** For each lower band, its usual energy over the highest band's, at each of `times` in seconds. */
  readonly ratios: readonly (readonly number[])[];
  readonly times: readonly number[];
}

/** The top of each band, as a share of that of the signal. */
const BAND_TOPS = [1, 0.55, 0.33, 0.18];
const FILTER_HALF_PERIODS = 2.5;
/** Energy is measured in steps of this many of the shortest periods. */
const STEP_PERIODS = 4;
/** Ground roll may cover most of a short spread, so the usual ratio is a low quantile. */
const USUAL_QUANTILE = 0.25;
/** A ratio this many times the usual one is more than chance. */
export const UNUSUAL = 10;
/** Below this mean square, a stretch of a balanced trace is muted or holds only rounding noise. */
const SILENCE = 0.05;
/** High frequencies fade with time, so ratios are taken around these shares of the record, a quarter of it each way. */
const ZONES = [0, 1 / 3, 2 / 3, 1];
const ZONE_REACH = 0.25;
/** Fading changes the ratio by less than this factor from zone to zone. A larger jump is a zone full of ground roll. */
const ZONE_CHANGE = 3;
/** The weight of a stretch is this power of the least gain in its bands. */
const TRUST_POWER = 0.25;
/** Ground roll matters from this share of the balanced traces' energy. */
const NOTABLE_SHARE = 0.08;
/** Sparse reflections in hiss stand out just as ground roll does, but their times hardly follow offset. */
const LEAST_MOVEOUT = 0.3;

/** Splits the signal's band into parts that add up to it again, highest first. */
class Bands {
  /** Samples in a step. */
  readonly step: number;
  readonly steps: number;
  readonly #filters: Float32Array[];

  constructor({ interval, samples }: TimeAxis, high: number) {
    this.step = Math.max(1, Math.round(STEP_PERIODS / high / interval));
    this.steps = Math.ceil(samples / this.step);
    this.#filters = BAND_TOPS.map((share) => {
      const half = Math.min(samples, Math.ceil(FILTER_HALF_PERIODS / (share * high * interval)));
      return designFilter((hertz) => bandGain(hertz, 0, share * high), interval, half);
    });
  }

  /** Call it inside `withHeap`. */
  split(block: TraceBlock): TraceBlock[] {
    const bands = this.#filters.map((taps) => {
      const below = copyBlock(block);
      applyFilter(below, taps);
      return below;
    });
    for (let k = 1; k < bands.length; k++) {
      signalKernel().addScaled(bands[k - 1].data.byteOffset, bands[k].data.byteOffset, -1, block.data.length);
    }
    return bands;
  }

  /** The energy around each step of a row, in each band. */
  energies(bands: readonly TraceBlock[], row: number): Float64Array[] {
    return bands.map((band) => {
      const samples = rowOf(band, row);
      const sums = new Float64Array(this.steps);
      for (let step = 0, k = 0; step < this.steps; step++) {
        let total = 0;
        for (const end = Math.min(samples.length, k + this.step); k < end; k++) total += samples[k] * samples[k];
        sums[step] = total;
      }
      return smoothed(sums);
    });
  }
}

/** The gain at each step of each lower band. It falls as fast as the energy rises, so ground roll ends up weak. */
function gainsOf([highest, ...lower]: readonly Float64Array[], limits: readonly Float64Array[]): Float64Array[] {
  return lower.map((energies, band) =>
    energies.map((energy, step) => {
      const allowed = limits[band][step] * highest[step];
      return energy > allowed ? allowed / energy : 1;
    }),
  );
}

/** The largest ordinary ratio at each step of each lower band. */
function limitsOf(
  { ratios, times }: RollModel,
  time: TimeAxis,
  { step, steps }: Bands,
  unusual = UNUSUAL,
): Float64Array[] {
  const timeOf = (k: number): number => time.start + (k + 0.5) * step * time.interval;
  return ratios.map((usual) => new Float64Array(steps).map((_, k) => unusual * interpolate(times, usual, timeOf(k))));
}

/** A band's usual ratio in each zone, from the energies of balanced traces. */
function usualRatios(measured: readonly Float64Array[][], band: number, { step: length, steps }: Bands): number[] {
  const own = ZONES.map((zone) => {
    const ratios: number[] = [];
    for (let step = 0; step < steps; step++) {
      if (Math.abs((step + 0.5) / steps - zone) > ZONE_REACH) continue;
      for (const energies of measured) {
        const isLive = energies.some((energy) => energy[step] > SILENCE * length) && energies[0][step] > 0;
        if (isLive) ratios.push(energies[band][step] / energies[0][step]);
      }
    }
    return ratios.length ? quantile(ratios, USUAL_QUANTILE) : 1 / Number.EPSILON;
  });
  return own.map((_, zone) => Math.min(...own.map((ratio, other) => ratio * ZONE_CHANGE ** Math.abs(zone - other))));
}

/** How closely time follows offset, from -1 to 1, over energies given for each step of each trace. */
function moveoutOf(energies: readonly Float64Array[], offsets: Float64Array): number {
  const meanOf = (value: (offset: number, step: number) => number): number =>
    sum(
      energies.map((own, trace) =>
        own.reduce((total, energy, step) => total + energy * value(offsets[trace], step), 0),
      ),
    );
  const total = meanOf(() => 1);
  const [x, t] = [meanOf((offset) => offset) / total, meanOf((_, step) => step) / total];
  const spreads = meanOf((offset) => (offset - x) ** 2) * meanOf((_, step) => (step - t) ** 2);
  return meanOf((offset, step) => (offset - x) * (step - t)) / Math.sqrt(spreads) || 0;
}

/** Learns what is ordinary from balanced traces, and says whether enough of the rest is slow enough to be ground roll. */
export function measureRoll(
  traces: readonly TraceBlock[],
  offsets: Float64Array,
  time: TimeAxis,
  high: number,
): { model: RollModel; found: boolean } {
  const splitter = new Bands(time, high);
  const measured = traces.flatMap((block) =>
    withHeap(() => {
      const bands = splitter.split(block);
      return Array.from({ length: block.count }, (_, row) => splitter.energies(bands, row));
    }),
  );
  const model = {
    high,
    ratios: BAND_TOPS.slice(1).map((_, lower) => usualRatios(measured, lower + 1, splitter)),
    times: ZONES.map((zone) => time.start + zone * (endTime(time) - time.start)),
  };
  const limits = limitsOf(model, time, splitter);
  const removed = measured.map((energies) => {
    const total = new Float64Array(splitter.steps);
    gainsOf(energies, limits).forEach((gains, lower) =>
      gains.forEach((gain, step) => (total[step] += energies[lower + 1][step] * (1 - gain) ** 2)),
    );
    return total;
  });
  const share = sum(removed.map(sum)) / sum(measured.flat().map(sum));
  return { model, found: share >= NOTABLE_SHARE && moveoutOf(removed, offsets) >= LEAST_MOVEOUT };
}

/**
 * Makes a function that turns down, in place, the bands and times in which ground roll stands out, and then applies
 * `balance`. What is left in those times is weighted down again afterwards, since it is the least to be trusted.
 */
export function rollFilter(
  model: RollModel,
  time: TimeAxis,
  unusual?: number,
): (block: TraceBlock, balance?: (block: TraceBlock) => void) => void {
  const splitter = new Bands(time, model.high);
  const limits = limitsOf(model, time, splitter, unusual);
  return (block, balance) =>
    withHeap(() => {
      const bands = splitter.split(block);
      const gains = Array.from({ length: block.count }, (_, row) => gainsOf(splitter.energies(bands, row), limits));
      gains.forEach((own, row) =>
        own.forEach((gain, lower) =>
          scaleInSteps(rowOf(block, row), rowOf(bands[lower + 1], row), gain, splitter.step),
        ),
      );
      balance?.(block);
      gains.forEach((own, row) => {
        const trust = own[0].map((_, step) => Math.min(...own.map((gain) => gain[step])) ** TRUST_POWER);
        scaleInSteps(rowOf(block, row), rowOf(block, row), trust, splitter.step);
      });
    });
}
