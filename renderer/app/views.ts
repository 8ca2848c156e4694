import {
  AudioWaveform,
  Box,
  ChartLine,
  ChartSpline,
  GitBranch,
  Image,
  Layers,
  Map,
  type LucideIcon,
} from 'lucide-react';
import { lazy, type ComponentType } from 'react';

export interface ViewEntry {
  readonly id: string;
  readonly title: string;
  readonly icon: LucideIcon;
  readonly Component: ComponentType;
}

function view(id: string, title: string, icon: LucideIcon, load: () => Promise<ComponentType>): ViewEntry {
  return { id, title, icon, Component: lazy(async () => ({ default: await load() })) };
}

/** The tabs, in order. A view takes no props, renders a `<View>`, and is loaded when it is first shown. */
// prettier-ignore
export const VIEWS: readonly ViewEntry[] = [
  view('survey', 'Survey', Map, async () => (await import('../import/survey-view.tsx')).SurveyView),
  view('gathers', 'Gathers', AudioWaveform, async () => (await import('../gathers/gathers-view.tsx')).GathersView),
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
