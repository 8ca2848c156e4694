import { basename } from 'node:path';
import { PRODUCT_VERSION } from '../../base/product.ts';
import { readFileHeaders } from '../../formats/segy/inspect-headers.ts';
import { RECEIVER_POINT } from '../../formats/segy/trace-fields.ts';
import { FREE_CARDS } from '../../formats/segy/text-header.ts';
import { byteRange } from '../../formats/segy/words.ts';
import { UNIT_NAMES } from '../../formats/text/units.ts';
import { flowNotes } from '../../processing/describe.ts';
import { stepOf } from './applied-statics.ts';
import { partsIn } from '../corrections.ts';
import type { ExportPlan } from './task.ts';
import { historyCards, joinText, oneCard, OPENING, splitText } from './history.ts';
import type { OpenedSurvey } from '../opened-survey.ts';
import { overridesToRecord } from '../import/overrides.ts';
import { levelNotes } from '../tables/level-notes.ts';

const ORIGINS = { headers: 'the trace headers', sps: 'SPS', table: 'a station table', layout: 'the layout given' };

/** The text header of an export: what was done, what the words hold, and what the input's own header said. */
export function exportText(opened: OpenedSurvey, plan: ExportPlan, from: string): string[] {
  const { survey, history, unit, projection, geometryFrom } = opened;
  const { corrections, geometry, staticWords } = plan;
  const [isShifted, name] = [plan.samples === 'shift', basename(from)];
  const pointByte = geometry?.points.receiver && { receiverPointByte: RECEIVER_POINT.byte };
  const earlier = history?.steps ?? [];
  const own = [
    `${OPENING} ${PRODUCT_VERSION}: ${basename(survey.files[0].path)}${survey.files.length > 1 ? ' and others' : ''}`,
    isShifted
      ? 'Statics are applied to the samples.'
      : `Statics not applied (${partsIn(corrections).join(' ')}): ${name}`,
    'A static is in ms added to times, under the time scalar in bytes 215-216.',
    `Geometry from ${ORIGINS[geometryFrom]}, in ${UNIT_NAMES[unit]}${projection ? `, ${projection}` : ''}.`,
    ...levelNotes(isShifted ? (corrections.level ?? history?.level) : (history?.level ?? corrections.level), unit),
    ...(survey.files[0].kind === 'su' ? ['Bytes 181-240 are those of Seismic Unix.'] : []),
    ...(pointByte ? [`Bytes ${byteRange(RECEIVER_POINT)}: receiver station.`] : []),
    ...staticWords.map(({ field }) => `Bytes ${byteRange(field)}: ${field.label} static, ${field.type}.`),
  ].map(oneCard);
  const recorded = historyCards({
    steps: isShifted ? [...earlier, stepOf(survey, corrections, name)] : earlier,
    hasPendingWords: !isShifted,
    isOnDatum: Boolean((isShifted && corrections.datum) || history?.isOnDatum),
    ...overridesToRecord({ ...opened.overrides, ...pointByte }, history),
  });
  const flow = plan.processing ? flowNotes(plan.processing).flatMap((line) => line.match(/.{1,76}(?= |$)/g)!) : [];
  return joinText(
    [...own, ...recorded, ...flow],
    splitText(readFileHeaders(survey.files[0]).text).inherited,
    FREE_CARDS,
  );
}
