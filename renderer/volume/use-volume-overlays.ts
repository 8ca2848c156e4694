import { useMemo } from 'react';
import { clamp } from '../../core/base/numbers.ts';
import type { Side } from '../../core/survey/survey.ts';
import type { BinLine } from '../../core/views/bin-line.ts';
import type { Cells } from '../../core/views/volume-layout.ts';
import { sliceOf, useSliceDepth, type Grid } from '../near-surface/velocity-grid.tsx';
import { sequentialScale } from '../plots/colour-scale.ts';
import { formatValue } from '../seismic/axes.ts';
import { binOnLine, type BinGrid } from '../seismic/bin-grid.tsx';
import { useCall } from '../service/use-call.ts';
import { useProject } from '../state/project.ts';
import { useWorkbench } from '../state/store.ts';
import { scatterpointThrough, type Scatterpoint } from './cheops.ts';
import { shareAt, type Space } from './space.ts';
import {
  placeModel,
  placeStations,
  type ModelDisplay,
  type ModelSlice,
  type StaticsDisplay,
  type StationValues,
} from './station-marks.ts';
import { useVolume } from './volume-store.ts';

/** The current iteration's statics, placed over the line that is shown. */
export function useStaticsDisplay(
  grid: BinGrid,
  { kind, index }: BinLine,
  midpoints: Cells,
): StaticsDisplay | undefined {
  const { stations, is3d } = useProject();
  const id = useWorkbench((state) => state.iteration);
  const withStatics = useVolume((state) => state.withStatics);
  const statics = useCall('iteration', withStatics ? { id } : undefined).data?.corrections.statics;
  return useMemo(() => {
    if (!statics) return undefined;
    const valuesOf = (side: 'source' | 'receiver'): StationValues => {
      const { along, across } = stations[side];
      return { statics: statics[side], ...(kind === 'inline' ? { along, across } : { along: across, across: along }) };
    };
    const lineAcross = index * (kind === 'inline' ? grid.rowSpacing : grid.columnSpacing);
    return placeStations(
      { source: valuesOf('source'), receiver: valuesOf('receiver') },
      midpoints,
      is3d ? lineAcross : undefined,
    );
  }, [statics, stations, grid, kind, index, midpoints, is3d]);
}

/** The current iteration's statics and near-surface model, each station over its own place in a stacked cube. */
export function useCubeOverlays(
  { columnSpacing, rowSpacing }: BinGrid,
  space: Space | undefined,
): { statics?: StaticsDisplay; model?: ModelDisplay } {
  const { stations, unit, perMetre } = useProject();
  const id = useWorkbench((state) => state.iteration);
  const { withStatics, withModel } = useVolume();
  const layers = useCall('layerElevations', withModel ? { id } : undefined).data;
  const grid = useCall('nearSurfaceFit', withModel ? { iteration: id } : undefined).data?.model?.grid;
  const depth = useSliceDepth(grid);
  const seconds = useCall('iteration', withStatics ? { id } : undefined).data?.corrections.statics;
  const places = useMemo(() => {
    const numbered = (side: Side): Omit<StationValues, 'statics'> => ({
      along: stations[side].along.map((metres) => metres / columnSpacing + 1),
      across: stations[side].across.map((metres) => metres / rowSpacing + 1),
    });
    return { source: numbered('source'), receiver: numbered('receiver') };
  }, [stations, columnSpacing, rowSpacing]);
  const statics = useMemo(
    () =>
      seconds &&
      space &&
      placeStations(
        {
          source: { ...places.source, statics: seconds.source },
          receiver: { ...places.receiver, statics: seconds.receiver },
        },
        space[0],
        space[1],
      ),
    [seconds, places, space],
  );
  const model = useMemo(() => {
    if (!layers?.length || !space) return undefined;
    const shares = [places.source, places.receiver].flatMap(({ along, across }) =>
      Array.from(along, (column, k) => [shareAt(space[0], column), shareAt(space[1], across[k])] as const),
    );
    const sliceThrough = (cells: Grid): ModelSlice => {
      const { velocity } = sliceOf(cells, depth, perMetre);
      const { colours, levelOf, range } = sequentialScale(velocity);
      return {
        name: `${formatValue(depth * perMetre)} ${unit} down: ${range.map(Math.round).join(' to ')} ${unit}/s`,
        places: Array.from(cells.along, (along, node) => [
          shareAt(space[0], along / columnSpacing + 1),
          shareAt(space[1], cells.across[node] / rowSpacing + 1),
        ]),
        elevations: cells.surface.map((surface) => (surface - depth) * perMetre),
        colours: Array.from(velocity, (value) => colours[levelOf(value)]),
      };
    };
    return placeModel(
      shares,
      layers.map(({ source, receiver }) => [...source, ...receiver].map((metres) => metres * perMetre)),
      unit,
      grid && sliceThrough(grid),
    );
  }, [layers, grid, depth, columnSpacing, rowSpacing, places, space, unit, perMetre]);
  return { statics, model };
}

/** The scatterpoint whose pyramid passes through the picked point, with the velocity typed or that of the field. */
export function useScatterpoint(grid: BinGrid, line: BinLine): Scatterpoint | undefined {
  const { iteration, revision } = useWorkbench();
  const picked = useVolume((state) => (state.withCheops ? state.picked : undefined));
  const typed = useVolume((state) => state.velocity);
  const [spacing, count] = line.kind === 'inline' ? [grid.columnSpacing, grid.columns] : [grid.rowSpacing, grid.rows];
  const bin = binOnLine(grid, line, clamp(Math.round((picked?.[0] ?? 0) / spacing), 0, count - 1));
  const below = useCall('velocityBelow', picked && !typed ? { bin, iteration } : undefined, revision).data;
  return useMemo(() => {
    if (picked && typed) return scatterpointThrough(picked, () => typed);
    if (!picked || !below) return undefined;
    const { start, interval, samples } = below.time;
    return scatterpointThrough(
      picked,
      (time) => below.velocities[clamp(Math.round((time - start) / interval), 0, samples - 1)],
    );
  }, [picked, typed, below]);
}
