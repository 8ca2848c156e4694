import type { ReactNode } from 'react';
import type { IterationSummary } from '../../core/project/iterations.ts';
import { Button } from '../controls/buttons.tsx';
import { Callout } from '../controls/messages.tsx';
import { verdictWords } from '../iterations/verdict-words.ts';
import { solve } from '../solve/solve.ts';
import { attempt } from '../state/notices.ts';
import { useProject } from '../state/project.ts';
import { useWorkbench } from '../state/store.ts';

/** The iteration itself, or for an edit the one that the edits began from. */
function originOf(iterations: readonly IterationSummary[], id: number | null): IterationSummary | undefined {
  const iteration = iterations.find((each) => each.id === id);
  return iteration?.kind === 'edit' ? originOf(iterations, iteration.parent) : iteration;
}

/** How far an iteration can be trusted, in a line. */
export function Verdict({ id }: { id: number }): ReactNode {
  const { iterations, readOnly } = useProject().project;
  const busy = useWorkbench((state) => state.job !== null);
  const origin = originOf(iterations, id);
  const verdict = origin?.verdict;
  return (
    <div className="verdict">
      <Callout tone={verdict ? verdictWords(verdict).tone : 'info'}>
        {origin &&
          origin.id !== id &&
          `Edited by hand since iteration ${origin.id}. ${verdict ? 'Before the edits: ' : ''}`}
        {verdict?.summary ?? (
          <>
            No residual statics have been solved for.{' '}
            <Button className="link" disabled={busy || readOnly} onClick={() => attempt(solve())}>
              Solve for them
            </Button>
          </>
        )}
      </Callout>
    </div>
  );
}
