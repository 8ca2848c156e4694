// Whether offset words agree with distances, judged by their ratios.

/** Offset words are whole numbers, and often nominal or measured along a crooked line. */
export const AGREEMENT = 1.15;

export const SMALLEST_TELLING_OFFSET = 5;

export function shareNear(ratios: readonly number[], expected: number, within: number): number {
  return ratios.filter((ratio) => ratio < expected * within && ratio > expected / within).length / ratios.length;
}

/** Whether most ratios are near `expected`. */
export function ratiosAre(ratios: readonly number[], expected: number, within = AGREEMENT): boolean {
  return shareNear(ratios, expected, within) > 0.7;
}
