import { useState, type ReactNode } from 'react';
import { messageOf } from '../../core/base/errors.ts';
import { Button } from '../controls/buttons.tsx';
import { Select } from '../controls/fields.tsx';
import { Callout } from '../controls/messages.tsx';
import { Dialog } from '../controls/overlays.tsx';
import { ParameterForm } from '../controls/parameter-form.tsx';
import type { ParameterValues } from '../controls/parameter-text.ts';
import { chooseFiles } from '../files/choose.ts';
import { fileName } from '../files/paths.ts';
import { call } from '../service/client.ts';
import { useCall } from '../service/use-call.ts';
import { attempt } from '../state/notices.ts';
import { showNewIteration } from '../state/project.ts';
import { showDialog } from '../state/screens.ts';
import './import.css';

export interface FieldStatics {
  /** Empty for none, "headers" for those that came with the geometry, or the path of a table. */
  readonly from: string;
  readonly options: ParameterValues;
}

export const NO_FIELD_STATICS: FieldStatics = { from: '', options: {} };
const ANOTHER_TABLE = 'table';

export function addFieldStatics(choice: FieldStatics): Promise<void> {
  return showNewIteration(call('addFieldStatics', choice));
}

interface ChoiceProps {
  readonly value: FieldStatics;
  readonly onChange: (value: FieldStatics) => void;
  /** Whether the survey's headers or geometry files hold any. */
  readonly inSurvey: boolean;
}

export function FieldStaticsChoice({ value, onChange, inSurvey }: ChoiceProps): ReactNode {
  const table = value.from !== '' && value.from !== 'headers';
  const { data: fields } = useCall('staticsTableFields', table ? {} : undefined);
  const choose = async (chosen: string): Promise<void> => {
    const [from = value.from] =
      chosen === ANOTHER_TABLE ? await chooseFiles({ title: 'Choose a table of statics' }) : [chosen];
    onChange({ from, options: {} });
  };
  const options = [
    { value: '', label: 'None' },
    { value: 'headers', label: 'From the headers or SPS', disabled: !inSurvey },
    ...(table ? [{ value: value.from, label: fileName(value.from) }] : []),
    { value: ANOTHER_TABLE, label: 'From a table…' },
  ];
  return (
    <div className="field-statics stack">
      <Select
        label="Starting statics"
        value={value.from}
        options={options}
        onChange={(chosen) => attempt(choose(chosen))}
      />
      {fields && (
        <ParameterForm
          fields={fields.map((field) => ({ ...field, group: undefined }))}
          values={value.options}
          onChange={(changed) => onChange({ ...value, options: changed })}
        />
      )}
    </div>
  );
}

export function FieldStaticsDialog(): ReactNode {
  const [choice, setChoice] = useState(NO_FIELD_STATICS);
  const [fault, setFault] = useState<string>();
  const close = (): void => showDialog(undefined);
  const add = (): void => void addFieldStatics(choice).then(close, (error: unknown) => setFault(messageOf(error)));
  const actions = (
    <>
      <Button onClick={close}>Cancel</Button>
      <Button variant="primary" disabled={choice.from === ''} onClick={add}>
        Add
      </Button>
    </>
  );
  return (
    <Dialog title="Add field statics" onClose={close} actions={actions}>
      <p className="muted">They become a new iteration, which solves can start from.</p>
      <FieldStaticsChoice value={choice} onChange={setChoice} inSurvey />
      {fault && <Callout tone="danger">{fault}</Callout>}
    </Dialog>
  );
}
