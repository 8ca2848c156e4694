import type { VelocityField, VelocityFunction } from '../../core/moveout/velocity-field.ts';
import type { BinGrid } from '../seismic/bin-grid.tsx';
import { nearestTo } from '../seismic/nearest.ts';
import { addPick, picksOf, simplified, withPicks, type Pick } from './picks.ts';

const nearestBins = new WeakMap<VelocityFunction, number>();

/** The bin with traces at which a function is shown and edited. */
export function binOf(grid: BinGrid, picked: VelocityFunction): number {
  if (!nearestBins.has(picked)) nearestBins.set(picked, nearestTo(grid, picked, grid.occupied));
  return nearestBins.get(picked)!;
}

/** The picks at one bin. */
export interface Site {
  readonly picks: readonly Pick[];
  /** The whole field, with other picks here. */
  readonly replace: (picks: readonly Pick[]) => VelocityField;
  /** The whole field with one more pick here. `guide` is the function that holds here now. */
  readonly add: (pick: Pick, guide: readonly Pick[], gap: number) => VelocityField;
}

/** A first pick takes the place of the guide's points within this share of the record. */
const FIRST_REACH = 0.05;

/**
 * Until there are picks, `inUse` is what stacks use. The first edit starts from it, so that it changes only this site.
 */
export function siteAt(grid: BinGrid, field: VelocityField, bin: number, inUse: VelocityField = []): Site {
  const indexIn = (functions: VelocityField): number => functions.findIndex((picked) => binOf(grid, picked) === bin);
  const picks = picksOf(field[indexIn(field)]);
  const start = field.length ? field : inUse;
  const replace: Site['replace'] = (changed) =>
    withPicks(start, indexIn(start), { x: grid.x[bin], y: grid.y[bin] }, changed);
  const add: Site['add'] = (pick, guide, gap) => {
    if (picks.length > 0 || start.length === 0 || guide.length === 0) return replace(addPick(picks, pick, gap));
    const reach = FIRST_REACH * (guide.at(-1)!.time - guide[0].time);
    return replace(addPick(simplified(guide.filter(({ time }) => time > 0)), pick, reach));
  };
  return { picks, replace, add };
}

/** A supergather has about this many traces. */
const WANTED_FOLD = 24;
const WIDEST_MARGIN = 3;

export function usualMargin({ rows, meanFold }: BinGrid): number {
  const side = (WANTED_FOLD / meanFold) ** (rows > 1 ? 0.5 : 1);
  return Math.min(WIDEST_MARGIN, Math.max(0, Math.round((side - 1) / 2)));
}
