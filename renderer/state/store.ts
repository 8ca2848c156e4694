import { create } from 'zustand';
import type { BySide, Side } from '../../core/survey/survey.ts';
import type { CallOutput, RunningJob } from '../../core/workbench/service/protocol.ts';
import type { ParameterValues } from '../controls/parameter-text.ts';

export type ProjectState = NonNullable<CallOutput<'project'>>;
export type StationTables = CallOutput<'stations'>;

export interface StationChoice {
  readonly side: Side;
  readonly index: number;
}

export interface WorkbenchState {
  /** Null when none is open. */
  readonly project: ProjectState | null;
  readonly stations?: StationTables;
  /** Rises whenever anything in the project changes; a `revision` for `useCall`. */
  readonly revision: number;
  /** The iteration that views show as "after", and that a solve or an edit starts from. */
  readonly iteration: number;
  /** The iteration that views show as "before": 0, which has no statics, until another is chosen. */
  readonly compared: number;
  /** A new object at each click, even on the same station. */
  readonly station?: StationChoice;
  /** Many stations, to be edited together. Never beside `station`. */
  readonly marked?: BySide<readonly number[]>;
  /** The solve parameters that the user has set, in the units of the command's flags. */
  readonly parameters: ParameterValues;
  /** Whether gathers are shown with their reference. */
  readonly previewReference: boolean;
  readonly job: RunningJob | null;
  /** Why the service cannot be reached. */
  readonly lost?: string;
}

export const NO_PROJECT = {
  project: null,
  stations: undefined,
  iteration: 0,
  compared: 0,
  station: undefined,
  marked: undefined,
  parameters: {},
  previewReference: false,
} satisfies Partial<WorkbenchState>;

export const useWorkbench = create<WorkbenchState>(() => ({ ...NO_PROJECT, revision: 0, job: null }));

export function showIteration(iteration: number): void {
  useWorkbench.setState({ iteration });
}

export function compareWith(compared: number): void {
  useWorkbench.setState({ compared });
}

/** Selects a station everywhere. `openStation` also brings up its gather. */
export function selectStation(station: StationChoice | undefined): void {
  useWorkbench.setState({ station: station && { ...station }, marked: undefined });
}

export function markStations({ source = [], receiver = [] }: Partial<BySide<readonly number[]>>): void {
  useWorkbench.setState({
    station: undefined,
    marked: source.length + receiver.length > 0 ? { source, receiver } : undefined,
  });
}

/** Changes some solve parameters. An undefined value goes back to its default. */
export function setParameters(changes: ParameterValues): void {
  useWorkbench.setState(({ parameters }) => ({
    parameters: Object.fromEntries(
      Object.entries({ ...parameters, ...changes }).filter(([, value]) => value !== undefined),
    ),
  }));
}

export function setPreviewReference(previewReference: boolean): void {
  useWorkbench.setState({ previewReference });
}
