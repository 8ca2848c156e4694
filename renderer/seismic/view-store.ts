import { create, type StoreApi, type UseBoundStore } from 'zustand';
import { useWorkbench } from '../state/store.ts';
import { DEFAULT_DISPLAY, type Display } from './display.ts';

/** A view's settings: they outlast a change of tab, and start afresh with the next project. */
export function createViewStore<State extends object>(initial: () => State): UseBoundStore<StoreApi<State>> {
  const store = create<State>(initial);
  useWorkbench.subscribe(
    (now, before) => now.project?.path !== before.project?.path && store.setState(initial(), true),
  );
  return store;
}

/**
 * One display for the gather, velocity and 3D views. Raw records fade too fast to be seen without AGC, and blending
 * would smear the steps between the few traces of a gather, which are its statics.
 */
export const usePrestackDisplay = createViewStore<Display>(() => ({
  ...DEFAULT_DISPLAY,
  scaling: 'agc',
  smooth: false,
}));

export function setPrestackDisplay(display: Display): void {
  usePrestackDisplay.setState(display, true);
}
