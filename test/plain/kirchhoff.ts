import type { Summation } from '../../core/imaging/migration/kirchhoff.ts';
import { rowOf, type TraceBlock } from '../../core/kernels/block.ts';
import type { Hyperbolas } from '../../core/mapping/relation.ts';

/** The mean of a trace between two places, in samples, each sample filling the interval around it. */
function boxMean(trace: Float32Array, from: number, to: number) {
  let total = 0;
  for (let k = Math.max(0, Math.round(from)); k <= Math.min(trace.length - 1, Math.round(to)); k++) {
    total += trace[k] * (Math.min(to, k + 0.5) - Math.max(from, k - 0.5));
  }
  return total / (to - from);
}

/** Kirchhoff NMO and stack of one gather, sample by sample. */
export function plainKirchhoffStack(gather: TraceBlock, { times, velocities }: Hyperbolas, summation: Summation) {
  const { time, binSize, dipLimit, areal, traceSpacing, traceShare } = summation;
  const [last, full] = [1, 0.75].map((share) => Math.cos((share * dipLimit * Math.PI) / 180));
  return times.map((apex, k) => {
    let total = 0;
    for (let bin = 0; bin < gather.count && apex > 0; bin++) {
      const lateral = (2 * bin * binSize) / velocities[k];
      const arrival = Math.hypot(apex, lateral);
      const taper = Math.min(1, Math.max(0, (apex / arrival - last) / (full - last)));
      const width = Math.max(1, (2 * traceSpacing * lateral) / (velocities[k] * arrival * time.interval));
      const place = (arrival - time.start) / time.interval;
      const spreading = areal ? 2 / (Math.PI * velocities[k] ** 2) : Math.sqrt((2 * apex) / Math.PI) / velocities[k];
      total += (taper * spreading * boxMean(rowOf(gather, bin), place - width / 2, place + width / 2)) / arrival;
    }
    return traceShare * total;
  });
}
