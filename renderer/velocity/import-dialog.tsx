import { useState, type ReactNode } from 'react';
import { messageOf } from '../../core/base/errors.ts';
import { Button } from '../controls/buttons.tsx';
import { Callout } from '../controls/messages.tsx';
import { Dialog } from '../controls/overlays.tsx';
import { ParameterForm } from '../controls/parameter-form.tsx';
import type { ParameterValues } from '../controls/parameter-text.ts';
import { fileName } from '../files/paths.ts';
import { call } from '../service/client.ts';
import { useCall } from '../service/use-call.ts';
import { setPicks } from './velocity-store.ts';

/** Asks how to read a table of velocities, which then replace the picks. */
export function ImportDialog({ path, onClose }: { path: string; onClose: () => void }): ReactNode {
  const { data: fields = [] } = useCall('velocityTableFields', {});
  const [table, setTable] = useState<ParameterValues>({});
  const [fault, setFault] = useState<string>();
  const read = (): void =>
    void call('importVelocities', { path, table })
      .then(setPicks)
      .then(onClose, (error: unknown) => setFault(messageOf(error)));
  const actions = (
    <>
      <Button onClick={onClose}>Cancel</Button>
      <Button variant="primary" onClick={read}>
        Import
      </Button>
    </>
  );
  return (
    <Dialog title={`Import ${fileName(path)}`} onClose={onClose} actions={actions}>
      <p className="muted">Its velocities replace the picks. Set these only where the table leaves them open.</p>
      <ParameterForm
        fields={fields.map((field) => ({ ...field, group: undefined }))}
        values={table}
        onChange={setTable}
      />
      {fault && <Callout tone="danger">{fault}</Callout>}
    </Dialog>
  );
}
