import type { LucideIcon } from 'lucide-react';
import { ToggleGroup } from 'radix-ui';
import type { ComponentProps, ReactNode } from 'react';

interface ButtonProps extends ComponentProps<'button'> {
  readonly icon?: LucideIcon;
  readonly variant?: 'plain' | 'primary' | 'quiet';
}

export function Button({
  icon: Icon,
  variant = 'plain',
  className = '',
  children,
  onClick,
  ...rest
}: ButtonProps): ReactNode {
  // A primary button starts work, which the second click of a double click would start again.
  const click: typeof onClick = (event) => (variant === 'primary' && event.detail > 1 ? undefined : onClick?.(event));
  return (
    <button type="button" className={`button ${variant} ${className}`} onClick={click} {...rest}>
      {Icon && <Icon aria-hidden />}
      {children}
    </button>
  );
}

/** A button that shows only its icon; `label` is its tooltip and its accessible name. */
export function IconButton({ label, ...rest }: ButtonProps & { icon: LucideIcon; label: string }): ReactNode {
  return <Button variant="quiet" className="icon" aria-label={label} title={label} {...rest} />;
}

interface ToggleProps extends Omit<ButtonProps, 'onChange' | 'value'> {
  readonly label: string;
  readonly value: boolean;
  readonly onChange: (value: boolean) => void;
}

/** A button that stays down. With an icon, the label becomes its tooltip. */
export function Toggle({ label, value, onChange, icon, ...rest }: ToggleProps): ReactNode {
  const shared = { 'aria-pressed': value, onClick: () => onChange(!value), ...rest };
  return icon ? <IconButton icon={icon} label={label} {...shared} /> : <Button {...shared}>{label}</Button>;
}

export interface Option<Value> {
  readonly value: Value;
  readonly label: string;
  readonly disabled?: boolean;
}

export interface ChoiceProps<Value> {
  readonly label: string;
  readonly value: Value;
  readonly options: readonly Option<Value>[];
  readonly onChange: (value: Value) => void;
  readonly disabled?: boolean;
}

/** One of a few choices, all in sight. */
export function Segmented<Value extends string>(props: ChoiceProps<Value>): ReactNode {
  const { label, value, options, onChange, disabled } = props;
  return (
    <ToggleGroup.Root
      type="single"
      className="segmented"
      aria-label={label}
      value={value}
      disabled={disabled}
      // The arrow keys belong to the views, which step through gathers with them.
      rovingFocus={false}
      onValueChange={(chosen) => chosen && onChange(chosen as Value)}
    >
      {options.map((option) => (
        <ToggleGroup.Item key={option.value} className="button" value={option.value} disabled={option.disabled}>
          {option.label}
        </ToggleGroup.Item>
      ))}
    </ToggleGroup.Root>
  );
}
