import type { VelocityField } from '../../core/moveout/velocity-field.ts';
import type { BinGrid } from '../seismic/bin-grid.tsx';
import { createPaneLink, type PaneLink } from '../seismic/pane-link.ts';
import { createViewStore } from '../seismic/view-store.ts';
import { call } from '../service/client.ts';
import { attempt } from '../state/notices.ts';
import { useWorkbench, type ProjectState } from '../state/store.ts';
import { record, redone, startHistory, undone, type History } from './history.ts';
import { usualMargin } from './site.ts';

export interface VelocitySettings {
  readonly kind: 'cmp' | 'csp';

  /** Bins each way in a supergather. */
  readonly margin?: number;
  /** Metres, and metres per second. */
  readonly aperture?: number;
  readonly slowest?: number;
  readonly fastest?: number;
  /** The stretch mute, in per cent. */
  readonly stretch: number;
  /** What stands beside the gather. */
  readonly third: 'rms' | 'interval' | 'stacks' | '';
  readonly pickingMute: boolean;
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
  third: 'rms',
  pickingMute: false,
  links: linksSharingTime(3),
}));

/** The settings, with the survey's own size of gather where the user has chosen none. */
export function useVelocityOn(grid: BinGrid): VelocitySettings & { margin: number; aperture: number } {
  const { margin = usualMargin(grid), aperture = grid.apertures.analysis, ...others } = useVelocity();
  return { ...others, margin, aperture };
}

let saving: Promise<unknown> = Promise.resolve();
let unsaved = 0;

/** In order, and without those that a newer one has overtaken. */
function save(picks: VelocityField): void {
  const { project, iteration } = useWorkbench.getState();
  if (project?.readOnly) return;
  unsaved++;
  const saved = saving
    .then(() =>
      useVelocity.getState().history?.present === picks ? call('saveVelocityPicks', { picks, iteration }) : undefined,
    )
    .finally(() => unsaved--);
  saving = saved.catch(() => undefined);
  attempt(saved);
}

/** Earlier versions kept picks among the user's preferences until they were saved by hand. */
async function adoptDraft({ iterations, readOnly }: ProjectState): Promise<void> {
  const key = `unsaved velocity picks ${iterations[0].created}`;
  const draft = (await call('preferences', {}))[key];
  if (!Array.isArray(draft) || readOnly) return;
  setPicks(draft as VelocityField);
  await saving;
  await call('savePreferences', { [key]: null });
}

const valuesOf = (field: VelocityField): string => JSON.stringify(field, ['x', 'y', 'times', 'velocities']);

/** Takes up the project's picks: at first, and when something else has replaced them. */
export function followSaved(saved: VelocityField): void {
  const { history } = useVelocity.getState();
  const { project } = useWorkbench.getState();
  if (!history) {
    useVelocity.setState({ history: startHistory(saved) });
    attempt(adoptDraft(project!));
  } else if (unsaved === 0 && !project?.readOnly && valuesOf(saved) !== valuesOf(history.present)) {
    useVelocity.setState({ history: record(history, saved) });
  }
}

function changeHistory(change: (history: History<VelocityField>) => History<VelocityField>): void {
  const { history } = useVelocity.getState();
  if (!history) return;
  const changed = change(history);
  useVelocity.setState({ history: changed, dragged: undefined });
  if (changed !== history) save(changed.present);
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
