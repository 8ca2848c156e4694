import { indexRange, sharedArray, sharedCopy } from '../../base/arrays.ts';
import { defineTask, spans, type Job } from '../../base/job.ts';
import { writeOutput } from '../../base/output-file.ts';
import type { SegyTarget } from '../../formats/segy/write.ts';
import { packBlock, rowOf } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import { createSurveyCopy, writeWithHeaders } from '../../survey/export/copy-headers.ts';
import { readSource, type TraceSource } from '../../survey/traces/trace-source.ts';
import { createStore, readStored, writeStored, type TraceStore } from '../../survey/traces/trace-store.ts';
import { buildTile, type ReferencePlan, type TileOrder } from './reference.ts';

const SAMPLES_PER_TASK = 2 ** 20;

/** A tile's references, by trace. A trace that is handed over more than once gets their sum. */
export const referenceTask = defineTask('statics/reference', (order: TileOrder & { wanted: Uint8Array }) => {
  const references = new Map<number, Float32Array>();
  buildTile(order, (traces, _, reference) => {
    traces.forEach((trace, row) => {
      if (!order.wanted[trace]) return;
      const earlier = references.get(trace);
      references.set(
        trace,
        Float32Array.from(rowOf(reference, row), (value, k) => value + (earlier?.[k] ?? 0)),
      );
    });
  });
  return references;
});

function addToStore(store: TraceStore, references: Map<number, Float32Array>): void {
  references.forEach((samples, trace) =>
    withHeap(() => {
      const block = readStored(store, Int32Array.of(trace));
      samples.forEach((value, k) => (block.data[k] += value));
      writeStored(store, Int32Array.of(trace), block);
    }),
  );
}

/** Builds the references of some traces and keeps them, to be read like any other traces. */
export async function collectReference(job: Job, plan: ReferencePlan, traces: Int32Array): Promise<TraceSource> {
  const { source, recordedBuilder: builder = plan.builder } = plan;
  const { survey, time } = source;
  const wanted = sharedArray(Uint8Array, survey.traceCount);
  for (const trace of traces) wanted[trace] = 1;
  const held = sharedCopy(
    Int32Array,
    survey.live.filter((trace) => wanted[trace]),
  );
  const store = createStore(job, survey, held, time);
  const tiles = plan.tiles.filter((tile) => tile.traces.some((trace) => wanted[trace]));
  const orders = tiles.map((tile) => ({ builder, source, tile, wanted }));
  await job.each('Making reference traces', referenceTask, orders, (references) => addToStore(store, references));
  return { survey, store, traces: held, time };
}

export const readTask = defineTask('statics/read', ({ source, traces }: { source: TraceSource; traces: Int32Array }) =>
  withHeap(() => packBlock(readSource(source, traces))),
);

interface WriteOrder {
  readonly source: TraceSource;
  readonly target: SegyTarget;
  readonly first: number;
  readonly count: number;
}

export const writeTask = defineTask('statics/write-reference', ({ source, target, first, count }: WriteOrder): void =>
  withHeap(() => writeWithHeaders(target, source.survey, first, readSource(source, indexRange(first, count)))),
);

/**
 * Writes reference traces as SEG-Y, in the survey's order and with its headers (Li 1999, appendix B, second module).
 */
export async function writeReference(
  job: Job,
  source: TraceSource,
  path: string,
  inputs: readonly string[],
): Promise<void> {
  await writeOutput(path, inputs, (partial) => {
    const target = createSurveyCopy(partial, source.survey);
    const parts = spans(source.survey.traceCount, SAMPLES_PER_TASK / source.time.samples);
    return job.each(
      'Writing reference traces',
      writeTask,
      parts.map((part) => ({ source, target, ...part })),
    );
  });
}
