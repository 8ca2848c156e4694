import { runTask, type Job } from '../../base/job.ts';
import { copyCorrections, onDatum, partOf, withPart, type Corrections } from '../../survey/corrections.ts';
import type { OpenedSurvey } from '../../survey/opened-survey.ts';
import { bySide, SIDES, type Geometry } from '../../survey/survey.ts';
import { checkDatum, datumOf } from './datum.ts';
import { elevationStaticsTask } from './elevation-statics.ts';
import { alreadyHeld } from './overlap.ts';
import type { ElevationParameters } from './parameters.ts';

/** A table may say what datum its statics are to, and not which part of them takes the stations there. */
function withDatumPart(geometry: Geometry, corrections: Corrections, velocity: number): Corrections {
  const { datum, parts } = corrections;
  if (!datum || parts?.datum) return corrections;
  const part = bySide((side) =>
    datum[side].map((elevation, k) => (elevation - geometry.stations[side].z[k]) / velocity || 0),
  );
  const field = parts?.field && bySide((side) => parts.field![side].map((value, k) => value - part[side][k]));
  return {
    ...corrections,
    parts: { ...parts, datum: part, ...(field && { field }) },
    level: { replacementVelocity: velocity },
  };
}

/**
 * Corrections whose datum part is made anew from the recorded elevations. What their other parts hold of the hills is
 * taken out of the residual, so that it counts once. Upholes are passed over where a refraction part has the weathering.
 */
export async function withDatumStatics(
  job: Job,
  { survey: recorded, details }: Pick<OpenedSurvey, 'survey' | 'details'>,
  start: Corrections,
  parameters: ElevationParameters & { readonly replacementVelocity: number },
): Promise<Corrections> {
  const { replacementVelocity } = parameters;
  // Corrected records stand on their datum already, with no weathering under it.
  const survey = onDatum(recorded);
  const before = withDatumPart(survey, start, replacementVelocity);
  const { elevations, derived } = datumOf(survey, details, parameters);
  if (derived.datum !== undefined) checkDatum(survey, derived.datum, replacementVelocity);
  const statics = await runTask(job, 'Finding elevation statics', elevationStaticsTask, {
    geometry: survey,
    datum: elevations,
    velocity: replacementVelocity,
    upholes: parameters.upholes && !recorded.appliedDatum && !before.parts?.refraction ? details.source : undefined,
  });
  const level = { elevation: derived.datum, smoothing: derived.smoothing, replacementVelocity };
  const after = copyCorrections({ ...withPart(before, 'datum', statics), datum: elevations, level });

  // Only the ground's share of the change can have been taken up: the datum itself is not in the records.
  const groundShare = (corrections: Corrections): Corrections['statics'] => {
    const [part, velocity] = [partOf(corrections, 'datum'), corrections.level?.replacementVelocity ?? Infinity];
    return bySide((side) => part[side].map((value, k) => value - (corrections.datum?.[side][k] || 0) / velocity));
  };
  const [was, is] = [groundShare(before), groundShare(after)];
  const [residual, field] = [partOf(before, 'residual'), partOf(before, 'field')];
  const held = alreadyHeld(
    survey,
    bySide((side) => is[side].map((value, k) => value - was[side][k])),
    bySide((side) => residual[side].map((value, k) => value + field[side][k])),
  );
  for (const side of SIDES) held[side].forEach((value, k) => (after.statics[side][k] -= value));
  return after;
}
