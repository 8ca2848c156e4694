import { Download, Eraser, Pencil, Upload } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { ParameterField } from '../../core/base/parameters.ts';
import { Button, IconButton, Toggle } from '../controls/buttons.tsx';
import { FormDialog } from '../controls/form-dialog.tsx';
import { formatCount } from '../controls/format.ts';
import { ToolbarDivider } from '../controls/layout.tsx';
import type { ParameterValues } from '../controls/parameter-text.ts';
import { useKeys } from '../controls/use-keys.ts';
import { chooseFiles, chooseSavePath } from '../files/choose.ts';
import { fileName, withoutExtension } from '../files/paths.ts';
import { call } from '../service/client.ts';
import { useCall } from '../service/use-call.ts';
import { attempt, notify } from '../state/notices.ts';
import { useProject } from '../state/project.ts';
import { deletePicks, useCanChange, useNearSurface, useShownStation, type PickSummary } from './near-surface-store.ts';

const CSV = { name: 'Table of picks', extensions: ['csv'] };
const SGT = { name: 'pyGIMLi traveltimes', extensions: ['sgt'] };
const READABLE = { name: 'First breaks', extensions: ['csv', 'sgt', 'txt', 'tsv'] };

const SWITCH = { type: 'boolean', flag: '', required: false, default: false } as const;

function RepickDialog({ picks, onClose }: { picks: PickSummary; onClose: () => void }): ReactNode {
  const { data: fields = [] } = useCall('pickingFields', {});
  const { side, index } = useShownStation();
  const name = `${side === 'source' ? 'shot' : side} ${useProject().stations[side].ids[index]}`;
  const choices: ParameterField[] = [
    { ...SWITCH, key: 'alone', label: `Only ${name}`, description: 'Leaves the other gathers as they are.' },
    { ...SWITCH, key: 'dropEdits', label: 'Drop my edits', description: 'Picks those traces again too.' },
  ];
  const repick = async ({ alone, dropEdits, ...parameters }: ParameterValues): Promise<void> => {
    const gather = alone ? { side, station: index } : undefined;
    // The status bar shows its progress and can cancel it, so the dialog need not wait.
    attempt(call('pickFirstBreaks', { parameters, gather, dropEdits: dropEdits === true }));
  };
  return (
    <FormDialog
      title="Pick again"
      hint={`You have edited or imported ${formatCount(picks.edited, 'pick')}. Such picks stay unless you drop them. This can be undone.`}
      action="Pick"
      fields={[...choices, ...fields]}
      onSubmit={repick}
      onClose={onClose}
    />
  );
}

function ImportDialog({ path, onClose }: { path: string; onClose: () => void }): ReactNode {
  const { data: fields = [] } = useCall('pickTableFields', {});
  return (
    <FormDialog
      title={`Import ${fileName(path)}`}
      hint="Its picks replace all those of the project. Set these only where the file leaves them open."
      action="Import"
      fields={fields}
      onSubmit={(table) => call('importPicks', { path, table })}
      onClose={onClose}
    />
  );
}

async function exportPicks(projectPath: string): Promise<void> {
  const suggested = `${withoutExtension(projectPath)}-picks.csv`;
  const path = await chooseSavePath({ title: 'Export picks as .csv or .sgt', filters: [CSV, SGT], suggested });
  if (!path) return;
  await call('exportPicks', { path });
  notify('good', `Saved ${path}`);
}

function EditButtons(): ReactNode {
  const canChange = useCanChange();
  const selected = useNearSurface((settings) => settings.selected);
  const placing = useNearSurface((settings) => settings.placing);
  const remove = (): void => (canChange && selected.length > 0 ? attempt(deletePicks(selected)) : undefined);
  const place = (): void => useNearSurface.setState({ placing: !placing });
  useKeys({ p: place, P: place, Delete: remove, Backspace: remove });
  return (
    <>
      <Toggle
        icon={Pencil}
        label="Place picks with a click, or a line of them with Shift (P)"
        disabled={!canChange}
        value={placing}
        onChange={place}
      />
      <IconButton
        icon={Eraser}
        label="Delete the selected picks"
        disabled={!canChange || selected.length === 0}
        onClick={remove}
      />
      <ToolbarDivider />
    </>
  );
}

/** Editing, picking again, and files. */
export function PickActions({ picks }: { picks?: PickSummary }): ReactNode {
  const { path } = useProject().project;
  const disabled = !useCanChange();
  const [importing, setImporting] = useState<string>();
  const [repicking, setRepicking] = useState(false);
  const choose = async (): Promise<void> =>
    setImporting((await chooseFiles({ title: 'Import picks', filters: [READABLE] }))[0]);
  return (
    <>
      <ToolbarDivider />
      {picks && <EditButtons />}
      {picks && (
        <Button disabled={disabled} onClick={() => setRepicking(true)}>
          Pick again…
        </Button>
      )}
      <IconButton icon={Upload} label="Import picks" disabled={disabled} onClick={() => attempt(choose())} />
      <IconButton icon={Download} label="Export picks" disabled={!picks} onClick={() => attempt(exportPicks(path))} />
      {importing && <ImportDialog path={importing} onClose={() => setImporting(undefined)} />}
      {picks && repicking && <RepickDialog picks={picks} onClose={() => setRepicking(false)} />}
    </>
  );
}
