import { FolderOpen } from 'lucide-react';
import { useId, type ReactNode } from 'react';
import type { ParameterField } from '../../core/base/parameters.ts';
import { chooseFiles } from '../files/choose.ts';
import { attempt } from '../state/notices.ts';
import { IconButton } from './buttons.tsx';
import { TextInput } from './fields.tsx';
import { parameterCodec, type ParameterCodec, type ParameterValues } from './parameter-text.ts';
import './parameter-form.css';

interface ParameterFormProps {
  readonly fields: readonly ParameterField[];
  /** Only what the user has set. Emptying a field takes its key out. */
  readonly values: ParameterValues;
  readonly onChange: (values: ParameterValues) => void;
  /** Defaults derived from the survey, shown greyed in empty fields. */
  readonly derived?: ParameterValues;
  /** Stands in an empty field that has no default to show. */
  readonly underived?: string;
  /** Hides the fields that this method does not use. */
  readonly method?: string;
  /** Lengths and velocities are shown and typed in this unit; `values` stay in metres. */
  readonly lengthUnit?: 'm' | 'ft';
}

export function ParameterForm({
  fields,
  values,
  onChange,
  derived,
  underived = 'auto',
  method,
  lengthUnit,
}: ParameterFormProps): ReactNode {
  const used = fields.filter((field) => !method || !field.methods || field.methods.includes(method));
  const set = (key: string, value: unknown): void => {
    const { [key]: _replaced, ...others } = values;
    onChange(value === undefined ? others : { ...others, [key]: value });
  };
  return (
    <div className="parameter-form">
      {[...Map.groupBy(used, (field) => field.group)].map(([group, members]) => (
        <div key={group ?? ''} role="group" aria-label={group}>
          {group && <h3 className="heading">{group}</h3>}
          {members.map((field) => (
            <ParameterRow
              key={field.key}
              field={field}
              codec={parameterCodec(field, lengthUnit)}
              value={values[field.key]}
              fallback={derived?.[field.key] ?? field.default}
              underived={underived}
              onChange={(value) => set(field.key, value)}
            />
          ))}
        </div>
      ))}
    </div>
  );
}

interface RowProps {
  readonly field: ParameterField;
  readonly codec: ParameterCodec;
  readonly value: unknown;
  readonly fallback: unknown;
  readonly underived: string;
  readonly onChange: (value: unknown) => void;
}

function ParameterRow(props: RowProps): ReactNode {
  const { field, codec, value, onChange } = props;
  const id = useId();
  const browse = async (): Promise<void> => {
    const paths = await chooseFiles({ title: field.label, multiple: field.type === 'list' });
    if (paths.length) onChange(field.type === 'list' ? paths : paths[0]);
  };
  return (
    <div className="parameter" data-set={value !== undefined} title={`${field.description}\n${field.flag}`.trim()}>
      <label htmlFor={id}>{field.label}</label>
      {field.type === 'boolean' ? (
        <SwitchInput id={id} {...props} />
      ) : field.choices ? (
        <ChoiceInput id={id} {...props} />
      ) : (
        <TypedInput id={id} {...props} />
      )}
      {field.file ? (
        <IconButton icon={FolderOpen} label={`Choose a file for ${field.label}`} onClick={() => attempt(browse())} />
      ) : (
        <span className="muted">{codec.unit}</span>
      )}
    </div>
  );
}

/** Where the survey decides and has not yet, it shows a dash, and a third click goes back to that. */
function SwitchInput({ id, value, fallback, onChange }: RowProps & { id: string }): ReactNode {
  const usual = typeof fallback === 'boolean' ? fallback : undefined;
  const shown = (value ?? usual) as boolean | undefined;
  const next = usual === undefined && shown === false ? undefined : !shown;
  return (
    <input
      id={id}
      type="checkbox"
      checked={shown === true}
      ref={(input) => {
        if (input) input.indeterminate = shown === undefined;
      }}
      onChange={() => onChange(next === usual ? undefined : next)}
    />
  );
}

function ChoiceInput({ id, field, codec, value, fallback, onChange }: RowProps & { id: string }): ReactNode {
  const choices = field.choices!;
  return (
    <select
      id={id}
      className="input"
      value={value === undefined ? '' : codec.write(value)}
      onChange={(event) => onChange(choices[event.target.selectedIndex - 1])}
    >
      <option value="">{fallback === undefined ? 'auto' : `(${codec.write(fallback)})`}</option>
      {choices.map((choice) => (
        <option key={codec.write(choice)}>{codec.write(choice)}</option>
      ))}
    </select>
  );
}

function TypedInput({ id, field, codec, value, fallback, underived, onChange }: RowProps & { id: string }): ReactNode {
  const numberOrFile = field.type === 'number-or-text' && codec.unit && `${codec.unit} or file`;
  const whenEmpty = numberOrFile || (field.required ? 'needed' : field.file ? 'none' : underived);
  return (
    <TextInput
      id={id}
      className="numeric"
      value={value === undefined ? '' : codec.write(value)}
      placeholder={fallback === undefined ? whenEmpty : codec.write(fallback, 4)}
      faultOf={codec.faultOf}
      onChange={(text) => onChange(codec.read(text))}
    />
  );
}
