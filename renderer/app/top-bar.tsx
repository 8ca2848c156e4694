import { Camera, Download, Moon, PanelLeft, Sun, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button, IconButton } from '../controls/buttons.tsx';
import { Select } from '../controls/fields.tsx';
import { Spacer, ToolbarDivider } from '../controls/layout.tsx';
import { exportPicture } from '../export/picture.ts';
import { desktop } from '../service/client.ts';
import { showSideView, showView } from '../state/navigation.ts';
import { attempt } from '../state/notices.ts';
import { setPreferences, usePreferences } from '../state/preferences.ts';
import { showDialog, useInWorkspace } from '../state/screens.ts';
import { usePalette } from '../state/theme.ts';
import { MenuBar, NativeMenus } from './menu-bar.tsx';
import { useMenus } from './menus.ts';
import { viewNamed, VIEWS } from './views.ts';

export function TopBar(): ReactNode {
  const menus = useMenus();
  const inWorkspace = useInWorkspace();
  const dark = usePalette((palette) => palette.dark);
  return (
    <header className="top-bar row">
      {desktop ? <NativeMenus bridge={desktop} menus={menus} /> : <MenuBar menus={menus} />}
      {inWorkspace ? <ViewControls /> : <Spacer />}
      <IconButton
        icon={dark ? Sun : Moon}
        label={dark ? 'Light theme' : 'Dark theme'}
        onClick={() => setPreferences({ theme: dark ? 'light' : 'dark' })}
      />
    </header>
  );
}

function ViewControls(): ReactNode {
  const { view, sideView, sidebar } = usePreferences();
  const shown = viewNamed(view);
  const others = VIEWS.filter((entry) => entry !== shown).map(({ id, title }) => ({ value: id, label: title }));
  return (
    <>
      <IconButton
        icon={PanelLeft}
        label={sidebar ? 'Hide the sidebar' : 'Show the sidebar'}
        onClick={() => setPreferences({ sidebar: !sidebar })}
      />
      <nav className="tabs" role="tablist" aria-label="Views">
        {VIEWS.map(({ id, title, icon: Icon }) => (
          <button key={id} type="button" role="tab" aria-selected={id === shown.id} onClick={() => showView(id)}>
            <Icon aria-hidden />
            {title}
          </button>
        ))}
      </nav>
      <Spacer />
      <Select
        label="Beside it"
        value={sideView}
        options={[{ value: '', label: 'Nothing' }, ...others]}
        onChange={showSideView}
      />
      {sideView && <IconButton icon={X} label="Close the side view" onClick={() => showSideView('')} />}
      <ToolbarDivider />
      <IconButton icon={Camera} label="Save this view as PNG" onClick={() => attempt(exportPicture(view))} />
      <Button icon={Download} onClick={() => showDialog('export')}>
        Export
      </Button>
    </>
  );
}
