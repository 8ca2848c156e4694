/** A sample of a P-P trace, and a CSP in line with it. Metres, seconds and metres per second. */
export interface SampleGeometry {
  /** From the midpoint to the CSP. */
  readonly distance: number;
  readonly halfOffset: number;
  readonly time: number;
  readonly velocity: number;
}

/** What the exact form takes off the asymptotic he^2 = x^2 + h^2. */
function crossTerm({ distance, halfOffset, time, velocity }: SampleGeometry): number {
  return ((2 * distance * halfOffset) / (velocity * time)) ** 2;
}

/** False for a sample that is earlier than any scattered wave from under the CSP. */
export function isReachable({ distance, halfOffset, time, velocity }: SampleGeometry): boolean {
  return velocity * time > 2 * Math.max(distance, halfOffset);
}

/** The relative error of the equivalent offset per relative error of the velocity (Li 1999, 3-4-1). At most 1. */
export function velocitySensitivity(sample: SampleGeometry): number {
  const cross = crossTerm(sample);
  return cross === 0 ? 0 : cross / (sample.distance ** 2 + sample.halfOffset ** 2 - cross);
}

/** Seconds by which the asymptotic form puts a sample above its scatterpoint's hyperbola. */
export function asymptoticTimeError(sample: SampleGeometry): number {
  return Math.sqrt(sample.time ** 2 + (4 * crossTerm(sample)) / sample.velocity ** 2) - sample.time;
}
