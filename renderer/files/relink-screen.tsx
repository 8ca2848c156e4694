import { FolderSearch } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '../controls/buttons.tsx';
import { Callout } from '../controls/messages.tsx';
import { call } from '../service/client.ts';
import { attempt } from '../state/notices.ts';
import { useScreens } from '../state/screens.ts';
import type { ProjectState } from '../state/store.ts';
import { enterProject, relink } from './open.ts';

const FAULTS: Partial<Record<ProjectState['files'][number]['state'], string>> = {
  missing: 'is not there any more.',
  changed: 'has changed since it was imported.',
};

export function RelinkScreen({ project: { name, path, files } }: { project: ProjectState }): ReactNode {
  return (
    <div className="scroll fill">
      <div className="centred-page">
        <header>
          <h1>The survey of “{name}” cannot be read</h1>
          <p className="muted">
            The project and its iterations are unharmed. Show it where the files are now: it knows them by their
            content, whatever their names.
          </p>
        </header>
        <div className="stack">
          {files
            .filter(({ state }) => FAULTS[state])
            .map((file) => (
              <Callout key={file.path} tone="warning">
                <p>
                  {file.path} {FAULTS[file.state]}
                </p>
              </Callout>
            ))}
        </div>
        <div className="row">
          <Button variant="primary" icon={FolderSearch} onClick={() => attempt(relink())}>
            Find the files…
          </Button>
          <Button
            title="Statics can be seen and exported without the traces"
            onClick={() => useScreens.setState({ withoutTraces: path })}
          >
            Go on without traces
          </Button>
          <Button onClick={() => attempt(enterProject(call('closeProject', {})))}>Close the project</Button>
        </div>
      </div>
    </div>
  );
}
