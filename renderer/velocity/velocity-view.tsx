import { useEffect, type ReactNode } from 'react';
import type { VelocityField } from '../../core/moveout/velocity-field.ts';
import { formatCount } from '../controls/format.ts';
import { Split, ToolbarDivider, View } from '../controls/layout.tsx';
import { binName, middleBin, placeOfKey, WithBinGrid, type BinGrid } from '../seismic/bin-grid.tsx';
import { DisplayControls } from '../seismic/display-controls.tsx';
import { SeismicPanel } from '../seismic/seismic-panel.tsx';
import { useQueuedCall } from '../seismic/use-queued-call.ts';
import { setPrestackDisplay, usePrestackDisplay } from '../seismic/view-store.ts';
import { Pending } from '../service/pending.tsx';
import { useCall, type Loaded } from '../service/use-call.ts';
import { attempt } from '../state/notices.ts';
import { useProject } from '../state/project.ts';
import { useWorkbench } from '../state/store.ts';
import type { History } from './history.ts';
import { PickControls } from './pick-controls.tsx';
import { picksOf } from './picks.ts';
import { SectionPane } from './section-pane.tsx';
import { SemblancePane } from './semblance-pane.tsx';
import { SiteControls } from './site-controls.tsx';
import { siteAt } from './site.ts';
import { loadPicks, useVelocity, useVelocityOn } from './velocity-store.ts';

function FlattenedPane({ flattened }: { flattened: Loaded<'flattenedGather'> }): ReactNode {
  const { unit, perMetre } = useProject();
  const link = useVelocity((state) => state.links[1]);
  const display = usePrestackDisplay();
  if (!flattened.data) return <Pending call={flattened} />;
  const { gather } = flattened.data;
  const title = flattened.input?.site.aperture ? 'Equivalent offset × 2' : 'Offset';
  return (
    <SeismicPanel
      title="After NMO"
      note={formatCount(gather.offsets.length, 'trace')}
      data={gather}
      display={display}
      link={link}
      stale={flattened.loading}
      across={{ title: `${title} (${unit})`, values: gather.offsets.map((offset) => offset * perMetre) }}
    />
  );
}

function Analysis({
  grid,
  saved,
  history,
}: {
  grid: BinGrid;
  saved: VelocityField;
  history: History<VelocityField>;
}): ReactNode {
  const settings = useVelocityOn(grid);
  const { kind, margin, aperture, slowest, fastest, withSection } = settings;
  const { iteration, revision } = useWorkbench();
  const bin = grid.occupied[placeOfKey(grid.occupied, settings.bin ?? middleBin(grid))];
  const field = settings.dragged ?? history.present;
  const scan = {
    site: { bin, iteration, ...(kind === 'csp' ? { aperture } : { margin }) },
    stretch: settings.stretch / 100,
  };
  const semblance = useQueuedCall('semblance', { ...scan, slowest, fastest }, revision);
  const flattened = useQueuedCall('flattenedGather', { ...scan, picks: field }, revision);
  const site = siteAt(grid, field, bin);
  const unsaved = JSON.stringify(history.present) !== JSON.stringify(saved);

  const toolbar = (
    <>
      <SiteControls grid={grid} bin={bin} field={field} />
      <ToolbarDivider />
      <PickControls
        {...{ history, unsaved, site }}
        suggested={semblance.data && !semblance.loading ? picksOf(semblance.data.suggested) : undefined}
      />
      <ToolbarDivider />
      <DisplayControls display={usePrestackDisplay()} onChange={setPrestackDisplay} />
    </>
  );
  const picking = semblance.data ? (
    <SemblancePane
      semblance={semblance.data}
      site={site}
      guide={flattened.data?.velocities}
      stale={semblance.loading}
    />
  ) : (
    <Pending call={semblance} />
  );
  const facts = [
    kind === 'cmp' && margin > 0 && `with ${formatCount(margin, 'bin')} each way`,
    field.length ? `picks at ${formatCount(field.length, 'location')}` : 'no picks; the dashed line is what stacks use',
    unsaved && 'not saved',
  ];
  return (
    <View toolbar={toolbar}>
      <h2 className="view-caption ellipsis">
        {kind.toUpperCase()} {binName(grid, bin)} <span className="muted"> {facts.filter(Boolean).join('  ·  ')}</span>
      </h2>
      <Split
        id="velocity"
        panes={[
          { id: 'semblance', content: picking },
          { id: 'gather', content: <FlattenedPane flattened={flattened} /> },
          withSection && {
            id: 'section',
            size: '28%',
            content: <SectionPane grid={grid} bin={bin} field={history.present} />,
          },
        ]}
      />
    </View>
  );
}

export function VelocityView(): ReactNode {
  const saved = useCall(
    'velocityPicks',
    {},
    useWorkbench((state) => state.revision),
  );
  const history = useVelocity((state) => state.history);
  const { data } = saved;
  useEffect(() => {
    if (data && !history) attempt(loadPicks(data));
  }, [data, history]);
  if (!data || !history) return <Pending call={saved} />;
  return <WithBinGrid>{(grid) => <Analysis grid={grid} saved={data} history={history} />}</WithBinGrid>;
}
