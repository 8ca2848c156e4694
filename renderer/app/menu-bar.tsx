import { Check, ChevronRight } from 'lucide-react';
import { Menubar } from 'radix-ui';
import { useEffect, useEffectEvent, type ReactNode } from 'react';
import type { DesktopBridge, MenuEntry } from '../../electron/bridge.ts';
import { isTyping } from '../controls/use-keys.ts';
import { attempt } from '../state/notices.ts';
import type { Command } from './menus.ts';
import { shortcutOf, shortcutText } from './shortcuts.ts';

function everyCommand(commands: readonly Command[]): Command[] {
  return commands.flatMap((command) => [command, ...everyCommand(command.entries ?? [])]);
}

function perform(command: Command | undefined): void {
  if (!command?.run || command.enabled === false) return;
  // A field hands its text over when it is left, and the command must see what was typed.
  document.querySelector<HTMLElement>('input:focus, textarea:focus')?.blur();
  attempt(Promise.resolve(command.run()));
}

/** A shortcut that is pressed behind a dialog would act on what the dialog hides. */
function performUnlessAsking(command: Command | undefined): void {
  if (!document.querySelector('.dialog')) perform(command);
}

function entriesOf(commands: readonly Command[]): MenuEntry[] {
  return commands.map(({ run: _run, inText: _inText, entries, ...entry }) => ({
    ...entry,
    entries: entries && entriesOf(entries),
  }));
}

/** Keeps the system's menu bar in step. */
export function NativeMenus({ bridge, menus }: { bridge: DesktopBridge; menus: readonly Command[] }): ReactNode {
  const description = JSON.stringify(entriesOf(menus));
  const choose = useEffectEvent((label: string) => {
    const command = everyCommand(menus).find((each) => each.run && each.label === label);
    // The page has no other way to reach a field's own history.
    if (command?.inText && isTyping()) document.execCommand(command.inText);
    else performUnlessAsking(command);
  });
  useEffect(() => {
    bridge.setMenus(JSON.parse(description) as MenuEntry[]);
  }, [bridge, description]);
  useEffect(() => bridge.onMenuChoice((label) => choose(label)), [bridge]);
  return null;
}

/** The menus and their shortcuts in a browser. */
export function MenuBar({ menus }: { menus: readonly Command[] }): ReactNode {
  const onKey = useEffectEvent((event: KeyboardEvent) => {
    // The workspace takes the keys of Undo and Redo itself.
    const command = everyCommand(menus).find(({ shortcut, inText }) => !inText && shortcut === shortcutOf(event));
    if (command) event.preventDefault();
    performUnlessAsking(command);
  });
  useEffect(() => {
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  }, []);
  return (
    <Menubar.Root className="menu-bar">
      {menus.map(({ label, entries = [] }) => (
        <Menubar.Menu key={label}>
          <Menubar.Trigger className="button quiet">{label}</Menubar.Trigger>
          <Menubar.Portal>
            <Menubar.Content
              className="popover menu"
              sideOffset={4}
              onCloseAutoFocus={(event) => event.preventDefault()}
            >
              <Items commands={entries} />
            </Menubar.Content>
          </Menubar.Portal>
        </Menubar.Menu>
      ))}
    </Menubar.Root>
  );
}

function Items({ commands }: { commands: readonly Command[] }): ReactNode {
  return commands.flatMap((command) => [
    command.startsGroup && <Menubar.Separator key={`above ${command.label}`} className="menu-line" />,
    <Item key={command.label} command={command} />,
  ]);
}

function Item({ command }: { command: Command }): ReactNode {
  const { label, shortcut, enabled, checked, entries } = command;
  const shared = { className: 'menu-item row', disabled: enabled === false };
  const face = (
    <>
      <Check aria-hidden visibility={checked ? 'visible' : 'hidden'} />
      <span className="grow">{label}</span>
      {shortcut && <kbd aria-hidden>{shortcutText(shortcut)}</kbd>}
    </>
  );
  if (!entries)
    return (
      <Menubar.Item {...shared} onSelect={() => perform(command)}>
        {face}
      </Menubar.Item>
    );
  return (
    <Menubar.Sub>
      <Menubar.SubTrigger {...shared}>
        {face}
        <ChevronRight aria-hidden />
      </Menubar.SubTrigger>
      <Menubar.Portal>
        <Menubar.SubContent className="popover menu">
          <Items commands={entries} />
        </Menubar.SubContent>
      </Menubar.Portal>
    </Menubar.Sub>
  );
}
