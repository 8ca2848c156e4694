import { sharedArray } from '../base/arrays.ts';
import { InputError } from '../base/errors.ts';
import { defineTask, type Job } from '../base/job.ts';
import { allocateBlock, copyBlock, packBlock, type TraceBlock } from '../kernels/block.ts';
import { correlate, type CorrelationOptions } from '../signal/correlation.ts';
import { smoothStep } from '../signal/filter.ts';
import { divideByEnvelope } from '../signal/gain.ts';
import { endTime, type TimeAxis } from '../signal/time-axis.ts';
import { buildTile, type ReferencePlan, type TileOrder } from './reference.ts';
import type { StaticsSettings } from './fields.ts';

/** Every trace's correlation with its reference. */
export interface Correlations {
  /** Each trace has `2 * reach + 1` values. Value `reach + k` is the match after adding k lags to its static. */
  readonly reach: number;
  /** Seconds. */
  readonly lagInterval: number;
  readonly values: Float32Array;
  /** When asked for: the part of `values` that comes from the earlier half of each reference. */
  readonly early?: Float32Array;
  /** How many correlations were added up for each trace; 0 for one that is blank or has no reference. */
  readonly contributions: Int32Array;
}

interface CorrelationOrder extends TileOrder {
  readonly options: CorrelationOptions;
  readonly byEnvelope: boolean;
  readonly halved: boolean;
}

interface CorrelatedBatch {
  readonly traces: Int32Array;
  readonly values: Float32Array;
  readonly early?: Float32Array;
}

/** Geometry, indices and passing copies, beside the correlations: measured on surveys of 1 and 2.5 million traces. */
const OTHER_BYTES_PER_TRACE = 250;

function envelopeNormalised(block: TraceBlock): TraceBlock {
  const copy = copyBlock(block);
  divideByEnvelope(copy);
  return copy;
}

export const correlateTask = defineTask('statics/correlate', (order: CorrelationOrder): CorrelatedBatch[] => {
  const batches: CorrelatedBatch[] = [];
  const prepare = (block: TraceBlock): TraceBlock => (order.byEnvelope ? envelopeNormalised(block) : block);
  buildTile(order, (traces, data, reference, weights) => {
    const window = weights?.map((weight, k) => weight * order.options.window[k]) ?? order.options.window;
    const early = order.halved ? allocateBlock(data.count, 2 * order.options.reach + 1) : undefined;
    const values = packBlock(correlate(prepare(data), prepare(reference), { ...order.options, window }, early));
    batches.push({ traces: new Int32Array(traces), values, early: early && packBlock(early) });
  });
  return batches;
});

/** The window and lags that the settings ask for, on a pass's time axis. */
export function correlationOptions(time: TimeAxis, settings: StaticsSettings): CorrelationOptions {
  const from = Math.max(time.start, settings.windowStart / 1000);
  const to = Math.min(endTime(time), settings.windowEnd / 1000);
  // A hard edge through a wavelet would bias the lag.
  const ramp = Math.min(6 * time.interval, (to - from) / 4);
  const window = Float32Array.from({ length: time.samples }, (_, sample) => {
    const at = time.start + sample * time.interval;
    return smoothStep(Math.min(at - from, to - at) / ramp);
  });
  // Two more lags each way let a peak at the limit be interpolated.
  const reach = Math.ceil(settings.maxShift / 1000 / time.interval) + 2;
  return { reach, window, untapered: settings.untapered, normalise: settings.normalisation === 'power' };
}

/** Builds references and correlates traces with them. A result lasts until the next call, which reuses its memory. */
export class Correlator {
  #values: Float32Array = new Float32Array(0);
  #contributions: Int32Array = new Int32Array(0);

  async measure(
    job: Job,
    label: string,
    plan: ReferencePlan,
    settings: StaticsSettings,
    halved = false,
  ): Promise<Correlations> {
    const { builder, source } = plan;
    const options = correlationOptions(source.time, settings);
    const lags = 2 * options.reach + 1;
    const { traceCount } = source.survey;
    this.#clear(job, traceCount, halved ? 2 * lags : lags, settings);
    const [values, contributions] = [this.#values, this.#contributions];
    const early = halved ? values.subarray(traceCount * lags) : undefined;
    const byEnvelope = settings.normalisation === 'envelope';
    const orders = plan.tiles.map((tile) => ({ builder, source, tile, options, byEnvelope, halved }));
    const correlations = { reach: options.reach, lagInterval: source.time.interval, values, early, contributions };
    await job.each(label, correlateTask, orders, (batches) => {
      for (const batch of batches) addBatch(batch, correlations);
    });
    return correlations;
  }

  #clear(job: Job, traceCount: number, lags: number, settings: StaticsSettings): void {
    if (this.#values.length >= traceCount * lags) {
      this.#values.fill(0, 0, traceCount * lags);
      this.#contributions.fill(0);
      return;
    }
    // Sized at once for the full band, since shared memory that is given up may linger in the workers.
    const mostLags = Math.max(lags, 2 * Math.ceil((4 * settings.highCut * settings.maxShift) / 1000) + 7);
    const missing = traceCount * (4 * mostLags + OTHER_BYTES_PER_TRACE) - job.tableBytes;
    if (missing > 0) {
      throw new InputError(
        `A solve of ${traceCount} traces does not fit in the memory bound. Raise --memory to ` +
          `${Math.ceil((job.memoryBytes + 2 * missing) / 2 ** 30)}GB, use fewer --threads, or lower --max-static.`,
      );
    }
    this.#values = sharedArray(Float32Array, traceCount * mostLags);
    this.#contributions = sharedArray(Int32Array, traceCount);
  }
}

function addBatch(batch: CorrelatedBatch, { reach, values, early, contributions }: Correlations): void {
  const lags = 2 * reach + 1;
  batch.traces.forEach((trace, row) => {
    let blank = true;
    for (let lag = 0; lag < lags; lag++) {
      const value = batch.values[row * lags + lag];
      values[trace * lags + lag] += value;
      if (early) early[trace * lags + lag] += batch.early![row * lags + lag];
      if (value !== 0) blank = false;
    }
    if (!blank) contributions[trace]++;
  });
}
