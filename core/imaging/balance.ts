import { defineTask, spans, type Job } from '../base/job.ts';
import { rowOf, type TraceBlock } from '../kernels/block.ts';
import { withHeap } from '../kernels/heap.ts';
import { periodOf } from '../moveout/pick-velocities.ts';
import { smoothStep } from '../signal/filter.ts';
import { applyAgc } from '../signal/gain.ts';
import { traceStatic, withPart, type Corrections } from '../survey/corrections.ts';
import { readSource, type TraceSource } from '../survey/trace-source.ts';
import { createStore, writeStored, type TraceStore } from '../survey/trace-store.ts';

const TILE_SAMPLES = 2 ** 21;
/** In dominant periods: the gain's usual window, and how long the first arrival rings. */
export const AGC_PERIODS = 12;
const RINGING_PERIODS = 1.5;

/** What is done to traces before a method sees them. A zero turns either off. */
export interface Balancing {
  /** Seconds of automatic gain control. */
  readonly agc?: number;
  /** The speed of the first arrivals that are muted, in m/s. */
  readonly muteVelocity?: number;
}

interface BalanceTile extends Balancing {
  readonly source: TraceSource;
  readonly store: TraceStore;
  readonly traces: Int32Array;
  readonly period: number;
  /** The statics that leave each station on the ground, where first arrivals start from time zero. */
  readonly ground?: Corrections;
}

function muteFirstArrivals(block: TraceBlock, { source, traces, muteVelocity, period, ground }: BalanceTile): void {
  const { survey, time } = source;
  traces.forEach((trace, row) => {
    const arrival = survey.offset[trace] / muteVelocity! - (ground ? traceStatic(survey, ground, trace) : 0);
    const edge = arrival + RINGING_PERIODS * period - time.start;
    const samples = rowOf(block, row);
    const end = Math.min(samples.length, (edge + period) / time.interval);
    for (let k = 0; k < end; k++) samples[k] *= smoothStep((k * time.interval - edge) / period);
  });
}

export const balanceTask = defineTask('imaging/balance', (tile: BalanceTile) =>
  withHeap(() => {
    const { source, store, traces, agc, muteVelocity } = tile;
    const block = readSource(source, traces);
    if (muteVelocity) muteFirstArrivals(block, tile);
    if (agc) applyAgc(block, agc / source.time.interval);
    writeStored(store, traces, block);
  }),
);

/** Records that gave refraction statics are raw: they have first arrivals, and as a rule no gain. Others are left alone. */
export function usualBalancing(source: TraceSource): Balancing {
  const { parts, level } = source.corrections ?? {};
  if (!parts?.refraction) return {};
  return { agc: Number((AGC_PERIODS * periodOf(source)).toPrecision(2)), muteVelocity: level?.replacementVelocity };
}

/** The source after its mute and gain. Its statics are still applied as it is read. */
export async function balanced(job: Job, source: TraceSource, balancing: Balancing): Promise<TraceSource> {
  if (!balancing.agc && !balancing.muteVelocity) return source;
  const { corrections } = source;
  const store = createStore(job, source.survey, source.traces, source.time);
  const shared = {
    ...balancing,
    source: { ...source, corrections: undefined },
    store,
    period: periodOf(source),
    ground: corrections && withPart(corrections, 'datum'),
  };
  const tiles = spans(source.traces.length, TILE_SAMPLES / source.time.samples).map(({ first, count }) => ({
    ...shared,
    traces: source.traces.subarray(first, first + count),
  }));
  await job.each('Balancing traces', balanceTask, tiles);
  return { ...source, store };
}
