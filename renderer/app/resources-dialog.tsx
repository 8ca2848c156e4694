import type { ReactNode } from 'react';
import { FormDialog } from '../controls/form-dialog.tsx';
import { call } from '../service/client.ts';
import { useCall } from '../service/use-call.ts';
import { showDialog } from '../state/screens.ts';

/** What `eomap serve` takes as flags, for the desktop app. */
export function ResourcesDialog(): ReactNode {
  const { data: saved } = useCall('resources', {});
  if (!saved) return null;
  return (
    <FormDialog
      title="Resources"
      hint="What each window may use, from its next job on. Large surveys need room for scratch files."
      action="Save"
      fields={saved.fields}
      initial={saved.values}
      onSubmit={(values) => call('saveResources', values)}
      onClose={() => showDialog(undefined)}
    />
  );
}
