import type { ReactNode } from 'react';
import { NumberField } from '../controls/fields.tsx';
import { useProject } from '../state/project.ts';

interface LengthFieldProps {
  readonly label: string;
  /** In metres, or with `perSecond` in m/s. */
  readonly value: number | undefined;
  readonly perSecond?: boolean;
  readonly hideLabel?: boolean;
  /** Called with undefined when the field is emptied. */
  readonly onChange: (value: number | undefined) => void;
}

const [LEAST, MOST] = [0.1, 100_000];

/** A length or a velocity, typed in the survey's own unit. */
export function LengthField({ label, hideLabel, value, perSecond, onChange }: LengthFieldProps): ReactNode {
  const { unit, perMetre } = useProject();
  return (
    <NumberField
      label={label}
      hideLabel={hideLabel}
      unit={perSecond ? `${unit}/s` : unit}
      placeholder="auto"
      min={LEAST}
      max={MOST}
      value={value && Number((value * perMetre).toPrecision(4))}
      onChange={(typed) => onChange(typed / perMetre)}
      onClear={() => onChange(undefined)}
    />
  );
}
