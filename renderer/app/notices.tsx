import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '../controls/buttons.tsx';
import { Callout } from '../controls/messages.tsx';
import { dismiss, useNotices } from '../state/notices.ts';

export function Notices(): ReactNode {
  const notices = useNotices((state) => state.notices);
  return (
    <div className="notices stack" role="log" aria-label="Messages" aria-live="polite">
      {notices.map(({ id, tone, message }) => (
        <Callout key={id} tone={tone}>
          <p>{message}</p>
          <IconButton icon={X} label="Dismiss" onClick={() => dismiss(id)} />
        </Callout>
      ))}
    </div>
  );
}
