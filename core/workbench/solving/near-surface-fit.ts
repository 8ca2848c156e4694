// A fit of the near surface, as a step that depends on nothing but its inputs.
import { sharedCopy, sharedFilter } from '../../base/arrays.ts';
import type { Job } from '../../base/job.ts';
import { parseParameters } from '../../base/parameters.ts';
import { checksumOf, type FirstBreaks } from '../../near-surface/first-breaks/first-breaks.ts';
import type { NearSurfaceOrder } from '../../near-surface/near-surface.ts';
import { nearSurfaceParameters } from '../../near-surface/parameters.ts';
import { checksum, polarityInputs, surveyInputs, type Inputs } from '../../project/inputs.ts';
import type { NewIteration } from '../../project/iterations.ts';
import { verdictFrom } from '../../statics/verdict/whole-verdict.ts';
import { appliedByStation } from '../../survey/import/applied-by-station.ts';
import { tracePolarity, traceStatic, withPart, type Corrections } from '../../survey/corrections.ts';
import { bySide } from '../../survey/survey.ts';
import { checkGround } from '../../statics/verdict/near-surface-verdict.ts';
import { nearSurfaceIteration } from './near-surface.ts';

type Values = Readonly<Record<string, unknown>>;
type Fit = Omit<NewIteration, 'parent'>;
export type FitOrder = Omit<NearSurfaceOrder, 'parameters'> & { readonly start: Corrections };

export function fitInputs({ opened, picks, start }: FitOrder, given: Values): Inputs {
  return {
    ...surveyInputs(opened),
    picks: checksumOf(picks),
    weights: checksum([picks.quality, picks.period, picks.zeroPhase]),
    exclusions: polarityInputs(start).exclusions,
    start: checksum([start.parts?.field, start.level]),
    parameters: checksum(parseParameters(nearSurfaceParameters, given)),
  };
}

/** For records that have had statics: fits them as they were in the field, and takes those statics back. */
async function fitBeforeStatics(job: Job, order: FitOrder, given: Values): Promise<Fit> {
  const { opened, picks } = order;
  const applied = appliedByStation(opened);
  const shifted = (times: Float32Array, sign: number): Float32Array =>
    sharedCopy(
      Float32Array,
      times.map((time, trace) => time + sign * traceStatic(opened.survey, applied, trace)),
    );
  const raw = { ...opened, appliedStatics: undefined, survey: { ...opened.survey, appliedDatum: undefined } };
  const fit = await nearSurfaceIteration(
    job,
    { ...order, opened: raw, picks: { ...picks, times: shifted(picks.times, -1) } },
    given,
  );
  const { corrections, nearSurface, steps } = fit;
  if (!nearSurface) return nearSurfaceIteration(job.part(1, 1), order, given);
  const takenBack = bySide((side) => applied.statics[side].map((value) => -value));
  const said = 'The field part takes back the statics that the records have had.';
  return {
    ...fit,
    corrections: withPart(corrections, 'field', takenBack),
    nearSurface: { ...nearSurface, modelled: shifted(nearSurface.modelled, 1) },
    steps: steps!.map((step) => (step.name === 'refraction' ? { ...step, note: `${step.note} ${said}` } : step)),
  };
}

function withoutExcluded({ opened: { survey }, picks, start }: FitOrder): FirstBreaks {
  const excluded = sharedFilter(survey.live, (trace) => tracePolarity(survey, start, trace) === 0);
  if (excluded.length === 0) return picks;
  const [times, quality] = [picks.times, picks.quality].map((values) => sharedCopy(Float32Array, values));
  for (const trace of excluded) [times[trace], quality[trace]] = [NaN, 0];
  return { ...picks, times, quality };
}

/** Datum, refraction and timing statics, with their inputs and their verdict. */
export async function fitNearSurface(job: Job, order: FitOrder, given: Values): Promise<Fit> {
  const { opened } = order;
  const [inputs, picks] = [fitInputs(order, given), withoutExcluded(order)];
  const fitOf = given.refraction === true && opened.appliedStatics ? fitBeforeStatics : nearSurfaceIteration;
  const fit = await fitOf(job, { ...order, picks }, given);
  return {
    ...fit,
    inputs,
    nearSurface: fit.nearSurface && { ...fit.nearSurface, picksChecksum: inputs.picks },
    verdict: verdictFrom(checkGround(opened, picks, fit), { supported: true }),
  };
}
