import type { StackKind } from '../../core/moveout/stack.ts';
import type { BinLine } from '../../core/views/bin-line.ts';
import type { Showing } from '../seismic/before-after.tsx';
import { DEFAULT_DISPLAY, type Display } from '../seismic/display.ts';
import { createPaneLink, type PaneLink } from '../seismic/pane-link.ts';
import { createViewStore } from '../seismic/view-store.ts';

export interface StackSettings {
  readonly by: StackKind;
  readonly line?: BinLine;
  /** Of the stations, where there are too many for one picture. */
  readonly page: number;
  /** Whether traces have AGC before they are stacked. */
  readonly balanced: boolean;
  readonly showing: Showing;
  readonly withDifference: boolean;
  readonly inRows: boolean;
  readonly display: Display;
  readonly link: PaneLink;
}

export const useStacks = createViewStore<StackSettings>(() => ({
  by: 'cmp',
  page: 0,
  balanced: true,
  showing: 'both',
  withDifference: false,
  inRows: false,
  display: DEFAULT_DISPLAY,
  link: createPaneLink(),
}));
