import { mean } from '../base/numbers.ts';
import { partOf, withPart, type Corrections } from '../survey/corrections.ts';
import { bySide } from '../survey/survey.ts';

/**
 * `before` with its events at the times that they have in `after`, so that one set of velocities stacks both. It takes
 * the other's datum statics, and as a bulk shift the mean of what their refraction, timing and field parts differ by.
 * Undefined where neither has any such part.
 */
export function onDatumOf(before: Corrections, after: Corrections): Corrections | undefined {
  if (Object.keys({ ...before.parts, ...after.parts }).length === 0) return undefined;
  const bulkOf = (corrections: Corrections, side: 'source' | 'receiver'): number =>
    mean(corrections.statics[side]) -
    mean(partOf(corrections, 'residual')[side]) -
    mean(partOf(corrections, 'datum')[side]);
  const datum = partOf(after, 'datum');
  const shifted = bySide((side) => {
    const bulk = bulkOf(after, side) - bulkOf(before, side);
    return datum[side].map((seconds) => seconds + bulk);
  });
  return withPart({ ...before, datum: after.datum, level: after.level }, 'datum', shifted);
}
