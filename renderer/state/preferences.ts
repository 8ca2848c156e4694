import { create } from 'zustand';
import { call } from '../service/client.ts';

/** What the window remembers between launches. */
export interface Preferences {
  readonly theme: 'system' | 'dark' | 'light';
  readonly view: string;
  /** The view in the pane beside the main one; empty when that pane is closed. */
  readonly sideView: string;
  readonly sidebar: boolean;
  /** Pane sizes, by the name of their split. */
  readonly layouts: Readonly<Record<string, string>>;
  /** Where a file was last chosen. */
  readonly folder: string;
}

/** Where a survey that has just been imported opens. */
export const FIRST_VIEWS = { view: 'gathers', sideView: '' };

const DEFAULTS: Preferences = {
  theme: 'system',
  ...FIRST_VIEWS,
  sidebar: true,
  layouts: {},
  folder: '',
};

export const usePreferences = create<Preferences>(() => DEFAULTS);

export function setPreferences(changes: Partial<Preferences>): void {
  usePreferences.setState(changes);
  // A read-only home folder should not bring a message at every click.
  call('savePreferences', changes).catch(() => undefined);
}

export async function loadPreferences(): Promise<void> {
  const saved = await call('preferences', {});
  const usable = Object.entries(DEFAULTS).filter(
    ([key, value]) => saved[key] !== null && typeof saved[key] === typeof value,
  );
  usePreferences.setState(Object.fromEntries(usable.map(([key]) => [key, saved[key]])));
}

export const layoutStorage: Pick<Storage, 'getItem' | 'setItem'> = {
  getItem: (name) => usePreferences.getState().layouts[name] ?? null,
  setItem: (name, sizes) => setPreferences({ layouts: { ...usePreferences.getState().layouts, [name]: sizes } }),
};
