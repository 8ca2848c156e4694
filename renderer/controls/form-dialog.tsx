import { useState, type ReactNode } from 'react';
import { messageOf } from '../../core/base/errors.ts';
import type { ParameterField } from '../../core/base/parameters.ts';
import { Button } from './buttons.tsx';
import { Callout } from './messages.tsx';
import { Dialog } from './overlays.tsx';
import { ParameterForm } from './parameter-form.tsx';
import type { ParameterValues } from './parameter-text.ts';
import { fieldsAreValid } from './validity.ts';

interface FormDialogProps {
  readonly title: string;
  readonly hint: string;
  /** The label of the button that submits. */
  readonly action: string;
  readonly fields: readonly ParameterField[];
  /** Shown until the user changes something. */
  readonly initial?: ParameterValues;
  readonly onSubmit: (values: ParameterValues) => Promise<unknown>;
  readonly onClose: () => void;
}

/** A few parameters; its title stands for their first group. It closes once `onSubmit` succeeds, and otherwise shows why it failed. */
export function FormDialog({
  title,
  hint,
  action,
  fields,
  initial = {},
  onSubmit,
  onClose,
}: FormDialogProps): ReactNode {
  const [values = initial, setValues] = useState<ParameterValues>();
  const [fault, setFault] = useState<string>();
  const submit = (): void => {
    if (fieldsAreValid('.dialog')) onSubmit(values).then(onClose, (error: unknown) => setFault(messageOf(error)));
  };
  const actions = (
    <>
      <Button onClick={onClose}>Cancel</Button>
      <Button variant="primary" onClick={submit}>
        {action}
      </Button>
    </>
  );
  return (
    <Dialog title={title} onClose={onClose} actions={actions}>
      <p className="muted">{hint}</p>
      <ParameterForm
        fields={fields.map((field) => (field.group === fields[0].group ? { ...field, group: undefined } : field))}
        values={values}
        onChange={setValues}
      />
      {fault && <Callout tone="danger">{fault}</Callout>}
    </Dialog>
  );
}
