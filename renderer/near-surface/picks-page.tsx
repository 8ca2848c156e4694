import { ArrowDownNarrowWide } from 'lucide-react';
import { useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import { mean, quantile } from '../../core/base/numbers.ts';
import type { CallOutput } from '../../core/workbench/service/protocol.ts';
import { Button, Segmented, Toggle } from '../controls/buttons.tsx';
import { Split, Toolbar } from '../controls/layout.tsx';
import { Placeholder } from '../controls/messages.tsx';
import { WithBinGrid } from '../seismic/bin-grid.tsx';
import { DisplayControls } from '../seismic/display-controls.tsx';
import { LengthField } from '../seismic/length-field.tsx';
import { Stepper } from '../seismic/stepper.tsx';
import { useQueuedCall } from '../seismic/use-queued-call.ts';
import { call } from '../service/client.ts';
import { useCall } from '../service/use-call.ts';
import { attempt } from '../state/notices.ts';
import { useProject } from '../state/project.ts';
import { useWorkbench } from '../state/store.ts';
import { Findings } from './findings.tsx';
import { Misfit } from './misfit.tsx';
import {
  showGather,
  useCanChange,
  useNearSurface,
  useShownStation,
  type Fit,
  type PickSummary,
} from './near-surface-store.ts';
import { PickedGather } from './picked-gather.tsx';
import { reducedTimes, TimeOffsetPlot } from './time-offset-plot.tsx';

type Cloud = CallOutput<'arrivalsByOffset'>;

const SIDES = [
  { value: 'source', label: 'Shot' },
  { value: 'receiver', label: 'Receiver' },
] as const;
/** What is shown before and after the picks, in periods of the first arrivals. */
const MARGIN_PERIODS = [2, 4];

const set = useNearSurface.setState;

/** In m/s, between the middle and the far offsets, where the picks follow a refractor. */
function refractorVelocity({ offsets, times }: Cloud): number | undefined {
  const picked = Array.from(times.keys()).filter((k) => Number.isFinite(times[k]));
  picked.sort((a, b) => Math.abs(offsets[a]) - Math.abs(offsets[b]));
  const [near, far] = [0.2, 0.6].map((from) => picked.slice(from * picked.length, (from + 0.4) * picked.length));
  const gain = (of: (k: number) => number): number => mean(far.map(of)) - mean(near.map(of));
  const velocity = gain((k) => Math.abs(offsets[k])) / gain((k) => times[k]);
  return velocity > 0 && Number.isFinite(velocity) ? Number(velocity.toPrecision(3)) : undefined;
}

/**
 * In m/s, while linear moveout is on. The estimate is made as it is switched on, so that edits do not move the gather.
 */
function useMoveoutVelocity(cloud: Cloud | undefined): number | undefined {
  const flattened = useNearSurface((settings) => settings.flattened);
  const typed = useNearSurface((settings) => settings.velocity);
  const [ofPicks, setOfPicks] = useState<number>();
  const estimate = flattened ? (ofPicks ?? (cloud && refractorVelocity(cloud))) : undefined;
  if (estimate !== ofPicks) setOfPicks(estimate);
  const ofTraces = useCall('firstArrivalVelocity', flattened && !estimate ? {} : undefined).data;
  return flattened ? (typed ?? estimate ?? ofTraces) : undefined;
}

/** Zooms to the survey's picks when they first come, and when linear moveout moves them. */
function useZoomToPicks(cloud: Cloud | undefined, period: number | undefined, velocity: number | undefined): void {
  const zoom = useEffectEvent(() => {
    const times = cloud && reducedTimes(cloud.times, cloud.offsets, velocity).filter(Number.isFinite);
    if (!times?.length || !period) return;
    const [before, after] = MARGIN_PERIODS.map((periods) => periods * period);
    useNearSurface
      .getState()
      .link.setState({ down: [quantile(times, 0.002) - before, quantile(times, 0.998) + after] });
  });
  const hasPicks = period !== undefined && !!cloud?.times.some(Number.isFinite);
  useEffect(() => zoom(), [hasPicks, velocity]);
}

function GatherControls({ velocity, hasModel }: { velocity?: number; hasModel: boolean }): ReactNode {
  const { byOffset, flattened, withModel, display } = useNearSurface();
  const { side, index } = useShownStation();
  const { ids } = useProject().stations[side];
  return (
    <Toolbar>
      <Segmented label="Gather" value={side} options={SIDES} onChange={(kind) => set({ side: kind, selected: [] })} />
      <Stepper
        noun="gather"
        slider
        count={ids.length}
        place={index}
        nameAt={(at) => ids[at]}
        onChange={(at) => showGather({ side, index: at })}
      />
      <Toggle
        icon={ArrowDownNarrowWide}
        label="Sort by absolute offset"
        value={byOffset}
        onChange={(on) => set({ byOffset: on })}
      />
      <Toggle
        label="LMO"
        title="Take out linear moveout, to flatten first breaks"
        value={flattened}
        onChange={(on) => set({ flattened: on })}
      />
      {flattened && (
        <LengthField
          label="LMO velocity"
          hideLabel
          perSecond
          value={velocity}
          onChange={(typed) => set({ velocity: typed })}
        />
      )}
      <Toggle
        label="Modelled"
        title="Draw the times that the model gives"
        disabled={!hasModel}
        value={withModel && hasModel}
        onChange={(on) => set({ withModel: on })}
      />
      <DisplayControls display={display} onChange={(chosen) => set({ display: chosen })} />
    </Toolbar>
  );
}

function NoPicks(): ReactNode {
  return (
    <Placeholder message="No first breaks are picked yet. Solve picks them with all the rest. You can also pick or import them here, and check them first.">
      <Button variant="primary" disabled={!useCanChange()} onClick={() => attempt(call('pickFirstBreaks', {}))}>
        Pick first breaks
      </Button>
    </Placeholder>
  );
}

/** A gather with its picks, beside the picks of the whole survey and how the model fits them. */
export function PicksPage({ picks, fit }: { picks?: PickSummary; fit?: Fit }): ReactNode {
  const model = fit?.model;
  const withoutModel = fit
    ? `Iteration ${fit.id} made no use of first breaks. ${fit.steps[0].note}`
    : 'This iteration has no model. Choose Fit to see how well a model explains these picks.';
  const iteration = useWorkbench((state) => state.iteration);
  const cloud = useQueuedCall('arrivalsByOffset', picks && { iteration }, picks?.checksum).data;
  const velocity = useMoveoutVelocity(cloud);
  useZoomToPicks(cloud, picks?.period, velocity);

  const gather = <WithBinGrid>{(grid) => <PickedGather {...{ grid, velocity, picks }} />}</WithBinGrid>;
  const summaries = picks && (
    <>
      <div className="pick-findings stack padded scroll">
        {model ? <Findings model={model} /> : <p>{withoutModel}</p>}
        <p className="muted">{picks.description}</p>
      </div>
      {cloud && <TimeOffsetPlot {...{ cloud, velocity }} />}
      {model && <Misfit model={model} />}
    </>
  );
  return (
    <>
      <GatherControls velocity={velocity} hasModel={!!model} />
      <Split
        id="near-surface-picks"
        panes={[
          { id: 'gather', minSize: 200, content: gather },
          { id: 'summaries', size: '38%', content: summaries ?? <NoPicks /> },
        ]}
      />
    </>
  );
}
