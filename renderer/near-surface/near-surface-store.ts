import type { Side } from '../../core/survey/survey.ts';
import type { CallInput, CallOutput } from '../../core/workbench/service/protocol.ts';
import { DEFAULT_DISPLAY, type Display } from '../seismic/display.ts';
import { createPaneLink, type PaneLink } from '../seismic/pane-link.ts';
import { createViewStore } from '../seismic/view-store.ts';
import { call } from '../service/client.ts';
import { showStation, usePlace, useStation } from '../state/place.ts';
import { useProject } from '../state/project.ts';
import { selectStation, useWorkbench, type StationChoice } from '../state/store.ts';

export type Fit = NonNullable<CallOutput<'nearSurfaceFit'>>;
export type Model = NonNullable<Fit['model']>;
export type PickSummary = NonNullable<CallOutput<'pickSummary'>>;
export type Arrivals = CallOutput<'arrivals'>;

interface NearSurfaceSettings {
  readonly page: 'picks' | 'model' | 'parts';
  /** The kind of gather. */
  readonly side: Side;
  readonly byOffset: boolean;
  readonly flattened: boolean;
  /** Of linear moveout, in m/s; by default that of the first arrivals. */
  readonly velocity?: number;
  readonly withModel: boolean;
  /** Whether a click places a pick. */
  readonly placing: boolean;
  /** Traces of the survey, in the gather that is shown. A range runs from the first of them. */
  readonly selected: readonly number[];
  readonly display: Display;
  readonly link: PaneLink;
}

export const useNearSurface = createViewStore<NearSurfaceSettings>(() => ({
  page: 'picks',
  side: 'source',
  byOffset: false,
  flattened: false,
  withModel: true,
  placing: false,
  selected: [],
  // AGC would raise the noise ahead of the first breaks to their own strength. The gain lifts them beside ground roll.
  display: { ...DEFAULT_DISPLAY, scaling: 'trace', clip: 95, gain: 6, smooth: false },
  link: createPaneLink(),
}));

export function showGather({ side, index }: StationChoice): void {
  showStation(side, index);
  useNearSurface.setState({ side, selected: [] });
}

/** Selects a station everywhere, and turns to its picks. */
export function openPicks(station: StationChoice): void {
  selectStation(station);
  showGather(station);
  useNearSurface.setState({ page: 'picks' });
}

useWorkbench.subscribe(({ station }, before) => station && station !== before.station && showGather(station));

// Delete must not reach picks that are out of sight.
usePlace.subscribe(({ stations }, before) => stations !== before.stations && useNearSurface.setState({ selected: [] }));

/** The station whose gather is shown. */
export function useShownStation(): StationChoice {
  const side = useNearSurface((settings) => settings.side);
  return { side, index: useStation(side) };
}

/** False in a project that is open for reading only, and while a long job runs. */
export function useCanChange(): boolean {
  const { readOnly } = useProject().project;
  return useWorkbench((state) => state.job === null) && !readOnly;
}

export function editPicks(picks: CallInput<'editPicks'>['picks']): Promise<void> {
  return call('editPicks', { picks });
}

export function deletePicks(traces: readonly number[]): Promise<void> {
  return editPicks(traces.map((trace) => ({ trace, time: null })));
}
