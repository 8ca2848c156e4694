import { Check, Minus, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Step } from '../../core/near-surface/model.ts';
import { fitBehind } from '../../core/project/ancestry.ts';
import { capitalise } from '../controls/format.ts';
import { Popover } from '../controls/overlays.tsx';
import { withLabels } from '../controls/parameter-text.ts';
import { useCall } from '../service/use-call.ts';
import { useProject } from '../state/project.ts';
import { useWorkbench } from '../state/store.ts';
import './solve.css';

const STATES = { Done: Check, Skipped: Minus, 'Out of date': TriangleAlert };

/** Of a step behind the iteration that is shown. */
function StepName({ name, done }: Step): ReactNode {
  const stale = useWorkbench(
    ({ project, iteration }) => project?.iterations.find(({ id }) => id === iteration)?.verdict?.stale,
  );
  // Flips and the flow matter only to residual statics.
  const state = stale?.some((input) => input !== 'flips' && input !== 'flow')
    ? 'Out of date'
    : done
      ? 'Done'
      : 'Skipped';
  const Icon = STATES[state];
  return (
    <span className="step-name" data-state={state}>
      <Icon role="img" aria-label={state} />
      {capitalise(name)}
    </span>
  );
}

/** What each step of a whole solve found, or why it was skipped. */
export function Steps({ steps }: { steps: readonly Step[] }): ReactNode {
  const { data: fields = [] } = useCall('nearSurfaceFields', {});
  return (
    <ul className="steps stack" aria-label="Steps">
      {steps.map((step) => (
        <li key={step.name}>
          <StepName {...step} />
          <p className="muted">{withLabels(step.note, fields)}</p>
        </li>
      ))}
    </ul>
  );
}

/** The steps behind the iteration that is shown, in a line that opens to their notes. */
export function StepSummary(): ReactNode {
  const iteration = useWorkbench((state) => state.iteration);
  const { iterations } = useProject().project;
  const { id, steps } = fitBehind(iterations, iteration) ?? iterations.find((each) => each.id === iteration) ?? {};
  if (!steps) return null;
  const trigger = (
    <button type="button" className="step-summary" title={`What the steps of iteration ${id} found`}>
      {steps.map((step) => (
        <StepName key={step.name} {...step} />
      ))}
    </button>
  );
  return (
    <Popover trigger={trigger}>
      <Steps steps={steps} />
    </Popover>
  );
}
