import { create } from 'zustand';
import { formatDuration } from '../controls/format.ts';
import { fieldsAreValid } from '../controls/validity.ts';
import { call } from '../service/client.ts';
import { showView } from '../state/navigation.ts';
import { notify } from '../state/notices.ts';
import { usePreferences } from '../state/preferences.ts';
import { showNewIteration } from '../state/project.ts';
import { useWorkbench } from '../state/store.ts';

/** What a solve takes beside its parameters. */
export interface SolveInputs {
  /** In m/s, or the path of a table. */
  readonly velocity?: number | string;
  /** Whether to use the picks saved in the Velocity view, when no velocity is given. */
  readonly picks?: boolean;
  readonly reference?: string;
}

export const useSolveInputs = create<SolveInputs>(() => ({}));

useWorkbench.subscribe(
  (now, before) => now.project?.path !== before.project?.path && useSolveInputs.setState({}, true),
);

async function showSolution(solving: Promise<number>): Promise<void> {
  await showNewIteration(solving);
  const { project, iteration } = useWorkbench.getState();
  const solved = project?.iterations.find(({ id }) => id === iteration);
  if (!solved?.verdict) return;
  if (usePreferences.getState().view === 'survey') showView('statics');
  const { view, sideView } = usePreferences.getState();
  // The Statics view gives the verdict itself.
  if (view === 'statics' || sideView === 'statics') return;
  const { supported, summary } = solved.verdict;
  notify(supported ? 'good' : 'warning', `Iteration ${iteration} took ${formatDuration(solved.seconds)}. ${summary}`);
}

/** Solves from the iteration that is shown, with the parameters in the Solve panel. */
export async function solve(): Promise<void> {
  if (!fieldsAreValid('.solve-panel')) return;
  const { iteration: parent, parameters } = useWorkbench.getState();
  const { velocity, picks, reference } = useSolveInputs.getState();
  return showSolution(
    call('solve', { parent, parameters, reference, velocity: velocity ?? (picks ? 'picks' : undefined) }),
  );
}

export function resumeSolve(id: number): Promise<void> {
  return showSolution(call('resumeSolve', { id }));
}
