import { mean } from '../base/numbers.ts';
import { bySide, type BySide } from '../survey/survey.ts';
import { meanProduct, withoutTilt } from '../survey/tilt.ts';
import type { LayoutStations } from './layout.ts';

/** In ms. */
export interface StaticErrors extends BySide<number> {
  /** Rms over the traces. `source` and `receiver` are mean absolute errors over the stations. */
  readonly trace: number;
}

/** How far statics are from the truth, both in seconds, apart from the tilt that no reflection method can see. */
export function staticErrors(
  { stations }: { readonly stations: BySide<LayoutStations> },
  found: BySide<ArrayLike<number>>,
  truth: BySide<ArrayLike<number>>,
): StaticErrors {
  const misses = bySide((side) => Float64Array.from(found[side], (value, k) => 1000 * (value - truth[side][k])));
  const errors = withoutTilt(stations, misses);
  return {
    ...bySide((side) => mean(errors[side].map(Math.abs))),
    trace: Math.sqrt(meanProduct(stations, errors, errors)),
  };
}
