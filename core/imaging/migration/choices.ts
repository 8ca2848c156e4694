import { InputError } from '../../base/errors.ts';
import type { Job } from '../../base/job.ts';
import { SLOWEST_SHARE } from '../../flow-design/ground.ts';
import { velocityRange } from '../../mapping/plan.ts';
import { compressionalVelocity, type TimeMapping } from '../../mapping/time-relations.ts';
import { hasGammas, typicalGamma, withGamma } from '../../moveout/converted-waves.ts';
import { pickVelocities, weaknessOf } from '../../moveout/pick-velocities.ts';
import { ANY_VELOCITY } from '../../moveout/trial-velocities.ts';
import type { VelocityField } from '../../moveout/velocity-field.ts';
import type { ImagingInput, ImagingResult } from '../method.ts';
import type { MigrationParameters } from './parameters.ts';
import { hasVerticalArray } from './plan.ts';

export type VelocityInput = Pick<ImagingInput, 'source' | 'knownVelocity' | 'velocityGiven'>;

const USUAL_GAMMA = 2;

export function gammaOf({ wave, gamma }: Pick<MigrationParameters, 'wave' | 'gamma'>): number {
  if (wave === 'pp' && gamma !== undefined) throw new InputError('--gamma is for converted waves. Add --wave ps.');
  return wave === 'ps' ? (gamma ?? USUAL_GAMMA) : 1;
}

/** The input and its one Vp/Vs. A gamma that is given takes the place of any that came with the velocities. */
export function forWave<Input extends VelocityInput>(
  input: Input,
  parameters: Pick<MigrationParameters, 'wave' | 'gamma'>,
): { input: Input; gamma: number } {
  const { knownVelocity } = input;
  const own = parameters.wave === 'ps' && parameters.gamma === undefined && typicalGamma(knownVelocity);
  if (own) return { input, gamma: own };
  const plain = knownVelocity && hasGammas(knownVelocity) && withGamma(compressionalVelocity(knownVelocity, 1));
  return { input: plain ? { ...input, knownVelocity: plain, velocityGiven: true } : input, gamma: gammaOf(parameters) };
}

/** Whether a migration takes stations at their own elevations. A P-S survey's statics already hold the slow leg's share. */
export function migratesFromGround({
  relation = 'topographic',
  wave,
}: Partial<Pick<MigrationParameters, 'relation' | 'wave'>>): boolean {
  return relation === 'topographic' && wave !== 'ps';
}

export function derivedFrom({
  relation,
  aperture,
  binSize,
  bins,
  scaling,
  gamma,
}: TimeMapping): ImagingResult['derived'] {
  const datum = relation.form === 'exact' ? relation.datum : undefined;
  return {
    relation: datum ? 'topographic' : relation.form,
    aperture,
    offsetBin: binSize,
    maxEquivalentOffset: (bins - 1) * binSize,
    scaling,
    ...(datum && { datum: datum.elevation }),
    ...(datum?.velocityAbove && { replacementVelocity: datum.velocityAbove }),
    ...(gamma !== 1 && { gamma }),
  };
}

/** P velocities: the user's as they are, or else the data's own stacking velocities, converted if they are P-S. */
export async function startingVelocity(job: Job, input: VelocityInput, gamma: number): Promise<VelocityField> {
  if (input.velocityGiven) return input.knownVelocity!;
  const { parts, level } = input.source.corrections ?? {};
  const possible = input.source.possibleVelocities;
  const usual = parts?.refraction && level && gamma === 1 ? SLOWEST_SHARE * level.replacementVelocity : ANY_VELOCITY[0];
  const slowest = possible?.slowest[0] ?? usual;
  if (input.knownVelocity && velocityRange(input.knownVelocity)[0] >= slowest)
    return compressionalVelocity(input.knownVelocity, gamma);
  if (hasVerticalArray(input.source.survey)) {
    throw new InputError('Velocities cannot be picked on the midpoints of a vertical array. Give --velocity.');
  }
  const range = possible ? undefined : ([slowest, ANY_VELOCITY[1]] as const);
  const { trend, coherence } = await pickVelocities(job, input.source, { gamma, range });
  if (coherence === 0) throw new InputError('No velocities could be picked from these traces. Give --velocity.');
  const weakness = weaknessOf({ coherence });
  if (weakness) job.warn(weakness);
  return compressionalVelocity(trend, gamma);
}
