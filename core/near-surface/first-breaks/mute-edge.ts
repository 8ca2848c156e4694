import { median } from '../../base/numbers.ts';
import { spreadOut } from '../../moveout/analysis-sites.ts';
import { SIDES, type Survey } from '../../survey/survey.ts';
import type { FirstBreaks } from './first-breaks.ts';
import { isMuted } from './raw.ts';

/** In m/s. Even loose dry soil carries P waves faster. */
export const SLOWEST_SOIL = 150;
const SAMPLED_PICKS = 10_000;
const NEAREST_SHARE = 0.02;

/**
 * Whether automatic picks lie on the edge of a mute. A model would fit that, and take the mute's velocity for the
 * rock's. But it starts late: at the nearest traces even a direct wave through the slowest soil would have come before.
 */
export function areOnMuteEdge(survey: Survey, { times, edited }: FirstBreaks): boolean {
  if (edited.includes(1) || !isMuted(survey)) return false;
  const { live, offset, stations } = survey;
  const [from, to] = SIDES.map(
    (side) =>
      (trace: number): number =>
        stations[side].z[stations[side].ofTrace[trace]],
  );
  // A charge may lie well under the nearest receiver.
  const distance = (trace: number): number => Math.hypot(offset[trace], from(trace) - to(trace));
  const picked = spreadOut(live, SAMPLED_PICKS).filter((trace) => Number.isFinite(times[trace]));
  const nearest = picked.sort((a, b) => offset[a] - offset[b]).slice(0, Math.ceil(NEAREST_SHARE * picked.length));
  return median(nearest.map((trace) => times[trace] - distance(trace) / SLOWEST_SOIL)) > 0;
}
