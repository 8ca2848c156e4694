import { setPreferences, usePreferences } from './preferences.ts';
import { selectStation, type StationChoice } from './store.ts';

/** Shows a view in the main pane. If it was in the side pane, the two change places. */
export function showView(id: string): void {
  const { view, sideView } = usePreferences.getState();
  setPreferences({ view: id, sideView: sideView === id ? view : sideView });
}

/** Opens a view beside the main one, unless it is in sight already. */
export function revealView(id: string): void {
  if (usePreferences.getState().view !== id) setPreferences({ sideView: id });
}

/** What a click on a station does, in any view: selects it everywhere and opens its gather. */
export function openStation(station: StationChoice): void {
  selectStation(station);
  revealView('gathers');
}
