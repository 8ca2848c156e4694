import { useState, type DragEvent, type ReactNode } from 'react';
import { call, desktop } from '../service/client.ts';
import { attempt, notify } from '../state/notices.ts';
import { usePreferences } from '../state/preferences.ts';
import { chooseAndOpen, openPaths } from './open.ts';

/** A browser gives a dropped file's name and size but not its place, so it is looked for in the usual folders. */
async function findDropped(files: readonly File[]): Promise<string[] | undefined> {
  for (const path of [usePreferences.getState().folder || undefined, undefined]) {
    const { entries } = await call('listFolder', { path }).catch(() => ({ entries: [] }));
    const paths = files.map(
      (file) =>
        entries.find(
          ({ name, kind, bytes, modified }) =>
            name === file.name &&
            (kind === 'folder' || bytes === file.size) &&
            Math.abs(Date.parse(modified) - file.lastModified) < 2000,
        )?.path,
    );
    if (paths.every((found) => found !== undefined)) return paths;
  }
  return undefined;
}

async function openDropped(files: readonly File[]): Promise<void> {
  const paths = desktop ? files.map((file) => desktop!.pathOf(file)).filter(Boolean) : await findDropped(files);
  if (paths) return openPaths(paths);
  notify('info', `A browser does not say where a dropped file is. Choose ${files[0].name} in the list.`);
  await chooseAndOpen();
}

/** The whole window, which takes surveys and projects dropped anywhere on it. */
export function DropTarget({ children }: { children: ReactNode }): ReactNode {
  const [over, setOver] = useState(false);
  const hover = (event: DragEvent): void => {
    if (!event.dataTransfer.types.includes('Files')) return;
    event.preventDefault();
    setOver(true);
  };
  const drop = (event: DragEvent): void => {
    event.preventDefault();
    setOver(false);
    attempt(openDropped([...event.dataTransfer.files]));
  };
  return (
    <div className="column fill" onDragEnter={hover} onDragOver={hover} onDrop={drop}>
      {children}
      {over && (
        <div className="drop-veil" onDragLeave={() => setOver(false)}>
          Drop a survey, its folder or a project to open it
        </div>
      )}
    </div>
  );
}
