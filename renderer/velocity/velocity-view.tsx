import { useEffect, useMemo, type ReactNode } from 'react';
import type { VelocityField } from '../../core/moveout/velocity-field.ts';
import { formatCount } from '../controls/format.ts';
import { Split, ToolbarDivider, View } from '../controls/layout.tsx';
import { binName, WithBinGrid, type BinGrid } from '../seismic/bin-grid.tsx';
import { DisplayControls } from '../seismic/display-controls.tsx';
import { nearestOccupied } from '../seismic/nearest.ts';
import { SeismicPanel } from '../seismic/seismic-panel.tsx';
import { useQueuedCall } from '../seismic/use-queued-call.ts';
import { setPrestackDisplay, usePrestackDisplay } from '../seismic/view-store.ts';
import { Pending } from '../service/pending.tsx';
import { useCall, type Loaded } from '../service/use-call.ts';
import { useBin } from '../state/place.ts';
import { useProject } from '../state/project.ts';
import { useWorkbench } from '../state/store.ts';
import { PickControls } from './pick-controls.tsx';
import { picksOf } from './picks.ts';
import { SectionPane } from './section-pane.tsx';
import { SemblancePane } from './semblance-pane.tsx';
import { SiteControls } from './site-controls.tsx';
import { siteAt } from './site.ts';
import { StacksPane } from './stacks-pane.tsx';
import { muteControls, useMute, type MuteEditor } from './use-mute.ts';
import { followSaved, useVelocity, useVelocityOn } from './velocity-store.ts';
import { VelocityWarning } from './velocity-warning.tsx';

function FlattenedPane({
  flattened,
  editor,
}: {
  flattened: Loaded<'flattenedGather'>;
  editor?: MuteEditor;
}): ReactNode {
  const { unit, perMetre } = useProject();
  const link = useVelocity((state) => state.links[1]);
  const picking = useVelocity((state) => state.pickingMute);
  const display = usePrestackDisplay();
  if (!flattened.data) return <Pending call={flattened} />;
  const { gather } = flattened.data;
  const title = flattened.input?.site.aperture ? 'Equivalent offset × 2' : 'Offset';
  return (
    <SeismicPanel
      title="After NMO"
      note={editor && picking ? 'click to pick the mute' : formatCount(gather.offsets.length, 'trace')}
      {...(editor && muteControls(editor, gather.offsets, picking))}
      data={gather}
      display={display}
      link={link}
      stale={flattened.loading}
      across={{ title: `${title} (${unit})`, values: gather.offsets.map((offset) => offset * perMetre) }}
    />
  );
}

/** So large a stretch that nothing is muted. */
const ANY_STRETCH = 1e3;
const SAVING = { done: 'saved', pending: 'saving…', failed: 'not saved: the last save failed' };

function Analysis({ grid, picks }: { grid: BinGrid; picks: VelocityField }): ReactNode {
  const { project } = useProject();
  const settings = useVelocityOn(grid);
  const { kind, margin, aperture, slowest, fastest, third, pickingMute, saving } = settings;
  const { iteration, revision } = useWorkbench();
  const bin = nearestOccupied(grid, useBin(grid));
  const field = settings.dragged ?? picks;
  const editor = useMute();
  const scan = {
    site: { bin, iteration, ...(kind === 'csp' ? { aperture } : { margin }) },
    stretch: settings.stretch / 100,
  };
  const scanned = { ...scan, slowest, fastest };
  // Only a CSP gather depends on the picks. Its semblance can be picked on while it is made again with them.
  const semblance = useQueuedCall('semblance', scanned, kind === 'csp' ? revision : undefined);
  const stale = JSON.stringify(semblance.input) !== JSON.stringify(scanned);
  const byPickedMute = kind === 'cmp' && (pickingMute || editor.mute.offsets.length > 0);
  const flattened = useQueuedCall(
    'flattenedGather',
    { ...scan, ...(byPickedMute && { stretch: ANY_STRETCH }), picks: field },
    revision,
  );
  const inUse = useCall('velocitiesInUse', field.length ? undefined : { iteration }, revision);
  const ofPicks = useCall('velocitiesInUse', field.length ? { iteration } : undefined, revision);
  const site = siteAt(grid, field, bin, inUse.data?.origin === 'guess' ? [] : inUse.data?.field);
  const corrected = flattened.input?.site.bin === bin && !inUse.loading ? flattened.data : undefined;
  const guide = useMemo(() => {
    if (!corrected) return undefined;
    const { start, interval } = corrected.gather.time;
    return Array.from(corrected.velocities, (velocity, k) => ({ velocity, time: start + k * interval }));
  }, [corrected]);

  const toolbar = (
    <>
      <SiteControls grid={grid} bin={bin} field={field} />
      <ToolbarDivider />
      <PickControls
        {...{ picks, site }}
        suggested={semblance.data && !stale ? picksOf(semblance.data.suggested) : undefined}
      />
      <ToolbarDivider />
      <DisplayControls display={usePrestackDisplay()} onChange={setPrestackDisplay} />
    </>
  );
  const picking = semblance.data ? (
    <SemblancePane semblance={semblance.data} site={site} guide={guide} stale={stale} />
  ) : (
    <Pending call={semblance} />
  );
  const facts = [
    kind === 'cmp' && margin > 0 && `with ${formatCount(margin, 'bin')} each way`,
    field.length ? `picks at ${formatCount(field.length, 'location')}` : 'no picks; the dashed line is what stacks use',
    (field.length > 0 || saving === 'failed') &&
      (project.readOnly ? 'not saved: the project is read-only' : SAVING[saving ?? 'done']),
  ];
  return (
    <View toolbar={toolbar}>
      <h2 className="view-caption ellipsis">
        {kind.toUpperCase()} {binName(grid, bin)} <span className="muted"> {facts.filter(Boolean).join('  ·  ')}</span>
      </h2>
      <VelocityWarning warning={(inUse.data ?? ofPicks.data)?.warning} />
      <Split
        id="velocity"
        panes={[
          { id: 'semblance', content: picking },
          {
            id: 'gather',
            content: <FlattenedPane flattened={flattened} editor={kind === 'cmp' ? editor : undefined} />,
          },
          third !== '' && {
            id: 'section',
            size: '32%',
            content:
              third === 'stacks' ? (
                <StacksPane of={{ bin, iteration, stretch: scan.stretch, picks }} site={site} guide={guide} />
              ) : (
                <SectionPane grid={grid} bin={bin} field={picks} interval={third === 'interval'} />
              ),
          },
        ]}
      />
    </View>
  );
}

export function VelocityView(): ReactNode {
  const { iteration, revision } = useWorkbench();
  const saved = useCall('velocityPicks', { iteration }, `${revision} ${useVelocity((state) => state.saveCount)}`);
  const picks = useVelocity((state) => state.picks);
  const { data, loading } = saved;
  useEffect(() => {
    if (data && !loading) followSaved(data);
  }, [data, loading]);
  if (!data || !picks) return <Pending call={saved} />;
  return <WithBinGrid>{(grid) => <Analysis grid={grid} picks={picks} />}</WithBinGrid>;
}
