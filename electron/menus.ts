import { Menu, type MenuItemConstructorOptions as Item } from 'electron';
import type { MenuEntry } from './bridge.ts';

interface MenuActions {
  readonly choose: (label: string) => void;
  readonly newWindow: () => void;
}

const LINE: Item = { type: 'separator' };
const TEXT_ROLES = ['cut', 'copy', 'paste', 'selectAll'] as const;

function itemsOf(entries: readonly MenuEntry[], choose: MenuActions['choose']): Item[] {
  return entries.flatMap(({ label, shortcut, enabled = true, checked, startsGroup, entries: inner }) => {
    const kind: Item = inner
      ? { submenu: itemsOf(inner, choose) }
      : {
          type: checked === undefined ? 'normal' : 'checkbox',
          checked,
          accelerator: shortcut,
          click: () => choose(label),
        };
    // A lone & would mark the next letter as the entry's key, and paths may hold one.
    const item = { label: label.replaceAll('&', '&&'), enabled, ...kind };
    return startsGroup ? [LINE, item] : [item];
  });
}

/** The page's menus, with the entries that only the system can provide. */
export function showMenus(menus: readonly MenuEntry[], { choose, newWindow }: MenuActions): void {
  const onMac = process.platform === 'darwin';
  const own = (label: string): Item[] => itemsOf(menus.find((menu) => menu.label === label)?.entries ?? [], choose);
  const file: Item[] = [
    { label: 'New Window', accelerator: 'CmdOrCtrl+N', click: () => newWindow() },
    ...own('File'),
    onMac ? { role: 'close', accelerator: 'Cmd+Shift+W' } : { role: 'quit' },
  ];
  const zoom: Item[] = [
    LINE,
    { role: 'zoomIn' },
    { role: 'zoomOut' },
    { role: 'resetZoom' },
    { role: 'togglefullscreen' },
  ];
  const template: (Item | false)[] = [
    onMac && { role: 'appMenu' },
    { label: 'File', submenu: file },
    { label: 'Edit', submenu: [...own('Edit'), LINE, ...TEXT_ROLES.map((role) => ({ role }))] },
    { label: 'Solve', submenu: own('Solve') },
    { label: 'View', submenu: [...own('View'), ...zoom] },
    onMac && { role: 'windowMenu' },
    { role: 'help', submenu: own('Help') },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(template.filter((item) => item !== false)));
}
