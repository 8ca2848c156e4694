import type { CallOutput } from '../../core/workbench/service/protocol.ts';
import type { ParameterValues } from '../controls/parameter-text.ts';
import { DEFAULT_DISPLAY, type Display } from '../seismic/display.ts';
import { createViewStore } from '../seismic/view-store.ts';

export type Method = CallOutput<'imagingMethods'>[number];
export type RunSummary = CallOutput<'imagingRuns'>[number];
export type Run = CallOutput<'imagingRun'>;
export type RunSection = Run['sections'][number];

/** What the view shows. It outlasts a change of tab, and starts afresh with each project. */
export interface ImagingSettings {
  readonly showForm: boolean;
  readonly method: string;
  /** What the user has set, for each method. */
  readonly parameters: Readonly<Record<string, ParameterValues>>;
  /** The newest run is shown until one is chosen. */
  readonly run?: number;
  readonly page: 'sections' | 'figures';
  /** The section of the run that fills the main pane. */
  readonly section: number;
  /** Counted from 0, and the middle one until it is chosen. Lines and gathers are at the place that all views share. */
  readonly record?: number;
  readonly pickingDips?: boolean;
  readonly display: Display;
}

const FIRST: ImagingSettings = {
  showForm: true,
  method: 'migrate',
  parameters: {},
  page: 'sections',
  section: 0,
  // Records that have had no gain give images that fade with time.
  display: { ...DEFAULT_DISPLAY, scaling: 'agc' },
};

export const useImaging = createViewStore<ImagingSettings>(() => FIRST);

export function setImaging(changes: Partial<ImagingSettings>): void {
  useImaging.setState(changes);
}

/** Keeps the line and the gather, so that runs can be compared at one place. */
export function showRun(run: number): void {
  setImaging({ run, section: 0 });
}

export function setMethodParameters(method: string, values: ParameterValues): void {
  useImaging.setState(({ parameters }) => ({ method, parameters: { ...parameters, [method]: values } }));
}
