import { sharedFilter } from '../../base/arrays.ts';
import { defineTask } from '../../base/job.ts';
import { rowOf } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import { readTraces } from '../../survey/traces/read-traces.ts';
import type { Survey } from '../../survey/survey.ts';
import { fittingSample } from '../fit/sample.ts';
import { meanCurve, whyNotFirstArrivals } from '../refraction/branches.ts';
import type { FirstBreaks } from './first-breaks.ts';
import { findOnsets } from './onsets.ts';
import { firstArrivalPeriod, probeTraces } from './period.ts';

/** The quality of an onset whose energy rises some thirtyfold. */
const CLEAR_ONSET = 0.6;
/** At the source, first breaks come within this share of the time that they take to the far traces. */
const LATEST_START = 0.35;

/** Raw traces begin with noise, and muted ones with zeros. */
export function isMuted(survey: Survey): boolean {
  const traces = probeTraces(survey);
  const muted = withHeap(() => {
    const block = readTraces(survey, traces);
    return traces.filter((_, row) =>
      rowOf(block, row)
        .subarray(0, 4)
        .every((value) => value === 0),
    ).length;
  });
  return 2 * muted > traces.length;
}

/** Why picks may be of something other than first breaks. */
export function doubtAboutPicks(survey: Survey, { times }: FirstBreaks): string | undefined {
  const picked = sharedFilter(survey.live, (trace) => Number.isFinite(times[trace]));
  if (2 * picked.length < survey.live.length) return 'most traces have none';
  const traces = fittingSample(survey, picked);
  const at = (values: Float32Array): Float32Array => Float32Array.from(traces, (trace) => values[trace]);
  const muted = isMuted(survey) ? 'the traces begin with zeros, so they may be of a mute' : undefined;
  return whyNotFirstArrivals(meanCurve(at(survey.offset), at(times))) ?? muted;
}

/** Whether a few hundred traces begin with noise and then first breaks, as records from the field do. */
export const looksRawTask = defineTask('near-surface/looks raw', (survey: Survey): boolean => {
  const traces = probeTraces(survey);
  if (isMuted(survey)) return false;
  const { times, quality } = findOnsets({ survey, traces, band: { period: firstArrivalPeriod(survey) } });
  const clear = Array.from(traces.keys()).filter((k) => quality[k] > CLEAR_ONSET);
  if (3 * clear.length < traces.length) return false;
  const curve = meanCurve(
    clear.map((k) => survey.offset[traces[k]]),
    clear.map((k) => times[k]),
  );
  return curve.length > 1 && curve[0].time < LATEST_START * curve.at(-1)!.time;
});
