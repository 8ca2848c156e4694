import { RefreshCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button, Segmented } from '../controls/buttons.tsx';
import { Spacer, Split, View } from '../controls/layout.tsx';
import { Callout } from '../controls/messages.tsx';
import { Pending } from '../service/pending.tsx';
import { useCall } from '../service/use-call.ts';
import { NearSurfaceForm } from '../solve/near-surface-form.tsx';
import { solveNearSurface } from '../solve/solve.ts';
import { Steps } from '../solve/steps.tsx';
import { attempt } from '../state/notices.ts';
import { useProject } from '../state/project.ts';
import { useWorkbench } from '../state/store.ts';
import { Findings } from './findings.tsx';
import { GuideControls } from './guide.tsx';
import { ModelActions } from './model-actions.tsx';
import { ModelMaps } from './model-maps.tsx';
import { ModelSection } from './model-section.tsx';
import { useCanChange, useNearSurface, type Fit, type PickSummary } from './near-surface-store.ts';
import { PickActions } from './pick-actions.tsx';
import { PicksPage } from './picks-page.tsx';
import { StaticsParts } from './statics-parts.tsx';
import './near-surface.css';

const PAGES = [
  { value: 'picks', label: 'Picks' },
  { value: 'model', label: 'Model' },
  { value: 'parts', label: 'Parts' },
] as const;

interface Known {
  readonly picks?: PickSummary;
  readonly fit?: Fit;
}

const isStale = ({ picks, fit }: Known): boolean =>
  !!picks && !!fit?.model && fit.model.picksChecksum !== picks.checksum;

function FitButtons(known: Known): ReactNode {
  const disabled = !useCanChange();
  return (
    <>
      <Button
        disabled={disabled}
        title="Statics from the elevations, with no refraction or residual statics, as a new iteration"
        onClick={() => attempt(solveNearSurface({ refraction: false }))}
      >
        Datum only
      </Button>
      <Button
        icon={RefreshCw}
        variant={isStale(known) ? 'primary' : 'plain'}
        disabled={disabled}
        title="Fit the picks, and find datum, refraction and timing statics, as a new iteration"
        onClick={() => attempt(solveNearSurface())}
      >
        {known.fit ? 'Fit again' : 'Fit'}
      </Button>
    </>
  );
}

/** What the fit found, and the parameters of the next. */
function FitPanel({ fit }: Known): ReactNode {
  return (
    <aside className="fit-panel stack padded scroll" aria-label="Fit">
      {fit ? (
        <>
          <h3 className="heading">Fitted in iteration {fit.id}</h3>
          <Steps steps={fit.steps} />
        </>
      ) : (
        <p className="muted">
          This iteration has no model of the near surface. Choose Fit for datum and refraction statics, or Datum only
          for those of the elevations.
        </p>
      )}
      {fit?.model && <Findings model={fit.model} />}
      <NearSurfaceForm groups={['Refraction', 'Tomography', 'Datum']} />
    </aside>
  );
}

export function NearSurfaceView(): ReactNode {
  const { is3d } = useProject();
  const page = useNearSurface((settings) => settings.page);
  const iteration = useWorkbench((state) => state.iteration);
  const summary = useCall(
    'pickSummary',
    {},
    useWorkbench((state) => state.revision),
  );
  const fitted = useCall('nearSurfaceFit', { iteration });
  const waiting = [summary, fitted].find(({ data }) => data === undefined);
  if (waiting) return <Pending call={waiting} />;
  const known = { picks: summary.data ?? undefined, fit: fitted.data ?? undefined };
  const model = known.fit?.model;

  const toolbar = (
    <>
      <Segmented
        label="Page"
        value={page}
        options={PAGES}
        onChange={(chosen) => useNearSurface.setState({ page: chosen })}
      />
      {page === 'picks' && <PickActions picks={known.picks} />}
      {page === 'picks' && <GuideControls />}
      {page === 'model' && model && <ModelActions model={model} />}
      <Spacer />
      {/* In the toolbar, so that the gather does not move under the pointer at the first edit. */}
      {isStale(known) && (
        <span role="status" className="stale-model">
          The model is older than the picks
        </span>
      )}
      <FitButtons {...known} />
    </>
  );
  const ground = is3d ? <ModelMaps model={model} /> : <ModelSection model={model} />;
  return (
    <View toolbar={toolbar}>
      {page === 'picks' && known.picks?.doubt && (
        <div className="pick-doubt">
          <Callout tone="warning">
            These may not be first breaks: {known.picks.doubt}. Records that have been muted need only datum and
            residual statics.
          </Callout>
        </div>
      )}
      {page === 'picks' ? (
        <PicksPage {...known} />
      ) : (
        <Split
          id="near-surface-model"
          panes={[
            { id: 'plots', minSize: 200, content: page === 'model' ? ground : <StaticsParts /> },
            { id: 'fit', size: 290, content: <FitPanel {...known} /> },
          ]}
        />
      )}
    </View>
  );
}
