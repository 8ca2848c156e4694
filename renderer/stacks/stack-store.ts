import type { StackKind } from '../../core/moveout/stack.ts';

import type { Showing } from '../seismic/before-after.tsx';
import { DEFAULT_DISPLAY, type Display } from '../seismic/display.ts';
import { createPaneLink, type PaneLink } from '../seismic/pane-link.ts';
import { createViewStore } from '../seismic/view-store.ts';

export interface StackSettings {
  readonly by: StackKind;
  /** Of the CMP stack of a 3D survey. */
  readonly cut: 'line' | 'time';
  /** Of the stations, where there are too many for one picture. */
  readonly page: number;
  /** Whether traces with no flow have AGC before they are stacked. */
  readonly balanced: boolean;
  /** Whether "before" is moved to the datum of "after". */
  readonly oneDatum: boolean;
  /** The elevation of a flat datum to export on, in metres. */
  readonly datum?: number;
  readonly showing: Showing;
  readonly withDifference: boolean;
  readonly inRows: boolean;
  readonly pickingHorizon: boolean;
  readonly display: Display;
  readonly link: PaneLink;
  readonly sliceLink: PaneLink;
}

export const useStacks = createViewStore<StackSettings>(() => ({
  by: 'cmp',
  cut: 'line',
  page: 0,
  oneDatum: true,
  balanced: true,
  showing: 'both',
  withDifference: false,
  inRows: false,
  pickingHorizon: false,
  display: DEFAULT_DISPLAY,
  link: createPaneLink(),
  sliceLink: createPaneLink(),
}));
