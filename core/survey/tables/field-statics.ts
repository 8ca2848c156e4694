import { InputError } from '../../base/errors.ts';
import { findApplied } from '../export/applied-statics.ts';
import { copyCorrections, noCorrections, type Corrections } from '../corrections.ts';
import type { OpenedSurvey } from '../opened-survey.ts';
import { bySide, SIDES } from '../survey.ts';
import { doubtsAbout } from './check-statics.ts';

const IN_HEADERS = 'the trace headers (bytes 99-102)';
const PLACES = { headers: IN_HEADERS, layout: IN_HEADERS, sps: 'the SPS files', table: 'the station table' };

/** A copy in which the whole of each static is its field part. */
export function asFieldStatics(corrections: Corrections): Corrections {
  return copyCorrections({ ...corrections, parts: { field: corrections.statics } });
}

function fieldStaticsOf(opened: OpenedSurvey): { place: string; corrections?: Corrections; isApplied?: boolean } {
  const { survey, details, geometryFrom, fieldStaticsFrom = geometryFrom, headerStatics } = opened;
  const place = PLACES[fieldStaticsFrom];
  if (!SIDES.some((side) => details[side].fieldStatic.some(Boolean))) return { place };
  const corrections = asFieldStatics({
    ...noCorrections(survey),
    statics: bySide((side) => details[side].fieldStatic),
  });
  const isApplied =
    fieldStaticsFrom === 'headers' ? headerStatics === 'applied' : findApplied(opened, corrections)?.isCertain;
  return { place, corrections, isApplied };
}

/**
 * The statics that came with the geometry (SPS, station table or headers), as corrections to start from. If the samples
 * already have them, the corrections are zero and `note` says so.
 */
export function fieldCorrections(opened: OpenedSurvey): { corrections: Corrections; note?: string } {
  const { place, corrections, isApplied } = fieldStaticsOf(opened);
  const zero = noCorrections(opened.survey);
  if (!corrections) return { corrections: zero, note: `There are no field statics in ${place}, so the start is zero.` };
  if (opened.headerStatics === 'mixed') {
    throw new InputError(
      'Field statics are already applied to some traces of this survey but not to others. Bring its files to one ' +
        'state, or give --header-statics if bytes 103-104 are wrong.',
    );
  }
  if (isApplied) {
    const note = `The field statics in ${place} are already applied to the samples, so they are not applied again.`;
    return { corrections: zero, note };
  }
  const doubts = doubtsAbout(corrections.statics, opened).map((doubt) => `The geometry ${doubt}`);
  return { corrections, ...(doubts.length > 0 && { note: doubts.join(' ') }) };
}

/** For a command that does not use the field statics: a warning, if there are some that are still to be applied. */
export function leftOutFieldStatics(opened: OpenedSurvey): string | undefined {
  const { place, corrections, isApplied } = fieldStaticsOf(opened);
  if (!corrections || isApplied) return undefined;
  return `The statics in ${place} are not in the samples, and are left out here. To use them, give --field-statics.`;
}
