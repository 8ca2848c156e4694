import { ArrowUp, AudioWaveform, Database, File, Folder, House } from 'lucide-react';
import { useState, type MouseEvent, type ReactNode } from 'react';
import type { FolderEntry } from '../../core/workbench/service/folders.ts';
import { Button, IconButton } from '../controls/buttons.tsx';
import { Checkbox, TextInput } from '../controls/fields.tsx';
import { formatBytes, formatDate } from '../controls/format.ts';
import { Spacer } from '../controls/layout.tsx';
import { Callout } from '../controls/messages.tsx';
import { Dialog } from '../controls/overlays.tsx';
import { call } from '../service/client.ts';
import { useCall } from '../service/use-call.ts';
import { attempt } from '../state/notices.ts';
import type { PickerRequest } from './choose.ts';
import { fileName, folderOf, hasExtension, isAbsolute } from './paths.ts';
import './file-picker.css';

const ICONS = { folder: Folder, project: Database, survey: AudioWaveform, file: File };
const MOST_LISTED = 2000;

async function kindAt(path: string): Promise<FolderEntry['kind'] | undefined> {
  if (fileName(path) === '' || path === '~') return 'folder';
  const listing = await call('listFolder', { path: folderOf(path) }).catch(() => undefined);
  return listing?.entries.find((entry) => entry.name === fileName(path))?.kind;
}

/** Takes the place of the system's dialogs in a browser, and shows the files of the machine that serves it. */
export function FilePicker({ request }: { request: PickerRequest }): ReactNode {
  const { title, filters, multiple, suggested, wantsFolder, answer } = request;
  const saving = suggested !== undefined;
  const [folder, setFolder] = useState(request.folder);
  const [name, setName] = useState(fileName(suggested ?? ''));
  const [marked, setMarked] = useState<readonly FolderEntry[]>([]);
  const [showAll, setShowAll] = useState(false);
  const [toReplace, setToReplace] = useState<string>();
  const { data: listing, error } = useCall('listFolder', { path: folder });
  const extensions = showAll || !filters ? ['*'] : filters[0].extensions;
  const entries =
    listing?.entries.filter((entry) => entry.kind === 'folder' || hasExtension(entry.name, extensions)) ?? [];

  const change = (newName: string, newMarked: readonly FolderEntry[] = []): void => {
    setName(newName);
    setMarked(newMarked);
    setToReplace(undefined);
  };
  const enter = (path: string, keepName = saving): void => {
    setFolder(path);
    change(keepName ? name : '');
  };
  const mark = (entry: FolderEntry, { ctrlKey, metaKey, shiftKey }: MouseEvent): void => {
    if (entry.kind === 'folder') return enter(entry.path);
    if (wantsFolder) return;
    const ends = [entries.indexOf(marked[0] ?? entry), entries.indexOf(entry)].sort((a, b) => a - b);
    const toggled = marked.includes(entry) ? marked.filter((other) => other !== entry) : [...marked, entry];
    const several = shiftKey ? entries.slice(ends[0], ends[1] + 1) : ctrlKey || metaKey ? toggled : [entry];
    const chosen = multiple ? several : [entry];
    change(chosen.map((each) => each.name).join('; '), chosen);
  };
  const submit = async (): Promise<void> => {
    if (marked.length > 1) return answer(marked.map((entry) => entry.path));
    const typed = name.trim();
    if (typed === '') return wantsFolder && listing ? answer([listing.path]) : undefined;
    // Enter may come before the folder has been listed.
    const listed = listing ?? (await call('listFolder', { path: folder }).catch(() => undefined));
    if (!listed && !isAbsolute(typed)) return;
    const whole = isAbsolute(typed) ? typed : listed!.path.replace(/[\\/]?$/, listed!.separator) + typed;
    if (!wantsFolder && (await kindAt(whole)) === 'folder') return enter(whole, false);
    const expanded = listed ? whole.replace(/^~/, () => listed.home) : whole;
    const path =
      saving && filters && !fileName(whole).includes('.') ? `${expanded}.${filters[0].extensions[0]}` : expanded;
    if (saving && toReplace !== path && (await kindAt(path))) return setToReplace(path);
    answer([path]);
  };

  const actions = (
    <>
      {filters && <Checkbox label="Show all files" value={showAll} onChange={setShowAll} />}
      <Spacer />
      <Button onClick={() => answer([])}>Cancel</Button>
      <Button
        variant="primary"
        disabled={name.trim() === '' && !(wantsFolder && listing)}
        onClick={() => attempt(submit())}
      >
        {toReplace ? 'Replace' : saving ? 'Save' : wantsFolder ? 'Open this folder' : 'Open'}
      </Button>
    </>
  );
  return (
    <Dialog title={title} width={680} onClose={() => answer([])} actions={actions}>
      <div className="row">
        <IconButton
          icon={ArrowUp}
          label="Parent folder"
          disabled={!listing?.parent}
          onClick={() => enter(listing!.parent!)}
        />
        <IconButton icon={House} label="Home folder" onClick={() => enter('~')} />
        <TextInput className="grow" aria-label="Folder" value={listing?.path ?? folder ?? ''} onChange={enter} />
      </div>
      <div className="picker-list scroll" role="listbox" aria-label="Files" aria-multiselectable={multiple}>
        {error && <Callout tone="danger">{error}</Callout>}
        {entries.slice(0, MOST_LISTED).map((entry) => (
          <PickerRow
            key={entry.path}
            entry={entry}
            selected={marked.includes(entry)}
            // The second click of a double click on a folder would land on a row of the next one.
            onClick={(event) => event.detail < 2 && mark(entry, event)}
            onDoubleClick={() => marked.includes(entry) && attempt(submit())}
          />
        ))}
        {listing && entries.length === 0 && <p className="muted padded">No such files are in this folder.</p>}
        {entries.length > MOST_LISTED && <p className="muted padded">There are more. Type the name of the file.</p>}
      </div>
      <label className="row">
        <span className="muted">{wantsFolder ? 'Folder name' : 'File name'}</span>
        <input
          className="input grow"
          autoFocus
          spellCheck={false}
          value={name}
          onChange={(event) => change(event.target.value)}
          onKeyDown={(event) => event.key === 'Enter' && attempt(submit())}
        />
      </label>
      {toReplace && <Callout tone="warning">{fileName(toReplace)} exists already. Replace it?</Callout>}
    </Dialog>
  );
}

interface RowProps {
  readonly entry: FolderEntry;
  readonly selected: boolean;
  readonly onClick: (event: MouseEvent) => void;
  readonly onDoubleClick: () => void;
}

function PickerRow({ entry, selected, ...handlers }: RowProps): ReactNode {
  const Icon = ICONS[entry.kind];
  return (
    <button
      type="button"
      className="picker-row"
      role="option"
      aria-label={entry.name}
      aria-selected={selected}
      {...handlers}
    >
      <Icon aria-hidden className={entry.kind} />
      <span className="ellipsis">{entry.name}</span>
      <span className="muted numeric">{entry.kind !== 'folder' && formatBytes(entry.bytes)}</span>
      <span className="muted numeric">{formatDate(entry.modified)}</span>
    </button>
  );
}
