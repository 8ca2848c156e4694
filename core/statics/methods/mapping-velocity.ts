import { compressionalVelocity } from '../../mapping/time-relations.ts';
import { pickVelocities } from '../../moveout/pick-velocities.ts';
import type { VelocityField } from '../../moveout/velocity-field.ts';
import type { PassInput } from './method.ts';
import type { StaticsSettings } from '../settings/fields.ts';

export type MappingSettings = Required<
  Pick<StaticsSettings, 'relation' | 'aperture' | 'cspSpacing' | 'offsetBin' | 'scaling'>
>;

export function gammaOf({ wave, gamma }: StaticsSettings): number {
  return wave === 'ps' ? gamma : 1;
}

/** Stacking velocities for a pass (the user's, or else picked afresh), and the P velocities that the mapping takes. */
export async function passVelocities(input: PassInput): Promise<Record<'stacking' | 'mapping', VelocityField>> {
  const { job, source, settings, velocity, velocityGiven } = input;
  const gamma = gammaOf(settings);
  const picked = velocityGiven ? undefined : await pickVelocities(job, source, { gamma });
  const stacking = picked && (picked.coherence > 0 || !velocity) ? picked.simplest : velocity!;
  return { stacking, mapping: compressionalVelocity(stacking, gamma) };
}
