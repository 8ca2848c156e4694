import { DEFAULT_STRETCH } from '../../moveout/surface.ts';
import type { PassInput, PlannedPass, ReferenceMethod } from '../method.ts';
import { planCmpPilot } from '../references/cmp-pilot.ts';
import { gammaOf, passVelocities } from './mapping-velocity.ts';

const DEFAULTS = { stretchMute: 100 * DEFAULT_STRETCH, pilotMix: 1 };

/** CMP pilots with the user's velocities, or else with velocities picked for this pass (Li 1999, 2.5.3). */
export async function planPilotPass(input: PassInput): Promise<PlannedPass> {
  const { source, settings } = input;
  const { stretchMute = DEFAULTS.stretchMute, pilotMix = DEFAULTS.pilotMix } = settings;
  const { stacking } = await passVelocities(input);
  const options = { mix: pilotMix, stretch: stretchMute / 100, gamma: gammaOf(settings) };
  return { plan: planCmpPilot(source, stacking, options), velocity: stacking };
}

/** Stack-power maximisation (Ronen and Claerbout): each station's super-trace against the stack without it. */
export const stackPowerMethod: ReferenceMethod = {
  defaults: () => ({ ...DEFAULTS, decomposition: 'super-trace', passes: 16 }),
  createPlanner: () => planPilotPass,
};

/** Correlation statics: a pick from every trace, fitted with source, receiver, structure and residual moveout terms. */
export const correlationMethod: ReferenceMethod = {
  defaults: () => ({ ...DEFAULTS, decomposition: 'picks', terms: 4, sweeps: 30 }),
  createPlanner: () => planPilotPass,
};
