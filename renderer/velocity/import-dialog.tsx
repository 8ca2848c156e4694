import type { ReactNode } from 'react';
import { FormDialog } from '../controls/form-dialog.tsx';
import { fileName } from '../files/paths.ts';
import { call } from '../service/client.ts';
import { useCall } from '../service/use-call.ts';
import { useWorkbench } from '../state/store.ts';
import { setPicks } from './velocity-store.ts';

/** Asks how to read a table of velocities, which then replace the picks. */
export function ImportDialog({ path, onClose }: { path: string; onClose: () => void }): ReactNode {
  const { data: fields = [] } = useCall('velocityTableFields', {});
  return (
    <FormDialog
      title={`Import ${fileName(path)}`}
      hint="Its velocities replace the picks. Set these only where the table leaves them open."
      action="Import"
      fields={fields}
      onSubmit={(table) =>
        call('importVelocities', { path, table, iteration: useWorkbench.getState().iteration }).then(setPicks)
      }
      onClose={onClose}
    />
  );
}
