import { useState, type ReactNode } from 'react';
import { messageOf } from '../../core/base/errors.ts';
import { Button } from '../controls/buttons.tsx';
import { Callout } from '../controls/messages.tsx';
import { Dialog } from '../controls/overlays.tsx';
import { ParameterForm } from '../controls/parameter-form.tsx';
import type { ParameterValues } from '../controls/parameter-text.ts';
import { fieldsAreValid } from '../controls/validity.ts';
import { call } from '../service/client.ts';
import { useCall } from '../service/use-call.ts';
import { showDialog } from '../state/screens.ts';

/** What `eomap serve` takes as flags, for the desktop app. */
export function ResourcesDialog(): ReactNode {
  const { data: saved } = useCall('resources', {});
  const [changed, setChanged] = useState<ParameterValues>();
  const [fault, setFault] = useState<string>();
  if (!saved) return null;
  const values = changed ?? saved.values;
  const close = (): void => showDialog(undefined);
  const save = (): void => {
    if (fieldsAreValid('.dialog')) call('saveResources', values).then(close, (error) => setFault(messageOf(error)));
  };
  const actions = (
    <>
      <Button onClick={close}>Cancel</Button>
      <Button variant="primary" onClick={save}>
        Save
      </Button>
    </>
  );
  return (
    <Dialog title="Resources" onClose={close} actions={actions}>
      <p className="muted">
        What each window may use, from its next job on. Large surveys need room for scratch files.
      </p>
      <ParameterForm
        fields={saved.fields.map((field) => ({ ...field, group: undefined }))}
        values={values}
        onChange={setChanged}
      />
      {fault && <Callout tone="danger">{fault}</Callout>}
    </Dialog>
  );
}
