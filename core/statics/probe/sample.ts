import { sharedFilter } from '../../base/arrays.ts';
import { spans } from '../../base/job.ts';
import type { TraceBlock } from '../../kernels/block.ts';
import { binGathers, binsOf, patchAround, supergather } from '../../moveout/bin-gathers.ts';
import { readSource, type TraceSource } from '../../survey/traces/trace-source.ts';

const TRACES_PER_BATCH = 32;
/** Bins each way that are searched for a twin. */
const TWIN_REACH = 1;

/**
 * For each chosen trace, one that should hold the same reflections and other noise: the nearest in midpoint and offset
 * that shares neither of its stations. It is -1 where there is none.
 */
export function findTwins({ survey, traces }: TraceSource, chosen: Int32Array): Int32Array {
  const { bins, offset } = survey;
  const [sourceOf, receiverOf] = [survey.stations.source.ofTrace, survey.stations.receiver.ofTrace];
  const isNear = new Uint8Array(bins.x.length);
  for (const trace of chosen)
    for (const bin of binsOf(patchAround(bins.ofTrace[trace], TWIN_REACH, bins), bins)) isNear[bin] = 1;
  const gathers = binGathers(
    survey,
    sharedFilter(traces, (trace) => isNear[bins.ofTrace[trace]] > 0),
  );
  return chosen.map((trace) => {
    const bin = bins.ofTrace[trace];
    let twin = -1;
    let least = Infinity;
    supergather(gathers, bin, TWIN_REACH, bins).forEach((other) => {
      if (sourceOf[other] === sourceOf[trace] || receiverOf[other] === receiverOf[trace]) return;
      const distance = Math.abs(offset[other] - offset[trace]) + (bins.ofTrace[other] === bin ? 0 : bins.columnSpacing);
      // Ties go by place too.
      if ((distance - least || sourceOf[other] - sourceOf[twin] || receiverOf[other] - receiverOf[twin]) > 0) return;
      twin = other;
      least = distance;
    });
    return twin;
  });
}

export type Reader = (traces: Int32Array) => TraceBlock[];

/** Reads traces in batches that are small enough to work on. Call it inside `withHeap`. */
export function readBatches(source: TraceSource, traces: Int32Array): TraceBlock[] {
  return spans(traces.length, TRACES_PER_BATCH).map(({ first, count }) =>
    readSource(source, traces.subarray(first, first + count)),
  );
}
