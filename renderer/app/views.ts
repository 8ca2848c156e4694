import {
  AudioWaveform,
  Box,
  ChartLine,
  ChartSpline,
  GitBranch,
  Image,
  Layers,
  Map,
  Mountain,
  SlidersHorizontal,
  type LucideIcon,
} from 'lucide-react';
import { createElement, use, type ComponentType } from 'react';

export interface ViewEntry {
  readonly id: string;
  readonly title: string;
  readonly icon: LucideIcon;
  readonly Component: ComponentType;
  /** A view that is loaded before it is shown does not suspend, which React would draw out to 300 ms. */
  readonly load: () => Promise<unknown>;
}

function view(id: string, title: string, icon: LucideIcon, importView: () => Promise<ComponentType>): ViewEntry {
  let loading: Promise<ComponentType> | undefined;
  let loaded: ComponentType | undefined;
  const load = (): Promise<ComponentType> => (loading ??= importView().then((component) => (loaded = component)));
  return { id, title, icon, load, Component: () => createElement(loaded ?? use(load())) };
}

/** The tabs, in order. A view takes no props, renders a `<View>`, and is loaded when it is first shown. */
// prettier-ignore
export const VIEWS: readonly ViewEntry[] = [
  view('survey', 'Survey', Map, async () => (await import('../import/survey-view.tsx')).SurveyView),
  view('gathers', 'Gathers', AudioWaveform, async () => (await import('../gathers/gathers-view.tsx')).GathersView),
  view('near-surface', 'Near surface', Mountain, async () => (await import('../near-surface/near-surface-view.tsx')).NearSurfaceView),
  view('processing', 'Processing', SlidersHorizontal, async () => (await import('../processing/processing-view.tsx')).ProcessingView),
  view('statics', 'Statics', ChartLine, async () => (await import('../statics/statics-view.tsx')).StaticsView),
  view('stacks', 'Stacks', Layers, async () => (await import('../stacks/stacks-view.tsx')).StacksView),
  view('velocity', 'Velocity', ChartSpline, async () => (await import('../velocity/velocity-view.tsx')).VelocityView),
  view('volume', '3D', Box, async () => (await import('../volume/volume-view.tsx')).VolumeView),
  view('imaging', 'Imaging', Image, async () => (await import('../imaging/imaging-view.tsx')).ImagingView),
  view('iterations', 'Iterations', GitBranch, async () => (await import('../iterations/iterations-view.tsx')).IterationsView),
];

export function viewNamed(id: string): ViewEntry {
  return VIEWS.find((entry) => entry.id === id) ?? VIEWS[0];
}
