// Statics that are well formed, and unlikely to be what was meant.
import { extent, median, quantile } from '../../base/numbers.ts';
import { numbered, roughly } from '../../base/wording.ts';
import type { OpenedSurvey } from '../opened-survey.ts';
import { SIDES, type BySide } from '../survey.ts';

/** A static stands out if it is this many seconds, and this many times the usual spread, from the middle one. */
const OUTLYING = { seconds: 0.1, spreads: 8 };
/** Seconds. Statics that are all smaller were meant as seconds and titled as ms. */
const NEGLIGIBLE = 1e-4;

/** Each remark is to follow the name of what gave the statics. */
export function doubtsAbout(
  statics: BySide<Float64Array>,
  { survey, details }: Pick<OpenedSurvey, 'survey' | 'details'>,
): string[] {
  const largest = Math.max(...SIDES.map((side) => extent(statics[side].map(Math.abs))[1]));
  const { samples, interval } = survey.time;
  if (largest > samples * interval)
    return [`has statics of up to ${roughly(1000 * largest)} ms, longer than the traces. Check their unit.`];
  if (largest > 0 && largest < Math.min(NEGLIGIBLE, interval / 10))
    return [`has no static over ${roughly(1000 * largest)} ms. If they are in seconds, title the column static_s.`];
  return SIDES.flatMap((side) => {
    const given = statics[side].filter(Boolean);
    const middle = median(given);
    const spread = quantile(
      given.map((value) => Math.abs(value - middle)),
      0.75,
    );
    const bound = Math.max(OUTLYING.seconds, OUTLYING.spreads * spread);
    const ids = details[side].ids.filter((_, k) => statics[side][k] && Math.abs(statics[side][k] - middle) > bound);
    if (ids.length === 0) return [];
    return `puts the static of ${numbered(side, ids)} over ${roughly(1000 * bound)} ms from the others. It is used; check it.`;
  });
}
