import type { StaticPart } from '../../core/survey/corrections.ts';
import type { Side } from '../../core/survey/survey.ts';
import { createViewStore } from '../seismic/view-store.ts';

export const FIGURES = ['statics', 'uncertainty', 'quality', 'fold', 'elevation'] as const;
export type Figure = (typeof FIGURES)[number];
export type PartChoice = StaticPart | 'total';

interface StaticsSettings {
  /** By default, maps for a 3D survey and profiles for a line. */
  readonly form?: 'profiles' | 'maps';
  readonly sides: Side | 'both';
  /** Of the maps. */
  readonly figure: Figure;
  /** Of the lowest profile; by default the fold, where there is room. */
  readonly lowest?: Exclude<Figure, 'statics'>;
  readonly axis: 'distance' | 'station';
  /** The part that is plotted and edited. */
  readonly part?: PartChoice;
}

export const useStaticsSettings = createViewStore<StaticsSettings>(() => ({
  sides: 'both',
  figure: 'statics',
  axis: 'distance',
}));

export function figureName(figure: Figure, unit: string): string {
  return {
    statics: 'statics (ms)',
    uncertainty: 'uncertainty (ms)',
    elevation: `surface elevation (${unit})`,
    quality: 'quality',
    fold: 'fold',
  }[figure];
}
