import { sharedArray } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { spans } from '../../base/job.ts';
import { SIDES, type Survey } from '../../survey/survey.ts';
import { readSource, surveySource, type TraceSource } from '../../survey/traces/trace-source.ts';
import { conditionTraces } from '../engine/conditioning.ts';
import type { PassPlanner } from '../methods/method.ts';
import { defineReference, planReference, type ReferenceTile } from './reference.ts';
import type { Probe } from '../probe/probe.ts';
import { withinOffsets } from '../settings/zone.ts';

interface ExternalTile extends ReferenceTile {
  readonly reference: TraceSource;
  /** Each trace's partner in the reference survey. */
  readonly partner: Int32Array;
}

const SAMPLES_PER_TILE = 2 ** 19;

/** Reference traces from another file of the same geometry (Li 1999, appendix B, third module). */
export const externalReference = defineReference<ExternalTile>({
  name: 'external',
  build(source, { traces, reference, partner }, emit) {
    const partners = traces.map((trace) => partner[trace]);
    emit(traces, readSource(source, traces), readSource(reference, partners));
  },
});

/** Pairs traces by their stations, so the two files may differ in order. Unpaired traces get -1. */
function pairTraces(survey: Survey, reference: Survey): Int32Array {
  const tolerance = survey.bins.columnSpacing / 4;
  for (const side of SIDES) {
    const [ours, theirs] = [survey.stations[side], reference.stations[side]];
    const moved = ours.x.some((x, k) => !(Math.hypot(x - theirs.x[k], ours.y[k] - theirs.y[k]) <= tolerance));
    if (moved || ours.count !== theirs.count) {
      throw new InputError(
        `The ${theirs.count} ${side}s of ${reference.files[0].path} are not the ${ours.count} of ` +
          `${survey.files[0].path}. A reference must have the survey's geometry.`,
      );
    }
  }
  const keyOf = ({ stations: { source, receiver } }: Survey, trace: number): number =>
    source.ofTrace[trace] * receiver.count + receiver.ofTrace[trace];
  const byKey = (of: Survey): Int32Array => of.live.toSorted((a, b) => keyOf(of, a) - keyOf(of, b));
  const theirs = byKey(reference);
  const partner = sharedArray(Int32Array, survey.traceCount).fill(-1);
  let next = 0;
  for (const trace of byKey(survey)) {
    const key = keyOf(survey, trace);
    while (next < theirs.length && keyOf(reference, theirs[next]) < key) next++;
    if (next < theirs.length && keyOf(reference, theirs[next]) === key) partner[trace] = theirs[next++];
  }
  return partner;
}

/** Plans passes against a reference survey, which is conditioned as the data are. */
export function externalPlanner(survey: Survey, referenceSurvey: Survey, probe: Probe): PassPlanner {
  const partner = pairTraces(survey, referenceSurvey);
  let conditioned: TraceSource | undefined;
  return async ({ job, source, settings }) => {
    conditioned ??= await conditionTraces(job, withinOffsets(surveySource(referenceSurvey), settings), settings, probe);
    const reference = { ...conditioned, time: source.time, highCut: source.highCut };
    const paired = source.traces.filter((trace) => partner[trace] >= 0);
    const tiles = spans(paired.length, SAMPLES_PER_TILE / source.time.samples).map(({ first, count }) => ({
      traces: paired.slice(first, first + count),
      reference,
      partner,
    }));
    return { plan: planReference(externalReference, source, tiles) };
  };
}
