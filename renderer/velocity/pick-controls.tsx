import { Download, Trash2, Upload } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { VelocityField } from '../../core/moveout/velocity-field.ts';
import { Button, IconButton } from '../controls/buttons.tsx';
import { chooseFiles, chooseSavePath } from '../files/choose.ts';
import { withoutExtension } from '../files/paths.ts';
import { call } from '../service/client.ts';
import { attempt, notify } from '../state/notices.ts';
import { useProject } from '../state/project.ts';
import { useWorkbench } from '../state/store.ts';
import { ImportDialog } from './import-dialog.tsx';
import type { Pick } from './picks.ts';
import type { Site } from './site.ts';
import { setPicks } from './velocity-store.ts';

const NOTHING_PICKED = 'No event stands out of the noise. Try a wider supergather, a CSP gather, or statics first.';

async function pickEverywhere(iteration: number): Promise<void> {
  const field = await call('automaticVelocities', { iteration });
  if (field.length) setPicks(field);
  else notify('info', NOTHING_PICKED);
}

async function exportPicks(picks: VelocityField, project: string): Promise<void> {
  const path = await chooseSavePath({
    title: 'Export the velocity picks',
    suggested: `${withoutExtension(project)}-velocities.csv`,
    filters: [{ name: 'CSV', extensions: ['csv'] }],
  });
  if (!path) return;
  await call('exportVelocities', { path, picks });
  notify('good', `Saved ${path}`);
}

interface PickControlsProps {
  readonly picks: VelocityField;
  readonly site: Site;
  /** The automatic picks of the semblance in sight. */
  readonly suggested?: readonly Pick[];
}

export function PickControls({ picks, site, suggested }: PickControlsProps): ReactNode {
  const { project } = useProject();
  const iteration = useWorkbench((state) => state.iteration);
  const [picking, setPicking] = useState(false);
  const [importing, setImporting] = useState<string>();
  const chooseTable = async (): Promise<void> =>
    setImporting((await chooseFiles({ title: 'Import a velocity table' }))[0]);
  const pickAll = (): void => {
    setPicking(true);
    attempt(pickEverywhere(iteration).finally(() => setPicking(false)));
  };
  return (
    <>
      <Button
        title="Picks this semblance automatically"
        disabled={!suggested}
        onClick={() => (suggested?.length ? setPicks(site.replace(suggested)) : notify('info', NOTHING_PICKED))}
      >
        Pick here
      </Button>
      <Button title="Replaces all picks by automatic ones, over the whole survey" disabled={picking} onClick={pickAll}>
        Pick all
      </Button>
      <span className="stepper">
        <IconButton icon={Trash2} label="Delete all picks" disabled={!picks.length} onClick={() => setPicks([])} />
        <IconButton icon={Upload} label="Import a velocity table" onClick={() => attempt(chooseTable())} />
        <IconButton
          icon={Download}
          label="Export the picks"
          disabled={!picks.length}
          onClick={() => attempt(exportPicks(picks, project.path))}
        />
      </span>
      {importing && <ImportDialog path={importing} onClose={() => setImporting(undefined)} />}
    </>
  );
}
