import type { Edit } from '../../core/project/edits.ts';
import { SOLVING } from '../../core/workbench/service/events.ts';
import { showGather } from '../gathers/gather-store.ts';
import { call } from '../service/client.ts';
import { inTurn, record } from '../state/history.ts';
import { goToView } from '../state/navigation.ts';
import { attempt } from '../state/notices.ts';
import { refreshProject } from '../state/project.ts';
import { usePreferences } from '../state/preferences.ts';
import { markStations, selectStation, useWorkbench } from '../state/store.ts';
import { BOTH_SIDES } from '../statics/side-figures.ts';

/** The iteration that some edits make of `base`. */
interface Run {
  readonly base: number;
  readonly edits: readonly Edit[];
}

/** The last that this window has made, and in which project. */
let made: (Run & { readonly id: number; readonly path?: string }) | undefined;

function openRun(): typeof made {
  const { project } = useWorkbench.getState();
  return made?.path === project?.path && made?.id === project?.openRun ? made : undefined;
}

/** Shows that run. The open one is cut back or added to. A closed one never changes, so the edits are made anew. */
async function reach({ base, edits }: Run): Promise<void> {
  const open = openRun();
  let [iteration, kept] = open?.base === base ? [open.id, open.edits] : [base, []];
  for (; kept.some((edit, k) => edit !== edits[k]); kept = kept.slice(0, -1))
    ({ iteration } = await call('undoEdit', {}));
  if (kept.length === 0) await call('closeRun', {});
  for (const edit of edits.slice(kept.length)) iteration = await call('addEdit', { iteration, edit });
  await refreshProject();
  useWorkbench.setState({ iteration });
  made = { base, edits, id: iteration, path: useWorkbench.getState().project?.path };
}

/** In the words of the iteration that is shown. */
function lastEdit(): string {
  const { project, iteration } = useWorkbench.getState();
  const { name, note } = project!.iterations.find(({ id }) => id === iteration)!;
  return note.split('\n').at(-1) || name;
}

function showStations(edit: Edit): void {
  if ('traces' in edit) return;
  const chosen = BOTH_SIDES.flatMap((side) => (edit.stations[side] ?? []).map((index) => ({ side, index })));
  const { station } = useWorkbench.getState();
  if (chosen.length > 1) markStations(edit.stations);
  else if (station?.side !== chosen[0].side || station.index !== chosen[0].index) selectStation(chosen[0]);
}

/** `gather` is the one in which it was made, for an edit of single traces. */
export function makeEdit(edit: Edit, gather?: Parameters<typeof showGather>): void {
  const view = gather ? 'gathers' : usePreferences.getState().view;
  attempt(
    inTurn(async () => {
      const [{ iteration }, open] = [useWorkbench.getState(), openRun()];
      const before = open?.id === iteration ? open : { base: iteration, edits: [] };
      const after = { base: before.base, edits: [...before.edits, edit] };
      await reach(after);
      const what = lastEdit();
      record({
        async step(direction) {
          await reach(direction === 'undo' ? before : after);
          goToView(view);
          if (gather) showGather(...gather);
          showStations(edit);
          return what;
        },
      });
    }),
  );
}

/** False in a project that is open for reading only, and during a solve, which has read its start already. */
export function useCanEdit(): boolean {
  return useWorkbench(({ project, job }) => !project?.readOnly && job?.title !== SOLVING);
}
