import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '../controls/buttons.tsx';
import { ToolbarDivider } from '../controls/layout.tsx';
import { chooseSavePath } from '../files/choose.ts';
import { withoutExtension } from '../files/paths.ts';
import { call } from '../service/client.ts';
import { attempt, notify } from '../state/notices.ts';
import { useProject } from '../state/project.ts';
import { useWorkbench } from '../state/store.ts';
import type { Model } from './near-surface-store.ts';
import { GridControls } from './velocity-grid.tsx';

const CSV = { name: 'Table', extensions: ['csv'] };
const GRID_FORMATS = [CSV, { name: 'SEG-Y', extensions: ['sgy', 'segy'] }, { name: 'VTK', extensions: ['vtk'] }];

async function exportModel(projectPath: string, byStation: boolean): Promise<void> {
  const path = await chooseSavePath({
    title: byStation ? 'Export layers by station' : 'Export the model as .csv, .sgy or .vtk',
    filters: byStation ? [CSV] : GRID_FORMATS,
    suggested: `${withoutExtension(projectPath)}-${byStation ? 'layers' : 'model'}.csv`,
  });
  if (!path) return;
  await call('exportModel', { iteration: useWorkbench.getState().iteration, path, byStation });
  notify('good', `Saved ${path}`);
}

export function ModelActions({ model }: { model: Model }): ReactNode {
  const { path } = useProject().project;
  return (
    <>
      <ToolbarDivider />
      {model.grid && <GridControls grid={model.grid} />}
      <Button icon={Download} onClick={() => attempt(exportModel(path, false))}>
        Export model
      </Button>
      <Button icon={Download} onClick={() => attempt(exportModel(path, true))}>
        Export layers
      </Button>
    </>
  );
}
