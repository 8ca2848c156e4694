import { CircleAlert, CircleCheck, Info, LoaderCircle, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';

const TONE_ICONS = { info: Info, good: CircleCheck, warning: TriangleAlert, danger: CircleAlert };
export type Tone = keyof typeof TONE_ICONS;

export function Callout({ tone, children }: { tone: Tone; children: ReactNode }): ReactNode {
  const Icon = TONE_ICONS[tone];
  return (
    <div className={`callout ${tone}`} role={tone === 'danger' ? 'alert' : undefined}>
      <Icon aria-hidden />
      <div className="grow">{children}</div>
    </div>
  );
}

export function Spinner(): ReactNode {
  return <LoaderCircle className="spinner" role="img" aria-label="Loading" />;
}

/** Fills a pane that has nothing to draw, with the reason and perhaps a button. With no message, it is loading. */
export function Placeholder({ message, children }: { message?: string; children?: ReactNode }): ReactNode {
  return (
    <div className="placeholder">
      {message === undefined ? <Spinner /> : <p>{message}</p>}
      {children}
    </div>
  );
}
