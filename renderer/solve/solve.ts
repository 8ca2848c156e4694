import { create } from 'zustand';
import { duration } from '../../core/base/wording.ts';
import type { IterationSummary } from '../../core/project/iterations.ts';
import type { CallInput } from '../../core/workbench/protocol.ts';
import { fieldsAreValid } from '../controls/validity.ts';
import { call } from '../service/client.ts';
import { showView } from '../state/navigation.ts';
import { notify } from '../state/notices.ts';
import { usePreferences } from '../state/preferences.ts';
import { showNewIteration } from '../state/project.ts';
import { useWorkbench } from '../state/store.ts';

type TableOptions = NonNullable<CallInput<'solve'>['velocityTable']>;

/** What a solve takes beside its parameters, with the options for reading a table of velocities. */
interface SolveInputs extends TableOptions {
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
  notify(supported ? 'good' : 'warning', `Iteration ${iteration} took ${duration(solved.seconds)}. ${summary}`);
}

/** Solves from the iteration that is shown, with the parameters in the Solve panel. */
export async function solve(): Promise<void> {
  if (!fieldsAreValid('.solve-panel')) return;
  const { iteration: parent, parameters } = useWorkbench.getState();
  const { velocity, picks, reference, ...table } = useSolveInputs.getState();
  return showSolution(
    call('solve', {
      parent,
      parameters,
      reference,
      velocity: velocity ?? (picks ? 'picks' : undefined),
      velocityTable: typeof velocity === 'string' ? table : undefined,
    }),
  );
}

/** Sets the Solve panel up to repeat a solve, so that a change to it makes a branch beside the first. */
export async function reuseParameters({ parent, parameters, given }: IterationSummary): Promise<void> {
  const solveKeys = (await call('solveFields', {})).map(({ key }) => key);
  const valuesOf = (keys: readonly string[]): Record<string, unknown> =>
    Object.fromEntries(keys.filter((key) => parameters[key] !== undefined).map((key) => [key, parameters[key]]));
  const inputs = valuesOf(given.filter((key) => !solveKeys.includes(key)));
  const { velocity, ...others } = inputs;
  useSolveInputs.setState(velocity === 'picks' ? { ...others, picks: true } : inputs, true);
  useWorkbench.setState({
    iteration: parent ?? 0,
    parameters: valuesOf(given.filter((key) => solveKeys.includes(key))),
  });
  notify('info', `The Solve panel now has those parameters, and starts from iteration ${parent}.`);
}

export function resumeSolve(id: number): Promise<void> {
  return showSolution(call('resumeSolve', { id }));
}
