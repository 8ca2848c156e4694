import type { BinLine } from '../../core/views/bin-line.ts';
import type { GatherChoice } from '../../core/views/gather.ts';
import type { Showing } from '../seismic/before-after.tsx';
import { createPaneLink, type PaneLink } from '../seismic/pane-link.ts';
import { createViewStore } from '../seismic/view-store.ts';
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
  /** Where each kind was left. CSP gathers share the CMP's bin. */
  readonly keys: Partial<Record<GatherChoice['kind'], number>>;
  readonly line?: BinLine;
  readonly byOffset: boolean;
  /** Of CSP gathers, in metres. */
  readonly aperture?: number;
  readonly showing: Showing;
  readonly editingWindow: boolean;
  /** The selection that this view has already answered. */
  readonly answered?: StationChoice;
  readonly link: PaneLink;
}

export const useGathers = createViewStore<GatherSettings>(() => ({
  kind: 'source',
  keys: {},
  byOffset: false,
  showing: 'both',
  editingWindow: false,
  link: createPaneLink(),
}));

export function sortOf(kind: GatherKind): GatherChoice['kind'] {
  return kind === 'csp' ? 'cmp' : kind;
}

export function showGather(kind: GatherKind, key: number): void {
  useGathers.setState(({ keys }) => ({ kind, keys: { ...keys, [sortOf(kind)]: key } }));
}

/** Selects a station everywhere without leaving the gather in which it was clicked. */
export function selectInGather(station: StationChoice): void {
  selectStation(station);
  useGathers.setState({ answered: useWorkbench.getState().station });
}

/** Opens the gather of a station that was selected elsewhere. */
export function answerSelection(): void {
  const { station } = useWorkbench.getState();
  if (!station || station === useGathers.getState().answered) return;
  useGathers.setState({ answered: station });
  showGather(station.side, station.index);
}
