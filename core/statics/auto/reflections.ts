import type { Stage } from '../solution.ts';
import { LEAST_AGREEMENT } from '../trust.ts';

export const PILOT_STAGE = 'cmp pilot';
/** Reflections stack to over half of what planes correlate, however far their moveout is from hyperbolic. */
const LEAST_STACK = 0.25;

/** Whether local planes have lined up waves that a CMP stack does not see, and so are no reflections. */
export function stacksToNothing(stages: readonly Stage[]): boolean {
  const at = stages.findIndex(({ name }) => name === PILOT_STAGE);
  if (at < 1) return false;
  const [planes, pilot] = [stages[at - 1], stages[at]];
  return pilot.agreement < LEAST_AGREEMENT && pilot.correlation < LEAST_STACK * planes.correlation;
}
