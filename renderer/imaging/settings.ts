import type { SliceKind } from '../../core/imaging/slices.ts';
import type { CallOutput } from '../../core/workbench/protocol.ts';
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
  readonly direction: 'inline' | 'crossline';
  /** Each counts from 0, and is in the middle until it is chosen. */
  readonly line?: number;
  readonly gather?: number;
  readonly pickingDips?: boolean;
  readonly display: Display;
}

const FIRST: ImagingSettings = {
  showForm: true,
  method: 'migrate',
  parameters: {},
  page: 'sections',
  section: 0,
  direction: 'inline',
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

/** A volume that is one crossline wide has nothing to show along its inlines. */
export function settingsFor({ sections }: Run, settings: ImagingSettings): ImagingSettings {
  return sections[0].slices.crossline === 1 ? { ...settings, direction: 'crossline' } : settings;
}

/** The survey's own number for a line of a volume, or else its place counted from 1. */
export function numberOf({ lineNumbers }: RunSection, kind: SliceKind, place: number): number {
  return lineNumbers[kind]?.[place] ?? place + 1;
}
