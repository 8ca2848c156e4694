import { Check, Minus, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { CHECK_NAMES, SUBJECT_NAMES, type Check as StepCheck } from '../../core/statics/solution.ts';
import { Button } from '../controls/buttons.tsx';
import { Callout } from '../controls/messages.tsx';
import { withLabels } from '../controls/parameter-text.ts';
import { verdictWords } from '../iterations/verdict-words.ts';
import { useCall } from '../service/use-call.ts';
import { solve } from '../solve/solve.ts';
import { attempt } from '../state/notices.ts';
import { useProject } from '../state/project.ts';
import { useWorkbench } from '../state/store.ts';
import './verdict.css';

const ICONS = { good: Check, doubtful: TriangleAlert, none: Minus };

function CheckMark({ subject, level, note }: StepCheck): ReactNode {
  const Icon = ICONS[level];
  return (
    <li className={`row ${level}`} title={note}>
      <Icon role="img" aria-label={CHECK_NAMES[level]} />
      {SUBJECT_NAMES[subject]}
    </li>
  );
}

/** How far an iteration can be trusted: as a whole, and in each step. */
export function Verdict({ id, offersSolve }: { id: number; offersSolve?: boolean }): ReactNode {
  const { iterations, readOnly } = useProject().project;
  const { data: fields = [] } = useCall('nearSurfaceFields', {});
  const busy = useWorkbench((state) => state.job !== null);
  const verdict = iterations.find((each) => each.id === id)?.verdict;
  if (!verdict && !offersSolve) return null;
  // Only a residual solve has a match, and a verdict from before there were checks is always of one.
  const lacksResidual = !verdict || (verdict.checks && !verdict.match && !verdict.stale);
  return (
    <div className="verdict">
      <Callout tone={verdict ? verdictWords(verdict).tone : 'info'}>
        {verdict && withLabels(verdict.summary, fields)}
        {lacksResidual && ' No residual statics have been solved for.'}{' '}
        {offersSolve && lacksResidual && (
          <Button className="link" disabled={busy || readOnly} onClick={() => attempt(solve())}>
            Solve for them
          </Button>
        )}
        {verdict?.checks && !verdict.stale && (
          <ul className="checks row wrap" aria-label="Verdict on each step">
            {verdict.checks.map((check) => (
              <CheckMark key={check.subject} {...check} />
            ))}
          </ul>
        )}
      </Callout>
    </div>
  );
}
