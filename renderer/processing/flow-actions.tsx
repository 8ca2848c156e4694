import { Download, FolderOpen, RotateCcw, Save, WandSparkles } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Flow } from '../../core/processing/flow.ts';
import { Button, IconButton } from '../controls/buttons.tsx';
import { chooseFiles, chooseSavePath } from '../files/choose.ts';
import { withoutExtension } from '../files/paths.ts';
import { call } from '../service/client.ts';
import { attempt, notify } from '../state/notices.ts';
import { showNewIteration, useProject } from '../state/project.ts';
import { useWorkbench } from '../state/store.ts';
import { editDraft, setDraft } from './draft.ts';

const FILTERS = [{ name: 'Flow', extensions: ['yaml', 'yml'] }];

export function FlowActions({ flow, isDraft }: { flow: Flow; isDraft: boolean }): ReactNode {
  const { path: project, readOnly } = useProject().project;
  const iteration = useWorkbench((state) => state.iteration);
  const busy = useWorkbench((state) => state.job !== null);
  const design = async (): Promise<void> => editDraft(await call('designFlow', { iteration }), true, iteration);
  const save = async (): Promise<void> => {
    await showNewIteration(call('saveFlow', { iteration, flow }));
    setDraft(undefined, iteration);
  };
  const open = async (): Promise<void> => {
    const [path] = await chooseFiles({ title: 'Open a flow', filters: FILTERS });
    if (path) editDraft(await call('importFlow', { path }), true, iteration);
  };
  const write = async (): Promise<void> => {
    const path = await chooseSavePath({
      title: 'Export the flow',
      suggested: `${withoutExtension(project)}-flow.yaml`,
      filters: FILTERS,
    });
    if (!path) return;
    await call('exportFlow', { iteration, flow, path });
    notify('good', `Wrote ${path}.`);
  };
  return (
    <>
      <Button icon={WandSparkles} title="Design a flow from the data" disabled={busy} onClick={() => attempt(design())}>
        Design
      </Button>
      <Button
        icon={Save}
        variant={isDraft ? 'primary' : 'plain'}
        title="Save it as a new iteration with the same statics"
        disabled={!isDraft || readOnly || busy}
        onClick={() => attempt(save())}
      >
        Save flow
      </Button>
      <IconButton
        icon={RotateCcw}
        label="Go back to the saved flow"
        disabled={!isDraft}
        onClick={() => editDraft(undefined)}
      />
      <IconButton icon={FolderOpen} label="Open a flow" onClick={() => attempt(open())} />
      <IconButton icon={Download} label="Export the flow" onClick={() => attempt(write())} />
    </>
  );
}
