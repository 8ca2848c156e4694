import { createContext, use, useEffect, useEffectEvent } from 'react';

const TAKES_KEYS = 'input:not([type=checkbox]), textarea, select, [role=dialog], [role=menu], [role=slider]';

/** The id of the view that a component is in. */
export const ViewContext = createContext<string | undefined>(undefined);

let activeView: string | undefined;

/** Of two views side by side, this one now has the first claim on keys. */
export function activateView(id: string): void {
  activeView = id;
}

/** Hands over key presses that nothing has taken yet, first to the active view. */
function useKeyPresses(handle: (event: KeyboardEvent) => void): void {
  const view = use(ViewContext);
  const onKey = useEffectEvent((event: KeyboardEvent) => (event.defaultPrevented ? undefined : handle(event)));
  useEffect(() => {
    // A key reaches the document before the window.
    const early = (event: KeyboardEvent): void => (view === activeView ? onKey(event) : undefined);
    const late = (event: KeyboardEvent): void => onKey(event);
    document.addEventListener('keydown', early);
    window.addEventListener('keydown', late);
    return () => {
      document.removeEventListener('keydown', early);
      window.removeEventListener('keydown', late);
    };
  }, [view]);
}

/**
 * Single-key shortcuts, by `KeyboardEvent.key`, for as long as the component is shown. They stand back while a field,
 * a menu or a dialog has the focus, and when Ctrl, Cmd or Alt is held.
 */
export function useKeys(handlers: Readonly<Record<string, (event: KeyboardEvent) => void>>): void {
  useKeyPresses((event) => {
    // AltGr, which some keyboards need for brackets, is reported as Ctrl and Alt on Windows.
    const modified = (event.ctrlKey || event.metaKey || event.altKey) && !event.getModifierState('AltGraph');
    if (modified || !Object.hasOwn(handlers, event.key)) return;
    if (event.target instanceof Element && event.target.closest(TAKES_KEYS)) return;
    event.preventDefault();
    handlers[event.key](event);
  });
}

/** Whether Undo belongs to the text that has the focus. A field keeps it only while it is being typed in. */
export function isTyping(): boolean {
  return Boolean(document.activeElement?.closest('[data-typing=true], textarea, [role=dialog]'));
}

/** Ctrl+Z, and Ctrl+Shift+Z or Ctrl+Y. */
export function useUndoKeys(step: (direction: 'undo' | 'redo') => void): void {
  useKeyPresses((event) => {
    const key = event.key.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || (key !== 'z' && key !== 'y') || isTyping()) return;
    event.preventDefault();
    step(key === 'y' || event.shiftKey ? 'redo' : 'undo');
  });
}
