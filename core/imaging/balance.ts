import { defineTask, spans, type Job } from '../base/job.ts';
import { withHeap } from '../kernels/heap.ts';
import { applyAgc } from '../signal/gain.ts';
import { readSource, type TraceSource } from '../survey/trace-source.ts';
import { createStore, writeStored, type TraceStore } from '../survey/trace-store.ts';

const TILE_SAMPLES = 2 ** 21;

interface BalanceTile {
  readonly source: TraceSource;
  readonly store: TraceStore;
  readonly traces: Int32Array;
  readonly window: number;
}

export const balanceTask = defineTask('imaging/balance', ({ source, store, traces, window }: BalanceTile) =>
  withHeap(() => {
    const block = readSource(source, traces);
    applyAgc(block, window / source.time.interval);
    writeStored(store, traces, block);
  }),
);

/** The source after automatic gain control over `window` seconds. Its statics are still applied as it is read. */
export async function balanced(job: Job, source: TraceSource, window: number): Promise<TraceSource> {
  const store = createStore(job, source.survey, source.traces, source.time);
  const tiles = spans(source.traces.length, TILE_SAMPLES / source.time.samples).map(({ first, count }) => ({
    source: { ...source, corrections: undefined },
    store,
    traces: source.traces.subarray(first, first + count),
    window,
  }));
  await job.each('Balancing traces', balanceTask, tiles);
  return { ...source, store };
}
