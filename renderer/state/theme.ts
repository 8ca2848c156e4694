import { create } from 'zustand';
import { usePreferences } from './preferences.ts';

const COLOURS = [
  'background',
  'surface',
  'border',
  'grid',
  'text',
  'muted',
  'accent',
  'source',
  'receiver',
  'refraction',
  'selection',
  'good',
  'warning',
  'danger',
] as const;

/** The design tokens as `#rrggbb`, for drawing on canvases. */
export interface Palette extends Readonly<Record<(typeof COLOURS)[number], string>> {
  readonly dark: boolean;
  /** A canvas font for axes and labels. */
  readonly font: string;
}

const systemIsDark = matchMedia('(prefers-color-scheme: dark)');

function applyTheme(): Palette {
  const { theme } = usePreferences.getState();
  const dark = theme === 'system' ? systemIsDark.matches : theme === 'dark';
  document.documentElement.dataset.theme = dark ? 'dark' : 'light';
  const style = getComputedStyle(document.documentElement);
  // The style sheet's minifier shortens #ffffff to #fff, and drawing code appends an alpha.
  const colour = (name: string): string => style.getPropertyValue(`--${name}`).replace(/^#(.)(.)(.)$/, '#$1$1$2$2$3$3');
  const colours = Object.fromEntries(COLOURS.map((name) => [name, colour(name)]));
  return { ...colours, dark, font: `11px ${style.getPropertyValue('--font')}` } as Palette;
}

/** A new object whenever the theme changes, so it serves as an effect's dependency. */
export const usePalette = create<Palette>(applyTheme);

systemIsDark.addEventListener('change', () => usePalette.setState(applyTheme()));
usePreferences.subscribe((now, before) => now.theme !== before.theme && usePalette.setState(applyTheme()));
