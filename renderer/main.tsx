// The style sheets come first: the theme reads its colours from them as it loads.
import './styles/tokens.css';
import './styles/base.css';
import './controls/controls.css';
import './controls/overlays.css';
import { createRoot } from 'react-dom/client';
import { messageOf } from '../core/base/errors.ts';
import { App } from './app/app.tsx';
import { ErrorBoundary } from './app/error-boundary.tsx';
import { viewNamed } from './app/views.ts';
import { followPickChanges } from './editing/pick-changes.ts';
import { launch } from './files/open.ts';
import { desktop } from './service/client.ts';
import { attempt } from './state/notices.ts';
import { loadPreferences, usePreferences } from './state/preferences.ts';
import { followService, refreshProject } from './state/project.ts';
import { useWorkbench } from './state/store.ts';
import { usePalette } from './state/theme.ts';

async function start(): Promise<void> {
  followPickChanges();
  followService();
  // Canvases do not redraw when a font arrives, so it is loaded before the first one.
  const font = document.fonts.load(usePalette.getState().font);
  const firstView = loadPreferences().then(() => viewNamed(usePreferences.getState().view).load());
  await Promise.all([firstView, refreshProject(), font]).catch((error: unknown) =>
    useWorkbench.setState({ lost: messageOf(error) }),
  );
  createRoot(document.getElementById('root')!).render(
    <ErrorBoundary what="The window">
      <App />
    </ErrorBoundary>,
  );
  desktop?.onLaunch((request) => attempt(launch(request)));
}

// Not a top-level await: views that load later import this chunk, and would wait for it.
void start();
