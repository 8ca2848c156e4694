import type { GatherChoice } from '../../core/views/gather.ts';
import type { Showing } from '../seismic/before-after.tsx';
import { createPaneLink, type PaneLink } from '../seismic/pane-link.ts';
import { createViewStore } from '../seismic/view-store.ts';
import { showBin, showStation } from '../state/place.ts';
import { selectStation, useWorkbench, type StationChoice } from '../state/store.ts';

export type GatherKind = GatherChoice['kind'] | 'csp';

export const GATHER_NAMES: Record<GatherKind, string> = {
  source: 'Shot',
  receiver: 'Receiver',
  cmp: 'CMP',
  offset: 'Offset',
  csp: 'CSP',
};

export interface GatherSettings {
  readonly kind: GatherKind;
  /** The class of common offsets. The other kinds are at the place that all views share. */
  readonly offsetKey?: number;
  readonly byOffset: boolean;
  /** Of CSP gathers, in metres. */
  readonly aperture?: number;
  readonly showing: Showing;
  readonly editingWindow: boolean;
  readonly moveout?: 'normal' | 'linear';
  /** Of linear moveout, in m/s; by default that of the first arrivals. */
  readonly velocity?: number;
  /** The name of what is plotted above the traces. */
  readonly plotted?: string;
  readonly withSpectrum: boolean;
  /** The trace that was last clicked. */
  readonly trace?: number;
  /** The selection that this view has already answered. */
  readonly answered?: StationChoice;
  readonly link: PaneLink;
}

export const useGathers = createViewStore<GatherSettings>(() => ({
  kind: 'source',
  byOffset: false,
  showing: 'both',
  editingWindow: false,
  withSpectrum: false,
  link: createPaneLink(),
}));

export function sortOf(kind: GatherKind): GatherChoice['kind'] {
  return kind === 'csp' ? 'cmp' : kind;
}

export function showGather(kind: GatherKind, key: number): void {
  if (kind === 'source' || kind === 'receiver') showStation(kind, key);
  else if (kind !== 'offset') showBin(key);
  useGathers.setState({ kind, ...(kind === 'offset' && { offsetKey: key }) });
}

/** Selects a station everywhere without leaving the gather in which it was clicked. */
export function selectInGather(station: StationChoice, trace: number): void {
  selectStation(station);
  useGathers.setState({ answered: useWorkbench.getState().station, trace });
}

/** Turns to the kind of gather of a station that was selected elsewhere. */
export function answerSelection(): void {
  const { station } = useWorkbench.getState();
  if (!station || station === useGathers.getState().answered) return;
  useGathers.setState({ answered: station, trace: undefined, kind: station.side });
}
