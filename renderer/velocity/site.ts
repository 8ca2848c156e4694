import type { VelocityField, VelocityFunction } from '../../core/moveout/velocity-field.ts';
import type { BinGrid } from '../seismic/bin-grid.tsx';
import { withPicks, picksOf, type Pick } from './picks.ts';

const nearestBins = new WeakMap<VelocityFunction, number>();

/** The bin with traces at which a function is shown and edited. */
export function binOf({ occupied, x, y }: BinGrid, picked: VelocityFunction): number {
  const miss = (bin: number): number => (x[bin] - picked.x) ** 2 + (y[bin] - picked.y) ** 2;
  if (!nearestBins.has(picked))
    nearestBins.set(
      picked,
      occupied.reduce((best, bin) => (miss(bin) < miss(best) ? bin : best)),
    );
  return nearestBins.get(picked)!;
}

/** The picks at one bin. */
export interface Site {
  readonly picks: readonly Pick[];
  /** The whole field, with other picks here. */
  readonly replace: (picks: readonly Pick[]) => VelocityField;
}

export function siteAt(grid: BinGrid, field: VelocityField, bin: number): Site {
  const index = field.findIndex((picked) => binOf(grid, picked) === bin);
  return {
    picks: picksOf(field[index]),
    replace: (picks) => withPicks(field, index, { x: grid.x[bin], y: grid.y[bin] }, picks),
  };
}

/** A supergather has about this many traces. */
const WANTED_FOLD = 24;
const WIDEST_MARGIN = 3;

export function usualMargin({ rows, meanFold }: BinGrid): number {
  const side = (WANTED_FOLD / meanFold) ** (rows > 1 ? 0.5 : 1);
  return Math.min(WIDEST_MARGIN, Math.max(0, Math.round((side - 1) / 2)));
}
