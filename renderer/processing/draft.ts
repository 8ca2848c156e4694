// The flow that is being edited, until it is saved or solved with.
import type { Flow, FlowStep } from '../../core/processing/flow.ts';
import { ancestryOf } from '../../core/project/ancestry.ts';
import type { IterationSummary } from '../../core/project/iterations.ts';
import { createPaneLink, type PaneLink } from '../seismic/pane-link.ts';
import { createViewStore } from '../seismic/view-store.ts';
import { record } from '../state/history.ts';
import { goToView } from '../state/navigation.ts';
import { showIteration, useWorkbench } from '../state/store.ts';

interface ProcessingSettings {
  /** By the iteration that each was begun on, so that a look at another loses nothing. */
  readonly drafts: Readonly<Record<number, Flow | undefined>>;
  /** The place in the flow of the step whose fields are shown. */
  readonly open?: number;
  readonly link: PaneLink;
}

export const useProcessing = createViewStore<ProcessingSettings>(() => ({ drafts: {}, link: createPaneLink() }));

/** An iteration's own flow, or else its nearest ancestor's. */
export function savedFlow(iterations: readonly IterationSummary[], id: number | null): Flow | undefined {
  return ancestryOf(iterations, id).find(({ flow }) => flow)?.flow;
}

/** With no flow, it goes back to the saved one. */
export function setDraft(flow: Flow | undefined, iteration = useWorkbench.getState().iteration): void {
  useProcessing.setState(({ drafts }) => ({ drafts: { ...drafts, [iteration]: flow } }));
}

/** The draft as it was before a drag that is still going on. */
let beforeDrag: { readonly flow?: Flow } | undefined;

/** The same as a change that can be undone. A drag counts once, when it is `done`. */
export function editDraft(flow: Flow | undefined, done = true, iteration = useWorkbench.getState().iteration): void {
  const before = beforeDrag ?? { flow: useProcessing.getState().drafts[iteration] };
  beforeDrag = done ? undefined : before;
  setDraft(flow, iteration);
  if (!done) return;
  record({
    step(direction) {
      setDraft(direction === 'undo' ? before.flow : flow, iteration);
      // An undone run of edits may have taken the iteration with it.
      if (useWorkbench.getState().project?.iterations.some(({ id }) => id === iteration)) showIteration(iteration);
      goToView('processing');
      return 'Change the flow';
    },
  });
}

/** A flow with the values that it lacks, and each step that it lacks, turned off, before the next step that it has. */
export function withAllSteps(flow: Flow | undefined, guessed: readonly FlowStep[]): Flow {
  const guessOf = (name: string): FlowStep | undefined => guessed.find(({ step }) => step === name);
  const steps = (flow?.steps ?? []).map((step) => ({
    ...step,
    values: { ...guessOf(step.step)?.values, ...step.values },
  }));
  let next = steps.length;
  for (const guess of guessed.toReversed()) {
    const place = steps.findIndex(({ step }) => step === guess.step);
    if (place < 0) steps.splice(next, 0, guess);
    else next = place;
  }
  return { origin: flow?.origin ?? 'user', steps };
}

/** An edit makes the flow the user's own, and the design's reasons no longer hold for it. */
export function editedFlow(steps: readonly FlowStep[]): Flow {
  return { origin: 'user', steps: steps.map(({ step, enabled, values }) => ({ step, enabled, values })) };
}
