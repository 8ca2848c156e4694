import { Check, Redo2, Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '../controls/buttons.tsx';
import { call } from '../service/client.ts';
import { stepHistory, useHistory } from '../state/history.ts';
import { attempt } from '../state/notices.ts';
import { useWorkbench } from '../state/store.ts';

/** Undo and redo, and a way to end the run of edits that is shown. */
export function RunControls(): ReactNode {
  const isOpen = useWorkbench(({ project, iteration }) => project?.openRun === iteration && !project.readOnly);
  const { undo, redo } = useHistory();
  return (
    <span className="stepper">
      {isOpen && (
        <IconButton icon={Check} label="End this run of edits" onClick={() => attempt(call('closeRun', {}))} />
      )}
      <IconButton icon={Undo2} label="Undo" disabled={undo.length === 0} onClick={() => stepHistory('undo')} />
      <IconButton icon={Redo2} label="Redo" disabled={redo.length === 0} onClick={() => stepHistory('redo')} />
    </span>
  );
}
