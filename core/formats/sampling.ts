// One time axis for records that were sampled in several ways.
import { InputError } from '../base/errors.ts';
import { LIMITS } from './limits.ts';

export interface Sampling {
  readonly samples: number;
  /** Seconds. */
  readonly interval: number;
}

/** How many samples a record has at another interval. */
export function samplesAt(own: Sampling, interval: number): number {
  return own.interval === interval ? own.samples : Math.floor(((own.samples - 1) * own.interval) / interval + 1e-6) + 1;
}

/** The interval that most traces have, the finer of two that tie, and enough samples for the longest record. */
export function commonSampling(parts: readonly (Sampling & { readonly traceCount: number })[]): Sampling {
  const traces = new Map<number, number>();
  for (const { interval, traceCount } of parts) traces.set(interval, (traces.get(interval) ?? 0) + traceCount);
  const [[interval] = [0]] = [...traces].sort((a, b) => b[1] - a[1] || a[0] - b[0]);
  return { interval, samples: parts.reduce((longest, own) => Math.max(longest, samplesAt(own, interval)), 0) };
}

/** Words for intervals that are resampled to the common one. Those too far from it to be true are refused. */
export function resamplingNote(name: string, others: readonly number[], common: number): string {
  const ms = (seconds: number): number => Number((1000 * seconds).toPrecision(9));
  const listed = [...new Set(others)].map(ms).join(' and ');
  if (others.some((own) => !(Math.max(own / common, common / own) <= LIMITS.resampling))) {
    throw new InputError(
      `${name} has a sample interval of ${listed} ms, too far from the usual ${ms(common)} ms to be resampled. Leave it ` +
        'out, or give --sample-interval if a header is wrong.',
    );
  }
  return `what was recorded at ${listed} ms is resampled to the usual ${ms(common)} ms. If a header is wrong, give --sample-interval`;
}
