import { FolderOpen, Folders, Play, X, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '../controls/buttons.tsx';
import { formatDate } from '../controls/format.ts';
import { chooseAndOpen, chooseAndOpenFolder, openDemo, openPaths } from '../files/open.ts';
import { fileName, folderOf, withoutExtension } from '../files/paths.ts';
import { call } from '../service/client.ts';
import { useCall } from '../service/use-call.ts';
import { attempt } from '../state/notices.ts';
import { useWorkbench } from '../state/store.ts';
import './start.css';

export function StartScreen(): ReactNode {
  return (
    <div className="scroll fill">
      <div className="centred-page">
        <header>
          <h1>EOMAP Workbench</h1>
          <p className="muted">Residual statics and imaging for land seismic surveys.</p>
        </header>
        <div className="start-choices">
          <Choice icon={FolderOpen} title="Open" run={chooseAndOpen}>
            A prestack survey in SEG-Y, SEG-D, SEG-2 or SU, or a project. You can also drop files on this window.
          </Choice>
          <Choice icon={Folders} title="Open a folder" run={chooseAndOpenFolder}>
            The shot records of one survey, as they came from the recorder.
          </Choice>
          <Choice icon={Play} title="Try the demo" run={openDemo}>
            A synthetic line with its statics solved, to look around in.
          </Choice>
        </div>
        <RecentProjects />
      </div>
    </div>
  );
}

interface ChoiceProps {
  readonly icon: LucideIcon;
  readonly title: string;
  readonly run: () => Promise<void>;
  readonly children: string;
}

function Choice({ icon: Icon, title, run, children }: ChoiceProps): ReactNode {
  const busy = useWorkbench((state) => state.job !== null);
  return (
    <button type="button" className="start-choice" aria-label={title} disabled={busy} onClick={() => attempt(run())}>
      <strong className="row">
        <Icon aria-hidden /> {title}
      </strong>
      <span className="muted">{children}</span>
    </button>
  );
}

function RecentProjects(): ReactNode {
  const { data: recent, reload } = useCall('recentProjects', {});
  if (!recent?.length) return null;
  return (
    <section aria-label="Recent projects" className="stack">
      <h2 className="heading">Recent projects</h2>
      <ul>
        {recent.map(({ path, opened, exists }) => (
          <li key={path} className="recent-project row">
            <button
              type="button"
              className="row grow"
              title={path}
              disabled={!exists}
              onClick={() => attempt(openPaths([path]))}
            >
              <strong>{withoutExtension(fileName(path))}</strong>
              <span className="muted ellipsis grow">{folderOf(path)}</span>
              <span className="muted numeric">{exists ? formatDate(opened) : 'Not found'}</span>
            </button>
            <IconButton
              icon={X}
              label={`Take ${fileName(path)} off this list`}
              onClick={() => attempt(call('forgetProject', { path }).then(reload))}
            />
          </li>
        ))}
      </ul>
    </section>
  );
}
