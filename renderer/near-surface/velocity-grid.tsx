// A tomographic model: its colours, its section, its depth slices and its base.
import { useMemo, type ReactNode } from 'react';
import type uPlot from 'uplot';
import { coverageUnder, nodeAt, velocityUnder } from '../../core/near-surface/velocity-grid.ts';
import { Slider } from '../controls/fields.tsx';
import { formatNumber } from '../controls/format.ts';
import { plotSize } from '../plots/chart-options.ts';
import { sequentialScale, type ColourScale } from '../plots/colour-scale.ts';
import type { MapLayer } from '../plots/map-drawing.ts';
import { MapPlot } from '../plots/map-plot.tsx';
import { useSolveScope } from '../solve/solve.ts';
import { useProject } from '../state/project.ts';
import { usePalette } from '../state/theme.ts';
import { scaled } from '../statics/side-figures.ts';
import { setParameter, useModelSettings } from './model-settings.ts';
import type { Model } from './near-surface-store.ts';

export type Grid = NonNullable<Model['grid']>;

/** With this many rays a place is drawn in full, and with none this faintly. */
const ENOUGH_RAYS = 3;
const FAINTEST = 0.2;
/** Pixels of a section's cells. */
const BLOCK = 2;

const opacityOf = (rays: number): number => FAINTEST + (1 - FAINTEST) * Math.min(1, rays / ENOUGH_RAYS);

/** Over the velocities that rays have seen, in the survey's unit. */
export function velocityScale({ velocity, coverage }: Grid, perMetre: number): ColourScale {
  return sequentialScale(
    scaled(
      velocity.filter((_, at) => coverage[at] > 1),
      perMetre,
    ),
  );
}

export function drawSection(plot: uPlot, grid: Grid, scale: ColourScale, perMetre: number): void {
  const { width, height } = plotSize(plot);
  // Drawn small and then stretched, which smooths it.
  const image = new OffscreenCanvas(Math.ceil(width / BLOCK), Math.ceil(height / BLOCK));
  const context = image.getContext('2d')!;
  for (let column = 0; column < image.width; column++) {
    const node = nodeAt(grid, plot.posToVal(BLOCK * (column + 0.5), 'x') / perMetre);
    const [velocityAt, raysAt] = [velocityUnder(grid, node), coverageUnder(grid, node)];
    for (let row = 0; row < image.height; row++) {
      const depth = grid.surface[node] - plot.posToVal(BLOCK * (row + 0.5), 'y') / perMetre;
      if (depth < 0 || depth > grid.depths.at(-1)!) continue;
      context.globalAlpha = opacityOf(raysAt(depth));
      context.fillStyle = scale.colours[scale.levelOf(velocityAt(depth) * perMetre)];
      context.fillRect(column, row, 1, 1);
    }
  }
  plot.ctx.drawImage(image, 0, 0, BLOCK * image.width, BLOCK * image.height);
}

/** In metres: where the user has moved the base to, or else where the fit had it. */
export function useBaseDepth(grid?: Grid): number | undefined {
  const moved = useSolveScope(({ nearSurface }) => nearSurface.baseDepth);
  return grid && (typeof moved === 'number' ? moved : grid.baseDepth);
}

export function useSliceDepth(grid?: Grid): number {
  return useModelSettings(({ sliceDepth }) => sliceDepth) ?? (grid?.baseDepth ?? 0) / 2;
}

export function GridControls({ grid }: { grid: Grid }): ReactNode {
  const { is3d, unit, perMetre } = useProject();
  const [base, slice] = [useBaseDepth(grid)!, useSliceDepth(grid)];
  const max = grid.depths.at(-1)!;
  const shared = {
    max,
    step: Number((max / 200).toPrecision(1)),
    width: 140,
    format: (metres: number) => `${formatNumber(metres * perMetre, 1)} ${unit}`,
  };
  return (
    <>
      <Slider
        label="Base"
        {...shared}
        min={shared.step}
        max={max - shared.step}
        value={base}
        onChange={(metres) => setParameter('baseDepth', metres)}
      />
      {is3d && (
        <Slider
          label="Slice"
          {...shared}
          min={0}
          value={slice}
          onChange={(sliceDepth) => useModelSettings.setState({ sliceDepth })}
        />
      )}
    </>
  );
}

/** The velocity at each node at a depth, in the survey's unit, and the rays there. */
export function sliceOf(grid: Grid, depth: number, perMetre: number): Record<'velocity' | 'rays', Float64Array> {
  return {
    velocity: grid.surface.map((_, node) => velocityUnder(grid, node)(depth) * perMetre),
    rays: grid.surface.map((_, node) => coverageUnder(grid, node)(depth)),
  };
}

/** Maps of one depth. Where no ray passes, the velocity is left out. */
export function DepthSlice({ grid }: { grid: Grid }): ReactNode {
  const { unit, perMetre } = useProject();
  const colour = usePalette((palette) => palette.muted);
  const depth = useSliceDepth(grid);
  const maps = useMemo(() => {
    const { velocity, rays } = sliceOf(grid, depth, perMetre);
    const where = {
      x: scaled(grid.x, perMetre),
      y: scaled(grid.y, perMetre),
      shape: { columns: grid.columns },
      colour,
    };
    const at = `${formatNumber(depth * perMetre, 1)} ${unit} down`;
    const seen = velocity.map((value, node) => (rays[node] > 0 ? value : NaN));
    return Object.entries({ [`Velocity ${at} (${unit}/s)`]: seen, [`Rays ${at}`]: rays }).map(([title, values]) => ({
      title,
      layers: [{ ...where, label: title, values }] satisfies MapLayer[],
      scale: sequentialScale(values),
    }));
  }, [grid, depth, unit, perMetre, colour]);
  return (
    <div className="plot-grid grow" style={{ gridTemplateColumns: 'repeat(2, minmax(0, 1fr))' }}>
      {maps.map((map, k) => (
        <MapPlot key={k} {...map} axes={unit} describe={({ index }) => formatNumber(map.layers[0].values[index], 1)} />
      ))}
    </div>
  );
}
