import type { VelocityField } from '../../core/moveout/velocity-field.ts';
import type { BinGrid } from '../seismic/bin-grid.tsx';
import { createPaneLink, type PaneLink } from '../seismic/pane-link.ts';
import { createViewStore } from '../seismic/view-store.ts';
import { call } from '../service/client.ts';
import { record } from '../state/history.ts';
import { goToView } from '../state/navigation.ts';
import { attempt } from '../state/notices.ts';
import { usePlace } from '../state/place.ts';
import { useWorkbench, type ProjectState } from '../state/store.ts';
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
  readonly picks?: VelocityField;
  /** How the last change of them stands. */
  readonly saving?: 'pending' | 'failed';
  /** Counts the saves that have ended. Picks that were asked for before the last are out of date. */
  readonly saveCount: number;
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
  saveCount: 0,
  links: linksSharingTime(3),
}));

/** The settings, with the survey's own size of gather where the user has chosen none. */
export function useVelocityOn(grid: BinGrid): VelocitySettings & { margin: number; aperture: number } {
  const { margin = usualMargin(grid), aperture = grid.apertures.analysis, ...others } = useVelocity();
  return { ...others, margin, aperture };
}

let saves: Promise<unknown> = Promise.resolve();

/** Shows the picks, and saves them: in order, and without those that newer ones have overtaken. */
function showAndSave(picks: VelocityField): void {
  const { project, iteration } = useWorkbench.getState();
  useVelocity.setState({ picks, dragged: undefined });
  if (project?.readOnly) return;
  useVelocity.setState({ saving: 'pending' });
  const isNewest = (): boolean => useVelocity.getState().picks === picks;
  const settle = (saving?: 'failed'): void =>
    useVelocity.setState(({ saveCount }) => ({ saveCount: saveCount + 1, ...(isNewest() && { saving }) }));
  const saved = saves.then(() => (isNewest() ? call('saveVelocityPicks', { picks, iteration }) : undefined));
  saves = saved.then(
    () => settle(),
    () => settle('failed'),
  );
  attempt(saved);
}

/** Gives a function that comes back to the Velocity view as it is now. */
export function wayBack(): () => void {
  const [{ bin }, { kind }] = [usePlace.getState(), useVelocity.getState()];
  return () => {
    usePlace.setState({ bin, point: undefined });
    useVelocity.setState({ kind });
    goToView('velocity');
  };
}

function recordPicks(before: VelocityField, after: VelocityField): void {
  const goBack = wayBack();
  record({
    step(direction) {
      showAndSave(direction === 'undo' ? before : after);
      goBack();
      return 'Change the velocity picks';
    },
  });
}

export function setPicks(picks: VelocityField): void {
  const before = useVelocity.getState().picks;
  if (!before) return;
  showAndSave(picks);
  recordPicks(before, picks);
}

/** Earlier versions kept picks among the user's preferences until they were saved by hand. */
async function adoptDraft({ iterations, readOnly }: ProjectState): Promise<void> {
  const key = `unsaved velocity picks ${iterations[0].created}`;
  const draft = (await call('preferences', {}))[key];
  if (!Array.isArray(draft) || readOnly) return;
  setPicks(draft as VelocityField);
  await saves;
  if (!useVelocity.getState().saving) await call('savePreferences', { [key]: null });
}

const valuesOf = (field: VelocityField): string => JSON.stringify(field, ['x', 'y', 'times', 'velocities']);

/** Takes up the project's picks: at first, and when something else has replaced them. */
export function followSaved(saved: VelocityField): void {
  const { picks, saving } = useVelocity.getState();
  const { project } = useWorkbench.getState();
  if (!picks) {
    useVelocity.setState({ picks: saved });
    attempt(adoptDraft(project!));
  } else if (!saving && !project?.readOnly && valuesOf(saved) !== valuesOf(picks)) {
    useVelocity.setState({ picks: saved });
    recordPicks(picks, saved);
  }
}
