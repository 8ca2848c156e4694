import { setPreferences, usePreferences } from './preferences.ts';
import { selectStation, useWorkbench, type StationChoice } from './store.ts';

/** Whether the side view opened by itself. Such a one is not remembered, and goes with what it was opened for. */
let passing = false;

/** The user's own choice, which stays. An empty id closes the pane. */
export function showSideView(id: string): void {
  passing = false;
  setPreferences({ sideView: id });
}

/** Shows a view in the main pane. If it was in the side pane, the two change places. */
export function showView(id: string): void {
  const { view, sideView } = usePreferences.getState();
  if (id === view) return;
  setPreferences({ view: id });
  showSideView(passing ? '' : sideView === id ? view : sideView);
}

/** Shows a view in the main pane, unless it is in sight already. */
export function goToView(id: string): void {
  if (usePreferences.getState().sideView !== id) showView(id);
}

/** Opens a view beside the main one, unless it is in sight already. */
export function revealView(id: string): void {
  const { view, sideView } = usePreferences.getState();
  if (view === id || sideView === id) return;
  passing = true;
  usePreferences.setState({ sideView: id });
}

/** What a click on a station does, in any view: selects it everywhere and opens its gather. */
export function openStation(station: StationChoice): void {
  selectStation(station);
  revealView('gathers');
}

useWorkbench.subscribe((now, before) => passing && before.station && !now.station && showSideView(''));
