import { useState } from 'react';
import { createStore, type StoreApi } from 'zustand';
import type { Zoom } from './frame.ts';

export interface PaneState extends Zoom {
  /** The time under the pointer, and its share of the whole width where the panels have the same traces. */
  readonly cursor?: { readonly across?: number; readonly time: number };
}

/** The zoom and the cursor of panels that stay in step. */
export type PaneLink = StoreApi<PaneState>;

export function createPaneLink(): PaneLink {
  return createStore<PaneState>(() => ({}));
}

export function usePaneLink(): PaneLink {
  return useState(createPaneLink)[0];
}

export function showAll(link: PaneLink): void {
  link.setState({ across: undefined, down: undefined });
}
