import { useIterationName } from '../seismic/before-after.tsx';
import { useWorkbench } from '../state/store.ts';
import { useGathers } from './gather-store.ts';

/** Before and after, or just one where they are the same. */
export function useIterations(): number[] {
  const compared = useWorkbench((state) => state.compared);
  const iteration = useWorkbench((state) => state.iteration);
  return compared === iteration ? [iteration] : [compared, iteration];
}

export interface PaneHeading {
  /** Its place among the iterations. */
  readonly pane: number;
  readonly title: string;
  readonly note: string;
}

/** The panes that are in sight. */
export function usePaneHeadings(iterations: readonly number[]): PaneHeading[] {
  const showing = useGathers((state) => state.showing);
  const nameOf = useIterationName();
  const headings = iterations.map((id, pane) => {
    const title = id === 0 ? 'Input' : pane === iterations.length - 1 ? 'Corrected' : 'Before';
    return { pane, title, note: nameOf(id) };
  });
  return showing === 'both' || headings.length < 2 ? headings : [headings[showing === 'before' ? 0 : 1]];
}
