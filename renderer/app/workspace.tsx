import { Suspense, useMemo, type ReactNode } from 'react';
import { BaseMap } from '../base-map/base-map.tsx';
import { Split } from '../controls/layout.tsx';
import { Placeholder } from '../controls/messages.tsx';
import { activateView, useUndoKeys, ViewContext } from '../controls/use-keys.ts';
import { ExportDialog } from '../export/export-dialog.tsx';
import { FieldStaticsDialog } from '../import/field-statics.tsx';
import { GeometryDialog } from '../import/geometry-dialog.tsx';
import { IterationTree } from '../iterations/iteration-tree.tsx';
import { SolvePanel } from '../solve/solve-panel.tsx';
import { stepHistory } from '../state/history.ts';
import { usePreferences } from '../state/preferences.ts';
import { ProjectContext, unitsPerMetre, type OpenProject } from '../state/project.ts';
import { useScreens } from '../state/screens.ts';
import { StationPanel } from '../statics/station-panel.tsx';
import { ErrorBoundary } from './error-boundary.tsx';
import { viewNamed } from './views.ts';

export function Workspace({ project, stations }: Pick<OpenProject, 'project' | 'stations'>): ReactNode {
  const view = usePreferences((state) => state.view);
  const sideView = usePreferences((state) => state.sideView);
  const sidebar = usePreferences((state) => state.sidebar);
  const dialog = useScreens((state) => state.dialog);
  useUndoKeys(stepHistory);
  const open = useMemo((): OpenProject => {
    const { unit, is3d } = project;
    return { project, stations, unit, is3d, perMetre: unitsPerMetre(unit) };
  }, [project, stations]);

  const views = (
    <Split
      id="views"
      panes={[
        { id: 'main', minSize: 360, content: <ViewPane id={view} /> },
        sideView !== '' && { id: 'side', size: '44%', minSize: 300, content: <ViewPane id={sideView} /> },
      ]}
    />
  );
  return (
    <ProjectContext value={open}>
      <Split
        id="workspace"
        panes={[
          sidebar && { id: 'sidebar', size: 288, minSize: 240, content: <Sidebar /> },
          { id: 'views', minSize: 480, content: views },
        ]}
      />
      {dialog === 'export' && <ExportDialog />}
      {dialog === 'field-statics' && <FieldStaticsDialog />}
      {dialog === 'geometry' && <GeometryDialog />}
    </ProjectContext>
  );
}

function Sidebar(): ReactNode {
  return (
    <aside className="sidebar column fill">
      <ErrorBoundary what="This panel">
        <SolvePanel />
        <IterationTree />
        <StationPanel />
        <BaseMap />
      </ErrorBoundary>
    </aside>
  );
}

function ViewPane({ id }: { id: string }): ReactNode {
  const { Component, title } = viewNamed(id);
  return (
    <section
      className="column fill"
      aria-label={`${title} view`}
      data-view={id}
      onPointerEnter={() => activateView(id)}
      onFocus={() => activateView(id)}
    >
      <ErrorBoundary key={id} what="This view">
        <Suspense fallback={<Placeholder />}>
          <ViewContext value={id}>
            <Component />
          </ViewContext>
        </Suspense>
      </ErrorBoundary>
    </section>
  );
}
