import { interpolate, median } from '../../base/numbers.ts';
import type { PickedVelocities } from '../../moveout/pick-velocities.ts';
import { surfaceVelocity } from './datum.ts';

/** Between these mean semblances, the shallowest pick goes from counting for nothing to counting alone. */
const COHERENCE = [0.15, 0.35];

/**
 * In m/s, for a survey whose first breaks give none. On noisy records the shallowest event may be a mute's edge or a
 * guided wave, so the median of all picks takes its place. That errs on the fast side, which only leaves some of the
 * hills in, whereas too slow a velocity makes hills of its own.
 */
export function replacementVelocityFrom({ field, coherence }: Pick<PickedVelocities, 'field' | 'coherence'>): number {
  const typical = median(field.flatMap(({ velocities }) => velocities));
  const slownesses = [1 / Math.max(typical, surfaceVelocity(field)), 1 / surfaceVelocity(field)];
  return Math.round(1 / interpolate(COHERENCE, slownesses, coherence));
}
