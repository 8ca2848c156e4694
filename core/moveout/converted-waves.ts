// Velocities of P-S waves where Vp/Vs changes with time and place.
import { interpolate, median } from '../base/numbers.ts';
import type { VelocityField, VelocityFunction } from './velocity-field.ts';

/** The least and the greatest Vp/Vs that is looked for. */
const GAMMA_LIMITS = [1.1, 10] as const;

export function hasGammas(field: VelocityField): boolean {
  return field.every(({ gammas }) => gammas);
}

/** One Vp/Vs for what cannot follow its changes, such as binning. Undefined for a field without any. */
export function typicalGamma(field?: VelocityField): number | undefined {
  return field && hasGammas(field) ? Number(median(field.flatMap(({ gammas }) => gammas!)).toFixed(3)) : undefined;
}

/** The field with one Vp/Vs throughout, or with none. */
export function withGamma(field: VelocityField, gamma?: number): VelocityField {
  return field.map(({ x, y, times, velocities }) => ({
    x,
    y,
    times,
    velocities,
    ...(gamma && { gammas: times.map(() => gamma) }),
  }));
}

/**
 * For moveout of P-S traces: where a field gives P velocities and Vp/Vs, the stacking velocities sqrt(Vp Vs) against P-S
 * time. Any other field is taken to hold those already.
 */
export function convertedVelocity(field: VelocityField): VelocityField {
  return field.map((one) => {
    const { times, velocities, gammas, converted } = one;
    if (!gammas || converted) return one;
    return {
      ...one,
      converted: true,
      times: times.map((time, k) => (time * (1 + gammas[k])) / 2),
      velocities: velocities.map((velocity, k) => velocity / Math.sqrt(gammas[k])),
    };
  });
}

/** For statics: stacking velocities, and the one gamma for binning. A gamma that is given holds throughout. */
export function withStackingVelocity<Parameters extends { readonly wave?: string; readonly gamma?: number }>(
  parameters: Parameters,
  field?: VelocityField,
): { parameters: Parameters; velocity?: VelocityField } {
  if (parameters.wave !== 'ps' || !field || !hasGammas(field)) return { parameters, velocity: field };
  const velocity = convertedVelocity(field);
  if (parameters.gamma !== undefined) return { parameters, velocity: withGamma(velocity) };
  return { parameters: { ...parameters, gamma: typicalGamma(field) }, velocity };
}

/**
 * The Vp/Vs at which P velocities explain a converted wave's stacking velocity at its own time (Bancroft, equations 4
 * and 5). A higher ratio means both a shallower scatterpoint and a slower S leg, so there is one answer.
 */
export function gammaFor(compressional: VelocityFunction, time: number, stacking: number): number {
  let [low, high]: readonly number[] = GAMMA_LIMITS;
  while (high - low > 1e-4) {
    const gamma = (low + high) / 2;
    const velocity = interpolate(compressional.times, compressional.velocities, (2 * time) / (1 + gamma));
    if (velocity / Math.sqrt(gamma) > stacking) low = gamma;
    else high = gamma;
  }
  return (low + high) / 2;
}
