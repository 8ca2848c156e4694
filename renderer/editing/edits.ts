import type { Edit } from '../../core/project/edits.ts';
import { activateView } from '../controls/use-keys.ts';
import { createViewStore } from '../seismic/view-store.ts';
import { call } from '../service/client.ts';
import { attempt } from '../state/notices.ts';
import { showNewIteration } from '../state/project.ts';
import { useWorkbench } from '../state/store.ts';

/** Edits that were undone, the last on top, and the iteration that they can be made again on. */
export const useUndone = createViewStore<{ edits: readonly Edit[]; iteration?: number }>(() => ({ edits: [] }));

let queue: Promise<unknown> = Promise.resolve();

/** Each step starts from the iteration that the one before has made, however fast the keys come. */
function inTurn(step: (iteration: number) => Promise<number>): void {
  const done = queue.then(() => showNewIteration(step(useWorkbench.getState().iteration)));
  queue = done.catch(() => undefined);
  attempt(done);
}

export function makeEdit(edit: Edit): void {
  // Ctrl+Z now means this edit, and not a pick in the view that was last under the pointer.
  activateView(undefined);
  inTurn(async (iteration) => {
    const run = await call('addEdit', { iteration, edit });
    useUndone.setState({ edits: [] });
    return run;
  });
}

export function undoEdit(): void {
  inTurn(async (shown) => {
    if (shown !== useWorkbench.getState().project?.openRun) return shown;
    const { iteration, undone } = await call('undoEdit', {});
    useUndone.setState((state) => ({ iteration, edits: [...(state.iteration === shown ? state.edits : []), undone] }));
    return iteration;
  });
}

export function redoEdit(): void {
  inTurn(async (iteration) => {
    const { edits, iteration: undoneAt } = useUndone.getState();
    if (edits.length === 0 || undoneAt !== iteration) return iteration;
    const run = await call('addEdit', { iteration, edit: edits.at(-1)! });
    useUndone.setState({ iteration: run, edits: edits.slice(0, -1) });
    return run;
  });
}
