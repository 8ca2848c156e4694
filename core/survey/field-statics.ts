import { InputError } from '../base/errors.ts';
import { copyCorrections, noCorrections, traceStatic, type Corrections } from './corrections.ts';
import type { OpenedSurvey } from './opened-survey.ts';
import { SIDES } from './survey.ts';
import { doubtsAbout } from './tables/check-statics.ts';

/** A copy in which the whole of each static is its field part. */
export function asFieldStatics(corrections: Corrections): Corrections {
  return copyCorrections({ ...corrections, parts: { field: corrections.statics } });
}

/** Whether the corrections account for most of what the headers say has been applied (bytes 103-104). */
function isAlreadyApplied({ survey, appliedStatics }: OpenedSurvey, corrections: Corrections): boolean {
  if (!appliedStatics) return false;
  let applied = 0;
  let unexplained = 0;
  for (const trace of survey.live) {
    // Where only some traces have been shifted, it is they that must not be shifted again.
    if (appliedStatics[trace] === 0) continue;
    applied += appliedStatics[trace] ** 2;
    unexplained += (appliedStatics[trace] - traceStatic(survey, corrections, trace)) ** 2;
  }
  return unexplained < 0.25 * applied;
}

/** `name` says where the corrections came from, such as a table's path. */
export function refuseIfApplied(opened: OpenedSurvey, corrections: Corrections, name: string): void {
  if (!isAlreadyApplied(opened, corrections)) return;
  throw new InputError(
    `The statics in ${name} are already applied to this survey: they match the total in trace header bytes 103-104. ` +
      'Use the uncorrected file, or give --header-statics pending if the headers are wrong.',
  );
}

/**
 * The statics that came with the geometry (SPS, station table or headers), as corrections to start from. If the samples
 * already have them, the corrections are zero and `note` says so.
 */
export function fieldCorrections(opened: OpenedSurvey): { corrections: Corrections; note?: string } {
  const { survey, details, geometryFrom, headerStatics } = opened;
  const place = { headers: 'the trace headers (bytes 99-102)', sps: 'the SPS files', table: 'the station table' }[
    geometryFrom
  ];
  const corrections = noCorrections(survey);
  if (SIDES.every((side) => details[side].fieldStatic.every((value) => value === 0))) {
    return { corrections, note: `There are no field statics in ${place}, so the start is zero.` };
  }
  if (headerStatics === 'mixed') {
    throw new InputError(
      'Field statics are already applied to some traces of this survey but not to others. Bring its files to one ' +
        'state, or give --header-statics if bytes 103-104 are wrong.',
    );
  }
  for (const side of SIDES) corrections.statics[side].set(details[side].fieldStatic);
  if (geometryFrom === 'headers' ? headerStatics !== 'applied' : !isAlreadyApplied(opened, corrections))
    return {
      corrections: asFieldStatics(corrections),
      note:
        doubtsAbout(corrections.statics, opened)
          .map((doubt) => `The geometry ${doubt}`)
          .join(' ') || undefined,
    };
  return {
    corrections: noCorrections(survey),
    note: `The field statics in ${place} are already applied to the samples, so they are not applied again.`,
  };
}
