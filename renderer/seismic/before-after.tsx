import type { ReactNode } from 'react';
import { Segmented } from '../controls/buttons.tsx';
import { useProject } from '../state/project.ts';
import { useKeys } from '../controls/use-keys.ts';

export type Showing = 'both' | 'before' | 'after';

const CHOICES = [
  { value: 'before', label: 'Before' },
  { value: 'after', label: 'After' },
  { value: 'both', label: 'Both' },
] as const;

/** Side by side, or one at a time. F flips between the two in one place, where the eye catches the change. */
export function BeforeAfter({
  value,
  onChange,
  disabled,
}: {
  value: Showing;
  onChange: (value: Showing) => void;
  disabled: boolean;
}): ReactNode {
  const flip = (): void => (disabled ? undefined : onChange(value === 'before' ? 'after' : 'before'));
  useKeys({ f: flip, F: flip });
  return (
    <span className="row" title="F flips between before and after">
      <Segmented label="Panes" value={value} options={CHOICES} onChange={onChange} disabled={disabled} />
    </span>
  );
}

/** Names an iteration in a pane's heading. */
export function useIterationName(): (id: number) => string {
  const { iterations } = useProject().project;
  return (id) =>
    id === 0 ? 'no statics' : `${id}: ${iterations.find((iteration) => iteration.id === id)?.name ?? ''}`;
}
