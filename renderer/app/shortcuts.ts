const ON_MAC = navigator.userAgent.includes('Mac OS');

/** A shortcut in Electron's spelling, as people read it. */
export function shortcutText(shortcut: string): string {
  return ON_MAC ? shortcut.replace('CmdOrCtrl+', '⌘').replace('Shift+', '⇧') : shortcut.replace('CmdOrCtrl', 'Ctrl');
}

/** A key press in Electron's spelling. Digits go by their place, since some keyboards have them under Shift. */
export function shortcutOf(event: KeyboardEvent): string {
  const key = /^Digit(\d)$/.exec(event.code)?.[1] ?? (event.key.length === 1 ? event.key.toUpperCase() : event.key);
  const command = ON_MAC ? event.metaKey : event.ctrlKey;
  return [command && 'CmdOrCtrl', event.altKey && 'Alt', event.shiftKey && 'Shift', key].filter(Boolean).join('+');
}
