import { useMemo, type ReactNode } from 'react';
import { clamp } from '../../core/base/numbers.ts';
import type { PrestackVolume } from '../../core/views/volume.ts';
import { View } from '../controls/layout.tsx';

import { useIterationName } from '../seismic/before-after.tsx';
import { lineNumbers, type BinGrid } from '../seismic/bin-grid.tsx';
import { Pending } from '../service/pending.tsx';
import { useCall } from '../service/use-call.ts';
import { useStacks } from '../stacks/stack-store.ts';
import { showBin, useBin, usePlace, useSliceTime } from '../state/place.ts';
import { useWorkbench } from '../state/store.ts';
import {
  eachAxis,
  placeText,
  shareAt,
  snapped,
  spaceOf,
  valueAt,
  type Axis,
  type AxisLabel,
  type Shape,
  type Triple,
} from './space.ts';
import { useCubeOverlays } from './use-volume-overlays.ts';
import { VolumeControls, type SliceLayout } from './volume-controls.tsx';
import { VolumeScene } from './volume-scene.tsx';
import { useVolume } from './volume-store.ts';

function axesOf(grid: BinGrid): Triple<AxisLabel> {
  const [columns, rows] = (['crossline', 'inline'] as const).map((kind) => {
    const { title, first, step } = lineNumbers(grid, kind);
    return { name: title, unit: '', scale: step, origin: first - step };
  });
  return [columns, rows, { name: 'Time', unit: 'ms', scale: 1000 }];
}

/** The longer side of the top, and the least share of it that the other gets. */
const [LONGER_SIDE, NARROWEST] = [1.7, 0.25];

/** At true scale, with the rows of bins running away from the eye as they run up the map. */
function shapeOf({ columns, rows, columnSpacing, rowSpacing }: BinGrid): Shape {
  const sides = [columns * columnSpacing, rows * rowSpacing];
  const [length, depth] = sides.map((side) => LONGER_SIDE * Math.max(NARROWEST, side / Math.max(...sides)));
  return [length, -depth];
}

/** The slices go through the bin and the time that all views share. */
function useCubeLayout(grid: BinGrid, volume: PrestackVolume | undefined): SliceLayout | undefined {
  const [bin, time] = [useBin(grid), useSliceTime()];
  const space = useMemo(() => volume && spaceOf(volume), [volume]);
  return useMemo(() => {
    const { columns, rows } = grid;
    if (!space) return undefined;
    const values = [(bin % columns) + 1, Math.floor(bin / columns) + 1, time];
    const move = (axis: Axis, share: number): void => {
      const value = valueAt(space[axis], snapped(space[axis], share));
      const [crossline, inline] = values.with(axis, Math.round(value));
      if (axis === 2) usePlace.setState({ time: value });
      else showBin((clamp(inline, 1, rows) - 1) * columns + clamp(crossline, 1, columns) - 1);
    };
    return {
      space,
      axes: axesOf(grid),
      move,
      shares: eachAxis((axis) => snapped(space[axis], shareAt(space[axis], values[axis]))),
    };
  }, [space, bin, time, grid]);
}

/** The CMP stack of a 3D survey, made as the Stacks view makes it. */
export function StackedCube({ grid }: { grid: BinGrid }): ReactNode {
  const { content, megabytes } = useVolume();
  const { balanced, oneDatum } = useStacks();
  const { iteration: after, compared: before, revision } = useWorkbench();
  const nameOf = useIterationName();
  const cube = useCall(
    'stackedCube',
    { before, after, balanced, oneDatum, megabytes, which: content === 'input' ? 'before' : 'after' },
    revision,
  );
  const { data: volume, input, loading, progress } = cube;
  const layout = useCubeLayout(grid, volume);
  const overlays = useCubeOverlays(grid, layout?.space);
  // Not by the grid itself, which is read again at every edit: a new shape builds a new stage.
  const [length, depth] = shapeOf(grid);
  const shape = useMemo((): Shape => [length, depth], [length, depth]);
  const toolbar = <VolumeControls stacked layout={layout} />;
  if (!volume || !input || !layout)
    return (
      <View toolbar={toolbar}>
        <Pending call={cube} />
      </View>
    );
  const { space, axes, shares } = layout;
  const slices = eachAxis(
    (axis) => `${axes[axis].name.toLowerCase()} ${placeText(space[axis], axes[axis], shares[axis])}`,
  );
  const facts = [
    loading ? `stacking… ${Math.round(100 * (progress?.fraction ?? 0))}%` : nameOf(input[input.which]),
    slices.join(', '),
    volume.reduction.some((factor) => factor > 1) && `thinned ${volume.reduction.join(' × ')}`,
  ];
  return (
    <View toolbar={toolbar}>
      <h2 className="view-caption ellipsis">
        Stacked cube, {input.which} <span className="muted"> {facts.filter(Boolean).join('  ·  ')}</span>
      </h2>
      <VolumeScene {...{ volume, layout, shape }} {...overlays} />
    </View>
  );
}
