import { defineTask, spans } from '../../base/job.ts';
import { clamp, dot, median } from '../../base/numbers.ts';
import { createRandom } from '../../base/random.ts';
import { rowOf } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import type { Survey } from '../../survey/survey.ts';
import { readBand, removeDrift, type PickingFilter } from './band.ts';
import { DRIFT, findOnsets } from './onsets.ts';

/** Four times the lag at which the samples' autocorrelation first crosses zero, in samples. */
function periodOf(samples: Float32Array): number {
  let before = dot(samples, samples);
  for (let lag = 1; lag < samples.length && before > 0; lag++) {
    const here = dot(samples.subarray(lag), samples);
    if (here <= 0) return 4 * (lag - here / (here - before));
    before = here;
  }
  return NaN;
}

const PROBE_TRACES = 300;

/** A few hundred live traces, from all over the survey. */
export function probeTraces({ live }: Survey): Int32Array {
  const random = createRandom(1);
  const shares = spans(live.length, live.length / PROBE_TRACES);
  return Int32Array.from(shares, ({ first, count }) => live[first + random.integer(count)]);
}

const PERIOD_ROUNDS = 3;
const LEAST_SAMPLES_PER_PERIOD = 4;

/** The period of the first arrivals, in seconds. It is found in turn with their onsets, from that of whole traces. */
export function firstArrivalPeriod(survey: Survey, filter: PickingFilter = {}): number {
  const traces = probeTraces(survey);
  const { interval, samples: length } = survey.time;
  const usual = (periods: number[]): number =>
    clamp(median(periods.filter(Number.isFinite)), LEAST_SAMPLES_PER_PERIOD * interval, (length * interval) / 4);
  let period = withHeap(() => {
    const block = readBand(survey, traces, survey.time, { ...filter, period: 0 });
    return usual(
      Array.from(traces, (_, row) => {
        removeDrift(rowOf(block, row), (8 * DRIFT) / length);
        return interval * periodOf(rowOf(block, row));
      }),
    );
  });
  for (let round = 0; round < PERIOD_ROUNDS; round++) {
    const periods: number[] = [];
    findOnsets({ survey, traces, band: { ...filter, period } }, (samples, onset, step) => {
      periods.push(step * periodOf(samples.subarray(onset, onset + Math.ceil((1.5 * period) / step))));
    });
    period = usual(periods);
  }
  return period;
}

export const periodTask = defineTask(
  'near-surface/period',
  ({ survey, filter }: { survey: Survey; filter: PickingFilter }) => firstArrivalPeriod(survey, filter),
);
