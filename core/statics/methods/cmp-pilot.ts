import { clamp, mean } from '../../base/numbers.ts';
import { longestOffset } from '../../mapping/plan.ts';
import { DEFAULT_STRETCH } from '../../moveout/surface.ts';
import { foldsOf } from '../../survey/gathers.ts';
import { is3d, type Geometry } from '../../survey/survey.ts';
import type { PassInput, PlannedPass, ReferenceMethod } from './method.ts';
import { planCmpPilot } from '../references/cmp-pilot.ts';
import type { StaticsSettings } from '../settings/fields.ts';
import { gammaOf, passVelocities } from './mapping-velocity.ts';

/** Traces that a pilot should average. With fewer, neighbouring shots can pull each other a cycle out. */
const WANTED_TRACES = 24;
const MOST_MIX = 3;
/** Cycles of the first band's high cut in the largest shift. */
const FIRST_BAND_CYCLES = 1.4;

/** A triangular mix of m bins each way has the weight of m + 1 bins, along each axis of the grid. */
export function mixFor(geometry: Geometry, traces = geometry.live): number {
  const fold = mean(foldsOf(geometry.bins, traces));
  return clamp(Math.ceil((WANTED_TRACES / fold) ** (is3d(geometry) ? 0.5 : 1)) - 1, 1, MOST_MIX);
}

function pilotDefaults(
  { firstHighCut, highCut, maxShift }: StaticsSettings,
  survey: Geometry,
): Partial<StaticsSettings> {
  // A stack averages out the other stations' statics, so it can start above the lowest band, which is often ground
  // roll.
  const first = Math.min(highCut, Math.max(firstHighCut, (1000 * FIRST_BAND_CYCLES) / maxShift));
  return { stretchMute: 100 * DEFAULT_STRETCH, pilotMix: mixFor(survey), firstHighCut: Number(first.toPrecision(3)) };
}

/** A stack averages the statics of the stations within half the longest offset each way. */
export function stackReach(_: StaticsSettings, survey: Geometry): number {
  return 1.5 * longestOffset(survey, survey.live);
}

/** CMP pilots with the user's velocities, or else with velocities picked for this pass (Li 1999, 2.5.3). */
export async function planPilotPass(input: PassInput): Promise<PlannedPass> {
  const { source, settings } = input;
  const { stretchMute, pilotMix } = settings;
  const { stacking } = await passVelocities(input);
  const options = {
    mix: pilotMix,
    stretch: stretchMute && stretchMute / 100,
    gamma: gammaOf(settings),
    unseen: input.unseen,
  };
  return { plan: planCmpPilot(source, stacking, options), velocity: stacking };
}

/** Stack-power maximisation (Ronen and Claerbout): each station's super-trace against the stack without it. */
export const stackPowerMethod: ReferenceMethod = {
  label: 'Stack power',
  hint: 'Makes the CMP stack as strong as it can be.',
  defaults: (general, survey) => ({ ...pilotDefaults(general, survey), decomposition: 'super-trace', passes: 16 }),
  reach: stackReach,
  createPlanner: () => planPilotPass,
};

export const PICKS_WITH_MOVEOUT = { decomposition: 'picks', terms: 4, sweeps: 30, damping: 1 } as const;

/** Correlation statics: a pick from every trace, fitted with source, receiver, structure and residual moveout terms. */
export const correlationMethod: ReferenceMethod = {
  label: 'CMP pilot',
  hint: 'Fits picks, with structure and moveout terms.',
  defaults: (general, survey) => ({ ...pilotDefaults(general, survey), ...PICKS_WITH_MOVEOUT }),
  // The fit finds every wavelength at once.
  reach: (_, { bins }) => 4 * Math.max(bins.columns, bins.rows) * bins.columnSpacing,
  createPlanner: () => planPilotPass,
};
