import { Check, Redo2, Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '../controls/buttons.tsx';
import { useUndoKeys } from '../controls/use-keys.ts';
import { call } from '../service/client.ts';
import { attempt } from '../state/notices.ts';
import { useWorkbench } from '../state/store.ts';
import { redoEdit, undoEdit, useUndone } from './edits.ts';

/** Undo and redo, while the iteration that is shown is a run of edits. */
export function RunControls(): ReactNode {
  const iteration = useWorkbench((state) => state.iteration);
  const isOpen = useWorkbench(({ project }) => project?.openRun === iteration && !project.readOnly);
  const canRedo = useUndone((undone) => undone.iteration === iteration && undone.edits.length > 0);
  useUndoKeys(undoEdit, redoEdit);
  if (!isOpen && !canRedo) return null;
  return (
    <span className="stepper">
      <IconButton icon={Undo2} label="Undo the last edit" disabled={!isOpen} onClick={undoEdit} />
      <IconButton icon={Redo2} label="Redo the edit" disabled={!canRedo} onClick={redoEdit} />
      <IconButton
        icon={Check}
        label="End this run of edits"
        disabled={!isOpen}
        onClick={() => attempt(call('closeRun', {}))}
      />
    </span>
  );
}
