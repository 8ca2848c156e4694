// What the user has set up for the next picking or fit, by drawing on the plots.
import { pairsOf } from '../../core/near-surface/pairs.ts';
import type { Snap } from '../../core/near-surface/first-breaks/own-lobe.ts';
import { createViewStore } from '../seismic/view-store.ts';
import { setNearSurfaceParameters, useSolveScope } from '../solve/solve.ts';

interface ModelSettings {
  /** Whether a click on the gather adds a point to the guide. */
  readonly guiding: boolean;
  /** Of picks that are placed or dragged. */
  readonly snap?: Snap;
  /** Of the depth slice, in metres below the surface. */
  readonly sliceDepth?: number;
}

export const useModelSettings = createViewStore<ModelSettings>(() => ({ guiding: false }));

/** Sets a near-surface parameter, or with no value takes it back. */
export function setParameter(key: string, value: string | number | undefined): void {
  const { [key]: _earlier, ...others } = useSolveScope.getState().nearSurface;
  setNearSurfaceParameters(value === undefined ? others : { ...others, [key]: value });
}

type Pair = [number, number];

/** A parameter that is a list of pairs, and a function that changes it. */
export function usePairs(key: string, between: ':' | '-'): [Pair[], (pairs: readonly Pair[]) => void] {
  const text = useSolveScope(({ nearSurface }) => nearSurface[key]);
  const write = (pairs: readonly Pair[]): void => {
    const words = pairs.toSorted((a, b) => a[0] - b[0]).map((pair) => pair.map((value) => Number(value.toFixed(1))));
    setParameter(key, words.map((pair) => pair.join(between)).join(',') || undefined);
  };
  return [(typeof text === 'string' && pairsOf(text, between)) || [], write];
}
