import { useEffect, useState, type ReactNode } from 'react';
import { Button } from '../controls/buttons.tsx';
import { Dialog } from '../controls/overlays.tsx';
import { OpenQuestion } from '../controls/question.tsx';
import { usePicker } from '../files/choose.ts';
import { DropTarget } from '../files/drop-target.tsx';
import { FilePicker } from '../files/file-picker.tsx';
import { RelinkScreen } from '../files/relink-screen.tsx';
import { ImportScreen } from '../import/import-screen.tsx';
import { desktop } from '../service/client.ts';
import { StartScreen } from '../start/start-screen.tsx';
import { usePreferences } from '../state/preferences.ts';
import { useInWorkspace, useScreens } from '../state/screens.ts';
import { useWorkbench } from '../state/store.ts';
import { KeysDialog } from './keys-dialog.tsx';
import { Notices } from './notices.tsx';
import { ResourcesDialog } from './resources-dialog.tsx';
import { StatusBar } from './status-bar.tsx';
import { TopBar } from './top-bar.tsx';
import { Workspace } from './workspace.tsx';
import './app.css';

export function App(): ReactNode {
  const picker = usePicker((state) => state.request);
  const dialog = useScreens((state) => state.dialog);
  useWindowIdentity();
  return (
    <DropTarget>
      <TopBar />
      <main className="column grow">
        <Screen />
      </main>
      <StatusBar />
      {dialog === 'keys' && <KeysDialog />}
      {dialog === 'resources' && <ResourcesDialog />}
      {picker && <FilePicker request={picker} />}
      <OpenQuestion />
      <LostService />
      <Notices />
    </DropTarget>
  );
}

function Screen(): ReactNode {
  const importing = useScreens((state) => state.importing);
  const project = useWorkbench((state) => state.project);
  const stations = useWorkbench((state) => state.stations);
  const inWorkspace = useInWorkspace();
  if (importing) return <ImportScreen key={importing.join()} files={importing} />;
  if (!project || !stations) return <StartScreen />;
  if (!inWorkspace) return <RelinkScreen project={project} />;
  // Views start afresh once a lost survey is found.
  return <Workspace key={`${project.path} ${project.surveyFault}`} project={project} stations={stations} />;
}

function useWindowIdentity(): void {
  const name = useWorkbench((state) => state.project?.name);
  const project = useWorkbench((state) => state.project?.path ?? null);
  const theme = usePreferences((state) => state.theme);
  useEffect(() => {
    document.title = name ? `${name} – EOMAP Workbench` : 'EOMAP Workbench';
    desktop?.describeWindow({ project, theme });
  }, [name, project, theme]);
}

function LostService(): ReactNode {
  const lost = useWorkbench((state) => state.lost);
  const [dismissed, setDismissed] = useState(false);
  if (lost === undefined || dismissed) return null;
  const reconnect = (): void => location.reload();
  const action = (
    <Button variant="primary" onClick={reconnect}>
      Reconnect
    </Button>
  );
  return (
    <Dialog title="Not connected" onClose={() => setDismissed(true)} actions={action}>
      <p>{lost}</p>
      <p className="muted">
        {desktop
          ? 'Reconnecting opens the project again. An interrupted solve can then be resumed.'
          : 'If "eomap serve" has stopped, start it again and open the address that it prints.'}
      </p>
    </Dialog>
  );
}
