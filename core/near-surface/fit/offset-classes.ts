import { quantile } from '../../base/numbers.ts';
import type { Geometry } from '../../survey/survey.ts';

const USUAL_CLASSES = 14;
const WIDEST_RATIO = 1.5;
const LEAST_TRACES = 16;

/**
 * The middles of classes of offset, in metres and rising. They are narrow at short offsets, where the first arrival
 * changes fastest, and each holds enough traces to stack.
 */
export function offsetClasses({ offset }: Geometry, traces: Int32Array): number[] {
  const sorted = Float64Array.from(traces, (trace) => offset[trace]).sort();
  const width = Math.sqrt(sorted.at(-1)!) / USUAL_CLASSES;
  const middles: number[] = [];
  for (let first = 0, end = 0; first < sorted.length; first = end) {
    const usual = Math.min((Math.sqrt(sorted[first]) + width) ** 2, WIDEST_RATIO * sorted[first] + width ** 2);
    const edge = Math.max(usual, sorted[first + LEAST_TRACES] ?? Infinity);
    while (end < sorted.length && sorted[end] <= edge) end++;
    if (sorted.length - end < LEAST_TRACES) end = sorted.length;
    middles.push(quantile(sorted.subarray(first, end), 0.5));
  }
  return middles;
}

/** Where an offset lies among the classes: 2.25 is a quarter of the way from the third to the fourth. */
export function classPlace(middles: readonly number[], offset: number): number {
  if (middles.length === 1) return 0;
  let below = 0;
  while (below < middles.length - 2 && middles[below + 1] <= offset) below++;
  return below + (offset - middles[below]) / (middles[below + 1] - middles[below]);
}

export function classOf(middles: readonly number[], offset: number): number {
  return Math.max(0, Math.min(middles.length - 1, Math.round(classPlace(middles, offset))));
}
