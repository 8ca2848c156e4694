import { median } from '../base/numbers.ts';
import { SIDES, type BySide } from '../survey/survey.ts';
import { STATION_FLAGS, type Stage, type StationTrust, type Verdict } from './solution.ts';

/** Passes over pure noise stay below this agreement of halves, even once the statics have been fitted to the noise. */
export const LEAST_AGREEMENT = 0.7;

export function judge(stages: readonly Stage[], trust: BySide<StationTrust>): Verdict {
  const agreement = stages.findLast((stage) => stage.kept)?.agreement ?? 0;
  if (agreement < LEAST_AGREEMENT) {
    return {
      supported: false,
      summary:
        `The data do not support a solution: independent halves of the stations' traces agree at only ` +
        `${agreement.toFixed(2)}. The statics are left as they were. Try a window, mute or band that holds reflections.`,
    };
  }
  const flags = SIDES.flatMap((side) => [...trust[side].flags]);
  const suspect = flags.filter((bits) => bits & ~STATION_FLAGS['low-fold']).length;
  const uncertainty = 1000 * median(SIDES.flatMap((side) => [...trust[side].uncertainty]));
  return {
    supported: true,
    summary:
      `The median uncertainty is ${Number(uncertainty.toPrecision(2))} ms, and ` +
      `${suspect === 0 ? 'none' : suspect} of the ${flags.length} stations ${suspect > 1 ? 'are' : 'is'} suspect.`,
  };
}
