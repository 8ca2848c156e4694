import type { ReactNode } from 'react';
import { Callout } from '../controls/messages.tsx';

/** Under a view's caption, where the velocities in use are weak, or were picked under other statics. */
export function VelocityWarning({ warning }: { warning?: string }): ReactNode {
  return (
    warning && (
      <div className="view-caption wrapping">
        <Callout tone="warning">{warning}</Callout>
      </div>
    )
  );
}
