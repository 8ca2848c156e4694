import { rowOf } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import type { Survey } from '../../survey/survey.ts';
import { readBand } from './band.ts';
import type { Snap } from './own-lobe.ts';
import { FAINTEST_LOBE, lobesOf, PER_PERIOD, STACK_HALF } from './wavelets.ts';

/** The onset, peak or trough of a trace that is nearest to a time, or that time if none is within half a period. */
export function snapToTrace(survey: Survey, trace: number, time: number, period: number, snap: Snap): number {
  const interval = period / PER_PERIOD;
  const axis = { start: time - STACK_HALF * interval, interval, samples: 2 * STACK_HALF + 1 };
  const samples = withHeap(() => Float64Array.from(rowOf(readBand(survey, Int32Array.of(trace), axis, { period }), 0)));
  const lags = lobesOf(samples, FAINTEST_LOBE)
    .filter(({ height }) => snap === 'onset' || height > 0 === (snap === 'peak'))
    .map(({ onset, top }) => (snap === 'onset' ? onset : top) - STACK_HALF)
    .filter((lag) => Math.abs(lag) <= PER_PERIOD / 2)
    .sort((a, b) => Math.abs(a) - Math.abs(b));
  return time + (lags[0] ?? 0) * interval;
}
