import { duration } from '../../core/base/wording.ts';
import { fitBehind } from '../../core/project/ancestry.ts';
import type { IterationSummary } from '../../core/project/iterations.ts';
import type { CallInput } from '../../core/workbench/service/protocol.ts';
import type { ParameterValues } from '../controls/parameter-text.ts';
import { fieldsAreValid } from '../controls/validity.ts';
import { verdictWords } from '../iterations/verdict-words.ts';
import { setDraft, useProcessing } from '../processing/draft.ts';
import { createViewStore } from '../seismic/view-store.ts';
import { call, CAUSES } from '../service/client.ts';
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
  /** As --flow takes it. */
  readonly flow?: string;
}

export const useSolveInputs = createViewStore<SolveInputs>(() => ({}));

/** Whether a solve leaves out the near surface, and the parameters of that which the user has set. */
export const useSolveScope = createViewStore<{ residualOnly: boolean; nearSurface: ParameterValues }>(() => ({
  residualOnly: false,
  nearSurface: {},
}));

export function setNearSurfaceParameters(nearSurface: ParameterValues): void {
  useSolveScope.setState({ nearSurface });
}

function givenValues({ parameters, given }: IterationSummary): [string, unknown][] {
  return given.filter((key) => parameters[key] !== undefined).map((key) => [key, parameters[key]]);
}

/** Fills the form with what an iteration's fit was given, so that a fit after edits does not lose it. */
function recallFit(id: number | null): void {
  const fit = fitBehind(useWorkbench.getState().project?.iterations ?? [], id);
  // Leaving refraction out is the choice of one click, on "Datum only".
  const given = fit ? givenValues(fit).filter(([key, value]) => key !== 'refraction' || value) : [];
  setNearSurfaceParameters(Object.fromEntries(given));
}

useWorkbench.subscribe((now, before) => now.project?.path !== before.project?.path && recallFit(now.iteration));

async function showSolution(solving: Promise<number>): Promise<void> {
  await showNewIteration(solving);
  const { project, iteration } = useWorkbench.getState();
  const solved = project?.iterations.find(({ id }) => id === iteration);
  if (!solved?.verdict) return;
  if (usePreferences.getState().view === 'survey') showView('statics');
  const { view, sideView } = usePreferences.getState();
  // The Statics view gives the verdict itself.
  if (view === 'statics' || sideView === 'statics') return;
  const { verdict, seconds } = solved;
  notify(
    verdictWords(verdict).tone === 'good' ? 'good' : 'warning',
    `Iteration ${iteration} took ${duration(seconds)}. ${verdict.summary}`,
    CAUSES.solve,
  );
}

/** Says what a solve does. The service names a plain whole solve, and one against a reference, by itself. */
async function nameOf(residualOnly: boolean, { method = 'auto' }: { method?: string }): Promise<string | undefined> {
  if (method === 'auto') return residualOnly ? 'Residual statics' : undefined;
  const { label } = (await call('solveMethods', {})).find(({ value }) => value === method)!;
  return `${label}, ${residualOnly ? 'residual' : 'all'} statics`;
}

let underWay: Promise<void> | undefined;

/** A second press may come before the service has said that it is busy. */
function once(start: () => Promise<void>): Promise<void> {
  return (underWay ??= start().finally(() => (underWay = undefined)));
}

async function solveAsSet(): Promise<void> {
  if (!fieldsAreValid('.solve-panel')) return;
  const { iteration: parent, parameters } = useWorkbench.getState();
  const { residualOnly, nearSurface } = useSolveScope.getState();
  const { velocity, picks, reference, flow, ...table } = useSolveInputs.getState();
  const request = {
    parent,
    parameters,
    reference,
    flow: flow ?? useProcessing.getState().drafts[parent],
    name: reference ? undefined : await nameOf(residualOnly, parameters),
    velocity: velocity ?? (picks ? 'picks' : undefined),
    velocityTable: typeof velocity === 'string' ? table : undefined,
  };
  await showSolution(residualOnly ? call('solve', request) : call('solveAll', { ...request, nearSurface }));
  // The new iteration has the draft now.
  if (request.flow === useProcessing.getState().drafts[parent]) setDraft(undefined, parent);
}

/** Solves from the iteration that is shown, with the parameters in the Solve panel. */
export function solve(): Promise<void> {
  return once(solveAsSet);
}

/** Solves up to the residual statics, from the iteration that is shown. */
export async function solveNearSurface(changes: ParameterValues = {}): Promise<void> {
  if (!fieldsAreValid('.near-surface-form')) return;
  const nearSurface = { ...useSolveScope.getState().nearSurface, ...changes };
  const parent = useWorkbench.getState().iteration;
  const flow = useSolveInputs.getState().flow ?? useProcessing.getState().drafts[parent];
  return once(() => showNewIteration(call('solveAll', { parent, nearSurface, flow, residual: false })));
}

/** Sets the Solve panel up to repeat a solve, so that a change to it makes a branch beside the first. */
export async function reuseParameters(solved: IterationSummary): Promise<void> {
  const solveKeys = (await call('solveFields', {})).map(({ key }) => key);
  const { own = [], others = [] } = Object.groupBy(givenValues(solved), ([key]) =>
    solveKeys.includes(key) ? 'own' : 'others',
  );
  const { velocity, ...inputs } = Object.fromEntries(others);
  useSolveInputs.setState(velocity === 'picks' ? { ...inputs, picks: true } : Object.fromEntries(others), true);
  useSolveScope.setState({ residualOnly: !solved.steps });
  recallFit(solved.parent);
  useWorkbench.setState({ iteration: solved.parent ?? 0, parameters: Object.fromEntries(own) });
  notify('info', `The Solve panel now has those parameters, and starts from iteration ${solved.parent}.`);
}

export function resumeSolve(id: number): Promise<void> {
  return showSolution(call('resumeSolve', { id }));
}
