import { defineTask, spans, type Job } from '../base/job.ts';
import { withHeap } from '../kernels/heap.ts';
import { readSource, type TraceSource } from '../survey/traces/trace-source.ts';
import { createStore, writeStored, type TraceStore } from '../survey/traces/trace-store.ts';

const TILE_SAMPLES = 2 ** 21;

export const storeTask = defineTask(
  'processing/store',
  ({ source, store, traces }: { source: TraceSource; store: TraceStore; traces: Int32Array }) =>
    withHeap(() => writeStored(store, traces, readSource(source, traces))),
);

/** Runs the source's flow once, for a method that reads each trace many times. Statics are still applied on reading. */
export async function withStoredFlow(job: Job, source: TraceSource): Promise<TraceSource> {
  if (!source.processing) return source;
  const store = createStore(job, source.survey, source.traces, source.time);
  const tiles = spans(source.traces.length, TILE_SAMPLES / source.time.samples).map(({ first, count }) => ({
    source: { ...source, corrections: undefined },
    store,
    traces: source.traces.subarray(first, first + count),
  }));
  await job.each('Processing traces', storeTask, tiles);
  return { ...source, store };
}
