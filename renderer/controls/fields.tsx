import { Slider as RadixSlider } from 'radix-ui';
import { useState, type ComponentProps, type ReactNode } from 'react';
import type { ChoiceProps } from './buttons.tsx';
import { numberFault, parseNumber, type NumberLimits } from './format.ts';

interface LabelProps {
  readonly label: string;
  /** Keeps the label for assistive technology only. */
  readonly hideLabel?: boolean;
  readonly unit?: string;
}

function Labelled({ label, hideLabel, unit, children }: LabelProps & { children: ReactNode }): ReactNode {
  return (
    <label className="labelled">
      {!hideLabel && <span className="muted">{label}</span>}
      {children}
      {unit && <span className="muted numeric">{unit}</span>}
    </label>
  );
}

export function Select<Value extends string | number>(props: ChoiceProps<Value> & LabelProps): ReactNode {
  const { label, hideLabel, value, options, onChange, disabled } = props;
  return (
    <Labelled label={label} hideLabel={hideLabel}>
      <select
        className="input"
        aria-label={label}
        value={value}
        disabled={disabled}
        onChange={(event) => onChange(options[event.target.selectedIndex].value)}
      >
        {options.map((option) => (
          <option key={option.value} value={option.value} disabled={option.disabled}>
            {option.label}
          </option>
        ))}
      </select>
    </Labelled>
  );
}

interface TextInputProps extends Omit<ComponentProps<'input'>, 'value' | 'onChange'> {
  readonly value: string;
  readonly onChange: (text: string) => void;
  /** Says what is wrong with a text, which is then marked and not passed on. */
  readonly faultOf?: (text: string) => string | undefined;
}

/** Passes its text on at Enter or on leaving, not at each key. Escape takes the typing back. */
export function TextInput({ value, onChange, faultOf, className = '', ...rest }: TextInputProps): ReactNode {
  const [draft, setDraft] = useState<string>();
  const fault = draft === undefined ? undefined : faultOf?.(draft);
  const commit = (): void => {
    if (draft === undefined || fault) return;
    setDraft(undefined);
    if (draft !== value) onChange(draft);
  };
  return (
    <input
      {...rest}
      ref={(input) => input?.setCustomValidity(fault ?? '')}
      className={`input ${className}`}
      spellCheck={false}
      value={draft ?? value}
      aria-invalid={fault !== undefined}
      data-typing={draft !== undefined}
      title={fault ?? rest.title}
      onChange={(event) => setDraft(event.target.value)}
      onBlur={commit}
      onKeyDown={({ key, currentTarget }) => {
        if (key === 'Enter' && currentTarget.reportValidity()) {
          // Outside a form, the keys go back to the view. Leaving the field commits it.
          if (currentTarget.closest('.parameter-form, [role=dialog]')) commit();
          else currentTarget.blur();
        }
        if (key === 'Escape') setDraft(undefined);
      }}
    />
  );
}

interface NumberFieldProps extends LabelProps, NumberLimits {
  readonly value: number | undefined;
  readonly onChange: (value: number) => void;
  /** Called when the field is emptied. Without it, the old value comes back. */
  readonly onClear?: () => void;
  readonly placeholder?: string;
  readonly disabled?: boolean;
  /** In pixels. */
  readonly width?: number;
}

export function NumberField(props: NumberFieldProps): ReactNode {
  const { label, hideLabel, unit, value, onChange, onClear, placeholder, disabled, width } = props;
  return (
    <Labelled label={label} hideLabel={hideLabel} unit={unit}>
      <TextInput
        className="number"
        inputMode="decimal"
        aria-label={label}
        style={{ width }}
        placeholder={placeholder}
        disabled={disabled}
        value={value === undefined ? '' : String(Number(value.toPrecision(10)))}
        faultOf={(text) => numberFault(text, props)}
        onChange={(text) => {
          const typed = parseNumber(text);
          if (typed === undefined) onClear?.();
          else onChange(typed);
        }}
      />
    </Labelled>
  );
}

interface SliderProps extends LabelProps {
  readonly value: number;
  readonly min: number;
  readonly max: number;
  readonly step?: number;
  readonly onChange: (value: number) => void;
  /** The readout beside the slider. */
  readonly format?: (value: number) => string;
  /** In pixels. */
  readonly width?: number;
}

export function Slider({ label, hideLabel, value, onChange, format, width, min, max, step }: SliderProps): ReactNode {
  return (
    <Labelled label={label} hideLabel={hideLabel} unit={format?.(value)}>
      <RadixSlider.Root
        className="slider"
        style={{ width }}
        min={min}
        max={max}
        step={step}
        value={[value]}
        onValueChange={([moved]) => onChange(moved)}
      >
        <RadixSlider.Track className="slider-track" />
        <RadixSlider.Thumb className="slider-thumb" aria-label={label} />
      </RadixSlider.Root>
    </Labelled>
  );
}

interface CheckboxProps {
  readonly label: string;
  readonly value: boolean;
  readonly onChange: (value: boolean) => void;
  readonly disabled?: boolean;
}

export function Checkbox({ label, value, onChange, disabled }: CheckboxProps): ReactNode {
  return (
    <label className="labelled">
      <input type="checkbox" checked={value} disabled={disabled} onChange={(event) => onChange(event.target.checked)} />
      {label}
    </label>
  );
}
