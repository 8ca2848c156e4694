import type { ReactNode } from 'react';
import type { TimedProgress } from '../../core/workbench/protocol.ts';
import { Button } from '../controls/buttons.tsx';
import { Placeholder } from '../controls/messages.tsx';

interface PendingProps {
  readonly call: { readonly error?: string; readonly progress?: TimedProgress; readonly reload: () => void };
}

/** Stands in for a call's data: its progress, or its error and a way to try again. */
export function Pending({ call: { error, progress, reload } }: PendingProps): ReactNode {
  return (
    <Placeholder message={error}>
      {error && <Button onClick={reload}>Try again</Button>}
      {progress && `${progress.label}: ${Math.round(100 * progress.fraction)}%`}
    </Placeholder>
  );
}
