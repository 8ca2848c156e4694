import { ChevronDown, ChevronRight, Eye, Play } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Button } from '../controls/buttons.tsx';
import { Select } from '../controls/fields.tsx';
import { formatCount } from '../controls/format.ts';
import { Spacer } from '../controls/layout.tsx';
import { Callout } from '../controls/messages.tsx';
import { call } from '../service/client.ts';
import { useCall } from '../service/use-call.ts';
import { revealView } from '../state/navigation.ts';
import { attempt } from '../state/notices.ts';
import { useProject } from '../state/project.ts';
import { setParameters, setPreviewReference, useWorkbench } from '../state/store.ts';
import { AdvancedParameters } from './advanced-parameters.tsx';
import { resumeSolve, setNearSurfaceParameters, solve, useSolveInputs, useSolveScope } from './solve.ts';
import { StepSummary } from './steps.tsx';
import './solve.css';

const SCOPES = [
  { value: 'all', label: 'All statics' },
  { value: 'residual', label: 'Residual statics only' },
];

export function SolvePanel(): ReactNode {
  const parameters = useWorkbench((state) => state.parameters);
  const inputs = useSolveInputs();
  const { residualOnly, nearSurface } = useSolveScope();
  const [unfolded, setUnfolded] = useState(false);
  const { method = 'auto', ...advanced } = parameters as { method?: string };
  const methods = useCall('solveMethods', {}).data ?? [];
  const changed = Object.keys({ ...advanced, ...inputs }).length + Object.keys(nearSurface).length;
  const reset = (): void => {
    useWorkbench.setState({ parameters: { method } });
    useSolveInputs.setState({}, true);
    setNearSurfaceParameters({});
  };
  return (
    <section className="solve-panel column" aria-label="Solve">
      <div className="stack padded">
        <SolveButton />
        <Unfinished />
        <StepSummary />
        <Select
          label="Find"
          value={residualOnly ? 'residual' : 'all'}
          options={SCOPES}
          onChange={(scope) => useSolveScope.setState({ residualOnly: scope === 'residual' })}
        />
        <Select
          label="Method"
          value={method}
          options={methods}
          onChange={(value) => setParameters({ method: value })}
        />
        <p className="muted hint">{methods.find(({ value }) => value === method)?.hint}</p>
        <div className="row solve-extras">
          <Button
            variant="quiet"
            icon={unfolded ? ChevronDown : ChevronRight}
            aria-expanded={unfolded}
            onClick={() => setUnfolded(!unfolded)}
          >
            Advanced
          </Button>
          {changed > 0 && (
            <Button variant="quiet" className="reset" title="Go back to the defaults" onClick={reset}>
              Reset {changed}
            </Button>
          )}
          <Spacer />
          <PreviewButton />
        </div>
      </div>
      {unfolded && <AdvancedParameters method={method} />}
    </section>
  );
}

function SolveButton(): ReactNode {
  const { readOnly, iterations } = useProject().project;
  const busy = useWorkbench((state) => state.job !== null);
  const iteration = useWorkbench((state) => state.iteration);
  const start = iterations.find(({ id }) => id === iteration);
  return (
    <Button
      className="solve-button"
      variant="primary"
      icon={Play}
      aria-label="Solve"
      title={readOnly ? 'The project is open for reading only.' : `Starts from the statics of “${start?.name}”`}
      disabled={busy || readOnly}
      onClick={() => attempt(solve())}
    >
      Solve {iteration > 0 && <span>from iteration {iteration}</span>}
    </Button>
  );
}

function PreviewButton(): ReactNode {
  const previewing = useWorkbench((state) => state.previewReference);
  const toggle = (): void => {
    setPreviewReference(!previewing);
    if (!previewing) revealView('gathers');
  };
  return (
    <Button
      variant="quiet"
      icon={Eye}
      aria-pressed={previewing}
      title="Show the reference that these parameters give, beside the gather"
      onClick={toggle}
    >
      Preview
    </Button>
  );
}

function Unfinished(): ReactNode {
  const { unfinished, iterations, readOnly } = useProject().project;
  const busy = useWorkbench((state) => state.job !== null);
  const newest = unfinished.at(-1);
  if (!newest || busy || readOnly) return null;
  if (iterations.some(({ kind, created }) => kind === 'solve' && created > newest.saved)) return null;
  return (
    <Callout tone="info">
      <div className="stack">
        A solve from iteration {newest.request.parent} stopped after {formatCount(newest.stages, 'stage')}.
        <div className="row">
          <Button onClick={() => attempt(resumeSolve(newest.id))}>Resume</Button>
          <Button onClick={() => attempt(call('discardSolve', { id: newest.id }))}>Discard</Button>
        </div>
      </div>
    </Callout>
  );
}
