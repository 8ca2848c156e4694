import { useMemo, type ReactNode } from 'react';
import type { BinLine } from '../../core/views/bin-line.ts';
import type { PrestackVolume } from '../../core/views/volume.ts';
import { capitalise } from '../controls/format.ts';
import { View } from '../controls/layout.tsx';
import { formatValue } from '../seismic/axes.ts';
import { useIterationName } from '../seismic/before-after.tsx';
import { LineControls, lineName, WithBinGrid, type BinGrid } from '../seismic/bin-grid.tsx';
import { Pending } from '../service/pending.tsx';
import { useCall } from '../service/use-call.ts';
import { useLine } from '../state/place.ts';
import { useProject } from '../state/project.ts';
import { useWorkbench } from '../state/store.ts';
import type { SliceHit } from './picking.ts';
import { eachAxis, snapped, spaceOf, valueAt, wellCoveredOffset } from './space.ts';
import { StackedCube } from './stacked-cube.tsx';
import { useScatterpoint, useStaticsDisplay } from './use-volume-overlays.ts';
import { VolumeControls, type SliceLayout } from './volume-controls.tsx';
import { VolumeScene } from './volume-scene.tsx';
import { moveSlice, useVolume } from './volume-store.ts';

function useSliceLayout(volume: PrestackVolume | undefined): SliceLayout | undefined {
  const { unit, perMetre } = useProject();
  const wanted = useVolume((state) => state.shares);
  const space = useMemo(() => volume && spaceOf(volume), [volume]);
  return useMemo(() => {
    if (!volume || !space) return undefined;
    const length = { unit, scale: perMetre };
    const axes = [
      { name: 'Midpoint', ...length },
      { name: 'Offset', ...length },
      { name: 'Time', unit: 'ms', scale: 1000 },
    ] as const;
    return {
      space,
      axes,
      move: moveSlice,
      shares: eachAxis((axis) => snapped(space[axis], wanted[axis] ?? wellCoveredOffset(volume))),
    };
  }, [volume, space, wanted, unit, perMetre]);
}

function describeDetail({ midpoints, offsets, time, reduction }: PrestackVolume): string {
  const size = `${midpoints.count} midpoints × ${offsets.count} offsets × ${time.samples} samples`;
  return reduction.some((factor) => factor > 1) ? `${size}, thinned ${reduction.join(' × ')}` : size;
}

interface ShownProps {
  readonly grid: BinGrid;
  readonly line: BinLine;
  readonly volume: PrestackVolume;
  readonly layout: SliceLayout;
  readonly title: string;
  readonly note: string;
}

function ShownVolume({ grid, line, volume, layout, title, note }: ShownProps): ReactNode {
  const { space } = layout;
  const { unit, perMetre } = useProject();
  const { withCheops } = useVolume();
  const statics = useStaticsDisplay(grid, line, volume.midpoints);
  const scatterpoint = useScatterpoint(grid, line);
  const pick = ({ point }: SliceHit): void => {
    if (withCheops) useVolume.setState({ picked: eachAxis((axis) => valueAt(space[axis], point.getComponent(axis))) });
  };
  const cheops = scatterpoint
    ? `scatterpoint at ${formatValue(scatterpoint.position * perMetre)} ${unit}, ${formatValue(1000 * scatterpoint.time)} ms, ${formatValue(scatterpoint.velocity * perMetre)} ${unit}/s`
    : 'click a slice to place a scatterpoint';
  return (
    <>
      <h2 className="view-caption ellipsis">
        {title} <span className="muted"> {[note, withCheops ? cheops : describeDetail(volume)].join('  ·  ')}</span>
      </h2>
      <VolumeScene {...{ volume, layout, statics, scatterpoint }} onPick={pick} />
    </>
  );
}

function Volume({ grid }: { grid: BinGrid }): ReactNode {
  const { content, megabytes } = useVolume();
  const lines = useLine(grid);
  const { iteration, compared, parameters, revision } = useWorkbench();
  const nameOf = useIterationName();
  const reference = content === 'reference' ? parameters : undefined;
  const volume = useCall(
    'prestackVolume',
    {
      line: lines.line,
      megabytes,
      reference,
      iteration: content === 'input' ? compared : iteration,
      flowOf: iteration,
    },
    reference && revision,
  );
  const layout = useSliceLayout(volume.data);
  const toolbar = (
    <VolumeControls layout={layout}>
      <LineControls grid={grid} {...lines} />
    </VolumeControls>
  );
  if (!volume.data || !volume.input || !layout) {
    return (
      <View toolbar={toolbar}>
        <Pending call={volume} />
      </View>
    );
  }
  const { input, loading, progress } = volume;
  const shownLine = input.line!;
  const what = input.reference ? 'reference' : input.iteration === 0 ? 'input' : 'corrected';
  const title = capitalise(grid.rows > 1 ? `${lineName(grid, shownLine)}, ${what}` : what);
  const note = loading ? `loading… ${Math.round(100 * (progress?.fraction ?? 0))}%` : nameOf(input.iteration);
  return (
    <View toolbar={toolbar}>
      <ShownVolume grid={grid} line={shownLine} volume={volume.data} layout={layout} title={title} note={note} />
    </View>
  );
}

export function VolumeView(): ReactNode {
  const form = useVolume((state) => state.form);
  return (
    <WithBinGrid>
      {(grid) => (grid.rows > 1 && form === 'cube' ? <StackedCube grid={grid} /> : <Volume grid={grid} />)}
    </WithBinGrid>
  );
}
