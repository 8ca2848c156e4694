import type { MenuEntry } from '../../electron/bridge.ts';
import { exportPicture } from '../export/picture.ts';
import { chooseAndOpen, chooseAndOpenFolder, enterProject, openDemo, openPaths, relink } from '../files/open.ts';
import { call, desktop } from '../service/client.ts';
import { useCall } from '../service/use-call.ts';
import { solve } from '../solve/solve.ts';
import { stepHistory, type Direction } from '../state/history.ts';
import { showView } from '../state/navigation.ts';
import { setPreferences, usePreferences, type Preferences } from '../state/preferences.ts';
import { showDialog, useInWorkspace } from '../state/screens.ts';
import { useWorkbench } from '../state/store.ts';
import { viewNamed, VIEWS } from './views.ts';

/** A menu, or an entry of one. The same list makes the desktop's menus and the browser's. */
export interface Command extends Omit<MenuEntry, 'entries'> {
  readonly run?: () => unknown;
  /** What it does to text that is being typed, in place of `run`. */
  readonly inText?: Direction;
  readonly entries?: readonly Command[];
}

interface Situation extends Preferences {
  readonly hasProject: boolean;
  readonly inWorkspace: boolean;
  readonly writable: boolean;
  readonly busy: boolean;
  readonly recent: readonly string[];
}

const EDIT_MENU: Command[] = [
  { label: 'Undo', shortcut: 'CmdOrCtrl+Z', inText: 'undo', run: () => stepHistory('undo') },
  { label: 'Redo', shortcut: 'CmdOrCtrl+Shift+Z', inText: 'redo', run: () => stepHistory('redo') },
];

export function useMenus(): Command[] {
  const path = useWorkbench((state) => state.project?.path);
  const { data: recent = [] } = useCall('recentProjects', {}, path);
  const inWorkspace = useInWorkspace();
  const situation: Situation = {
    ...usePreferences(),
    hasProject: path !== undefined,
    inWorkspace,
    writable: useWorkbench((state) => inWorkspace && !state.project?.readOnly),
    busy: useWorkbench((state) => state.job !== null),
    recent: recent.filter((project) => project.exists).map((project) => project.path),
  };
  return [
    { label: 'File', entries: fileMenu(situation) },
    { label: 'Edit', entries: EDIT_MENU },
    { label: 'Solve', entries: solveMenu(situation) },
    { label: 'View', entries: viewMenu(situation) },
    { label: 'Help', entries: [{ label: 'Keys and Gestures', shortcut: 'F1', run: () => showDialog('keys') }] },
  ];
}

function fileMenu({ hasProject, inWorkspace, busy, recent, view, sideView }: Situation): Command[] {
  const reopen = recent.map((path) => ({ label: path, run: () => openPaths([path]) }));
  return [
    { label: 'Open…', shortcut: 'CmdOrCtrl+O', enabled: !busy, run: chooseAndOpen },
    { label: 'Open a Folder…', enabled: !busy, run: chooseAndOpenFolder },
    { label: 'Open Recent', enabled: !busy && reopen.length > 0, entries: reopen },
    { label: 'Open the Demo', enabled: !busy, run: openDemo },
    { label: 'Relink the Survey…', enabled: hasProject && !busy, run: relink },
    { label: 'Change the Geometry…', enabled: inWorkspace && !busy, run: () => showDialog('geometry') },
    {
      label: 'Export…',
      shortcut: 'CmdOrCtrl+E',
      startsGroup: true,
      enabled: inWorkspace,
      run: () => showDialog('export'),
    },
    { label: 'Save View as PNG…', shortcut: 'CmdOrCtrl+Shift+E', enabled: inWorkspace, run: () => exportPicture(view) },
    { label: 'Save Side View as PNG…', enabled: inWorkspace && sideView !== '', run: () => exportPicture(sideView) },
    {
      label: 'Close Project',
      // A browser keeps this key for closing its tab.
      shortcut: desktop && 'CmdOrCtrl+W',
      startsGroup: true,
      enabled: hasProject && !busy,
      run: () => enterProject(call('closeProject', {})),
    },
  ];
}

function solveMenu({ writable, busy }: Situation): Command[] {
  return [
    { label: 'Solve', shortcut: 'CmdOrCtrl+Enter', enabled: writable && !busy, run: solve },
    { label: 'Cancel', shortcut: 'CmdOrCtrl+.', enabled: busy, run: () => call('cancel', {}) },
    { label: 'Add Field Statics…', startsGroup: true, enabled: writable, run: () => showDialog('field-statics') },
    ...(desktop ? [{ label: 'Resources…', run: () => showDialog('resources') }] : []),
  ];
}

function viewMenu({ inWorkspace: enabled, view, sidebar, theme }: Situation): Command[] {
  const themes = { system: 'Follow the System', dark: 'Dark', light: 'Light' };
  return [
    ...VIEWS.map(({ id, title }, place) => ({
      label: title,
      shortcut: `CmdOrCtrl+${(place + 1) % 10}`,
      enabled,
      checked: enabled && id === viewNamed(view).id,
      run: () => showView(id),
    })),
    {
      label: 'Sidebar',
      shortcut: 'CmdOrCtrl+B',
      startsGroup: true,
      enabled,
      checked: sidebar,
      run: () => setPreferences({ sidebar: !sidebar }),
    },
    {
      label: 'Theme',
      entries: (['system', 'dark', 'light'] as const).map((choice) => ({
        label: themes[choice],
        checked: theme === choice,
        run: () => setPreferences({ theme: choice }),
      })),
    },
  ];
}
