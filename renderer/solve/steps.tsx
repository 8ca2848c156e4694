import { Check, Minus } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Step } from '../../core/near-surface/model.ts';
import { capitalise } from '../controls/format.ts';
import { Popover } from '../controls/overlays.tsx';
import { withLabels } from '../controls/parameter-text.ts';
import { useCall } from '../service/use-call.ts';
import { useProject } from '../state/project.ts';
import { useWorkbench } from '../state/store.ts';
import { fitBehind } from './solve.ts';
import './solve.css';

function StepName({ name, done }: Step): ReactNode {
  const Icon = done ? Check : Minus;
  return (
    <span className="step-name" data-done={done}>
      <Icon role="img" aria-label={done ? 'Done' : 'Skipped'} />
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
