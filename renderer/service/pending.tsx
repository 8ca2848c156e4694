import type { ReactNode } from 'react';
import type { TimedProgress } from '../../core/workbench/service/protocol.ts';
import { Button } from '../controls/buttons.tsx';
import { Placeholder } from '../controls/messages.tsx';
import { withLabels } from '../controls/parameter-text.ts';
import { relink } from '../files/open.ts';
import { attempt } from '../state/notices.ts';
import { useWorkbench } from '../state/store.ts';

interface PendingProps {
  readonly call: { readonly error?: string; readonly progress?: TimedProgress; readonly reload: () => void };
}

/** Stands in for a call's data: its progress, or its error and a way to try again. */
export function Pending({ call: { error, progress, reload } }: PendingProps): ReactNode {
  const surveyFault = useWorkbench((state) => state.project?.surveyFault);
  if (surveyFault && error === withLabels(surveyFault, [])) {
    return (
      <Placeholder message="This needs the survey's traces, and their files are missing or have changed.">
        <Button onClick={() => attempt(relink())}>Find the files…</Button>
      </Placeholder>
    );
  }
  return (
    <Placeholder message={error}>
      {error && <Button onClick={reload}>Try again</Button>}
      {progress && `${progress.label}: ${Math.round(100 * progress.fraction)}%`}
    </Placeholder>
  );
}
