import type { VelocityField } from '../../core/moveout/velocity-field.ts';
import type { BinGrid } from '../seismic/bin-grid.tsx';
import { createPaneLink, type PaneLink } from '../seismic/pane-link.ts';
import { createViewStore } from '../seismic/view-store.ts';
import { call } from '../service/client.ts';
import { useWorkbench } from '../state/store.ts';
import { record, redone, startHistory, undone, type History } from './history.ts';
import { usualMargin } from './site.ts';

export interface VelocitySettings {
  readonly kind: 'cmp' | 'csp';
  readonly bin?: number;
  /** Bins each way in a supergather. */
  readonly margin?: number;
  /** Metres, and metres per second. */
  readonly aperture?: number;
  readonly slowest?: number;
  readonly fastest?: number;
  /** The stretch mute, in per cent. */
  readonly stretch: number;
  readonly withSection: boolean;
  /** Absent until the picks have been read. */
  readonly history?: History<VelocityField>;
  /** The picks in the middle of a drag. */
  readonly dragged?: VelocityField;
  /** The time of the pick that Delete removes. */
  readonly selected?: number;
  /** For the semblance, the gather and the section. */
  readonly links: readonly PaneLink[];
}

/** The panes have different horizontal axes, so only their time axes move together. */
function linksSharingTime(count: number): PaneLink[] {
  const links = Array.from({ length: count }, createPaneLink);
  for (const link of links) {
    link.subscribe(({ down, cursor }) => {
      for (const other of links) {
        const state = other.getState();
        if (state.down === down && state.cursor?.time === cursor?.time) continue;
        other.setState({ down, cursor: cursor && { time: cursor.time } });
      }
    });
  }
  return links;
}

export const useVelocity = createViewStore<VelocitySettings>(() => ({
  kind: 'cmp',
  stretch: 50,
  withSection: true,
  links: linksSharingTime(3),
}));

/** The settings, with the survey's own size of gather where the user has chosen none. */
export function useVelocityOn(grid: BinGrid): VelocitySettings & { margin: number; aperture: number } {
  const { margin = usualMargin(grid), aperture = grid.apertures.analysis, ...others } = useVelocity();
  return { ...others, margin, aperture };
}

/** Picks that are not yet saved wait among the user's preferences, so that closing the window loses none. */
function draftKey(): string {
  return `unsaved velocity picks ${useWorkbench.getState().project?.iterations[0].created}`;
}

function keepDraft(picks: VelocityField | null): void {
  call('savePreferences', { [draftKey()]: picks }).catch(() => undefined);
}

export async function loadPicks(saved: VelocityField): Promise<void> {
  const draft = (await call('preferences', {}))[draftKey()];
  const history = Array.isArray(draft) ? record(startHistory(saved), draft as VelocityField) : startHistory(saved);
  useVelocity.setState((state) => ({ history: state.history ?? history }));
}

function changeHistory(change: (history: History<VelocityField>) => History<VelocityField>): void {
  const { history } = useVelocity.getState();
  if (!history) return;
  const changed = change(history);
  useVelocity.setState({ history: changed, dragged: undefined });
  keepDraft(changed.present);
}

export function setPicks(picks: VelocityField): void {
  changeHistory((history) => record(history, picks));
}

export function undo(): void {
  changeHistory(undone);
}

export function redo(): void {
  changeHistory(redone);
}

export async function savePicks(picks: VelocityField): Promise<void> {
  await call('saveVelocityPicks', { picks });
  if (useVelocity.getState().history?.present === picks) keepDraft(null);
}
