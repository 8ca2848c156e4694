import { scaleLinear } from 'd3-scale';
import { useMemo, useState, type ReactNode } from 'react';
import type uPlot from 'uplot';
import { extent, mean } from '../../core/base/numbers.ts';
import { coverageUnder, nodeAt, velocityUnder } from '../../core/near-surface/velocity-grid.ts';
import type { BySide } from '../../core/survey/survey.ts';
import { formatCount, formatNumber } from '../controls/format.ts';
import { plotSize, rangeAround, type ChartSeries, type ChartSpec, type Range } from '../plots/chart-options.ts';
import { Chart } from '../plots/chart.tsx';
import { useCall } from '../service/use-call.ts';
import { useProject, type OpenProject } from '../state/project.ts';
import { useWorkbench, type StationChoice } from '../state/store.ts';
import { usePalette, type Palette } from '../state/theme.ts';
import { SIDE_NAMES } from '../statics/side-figures.ts';
import { openPicks, type Model } from './near-surface-store.ts';
import { drawSection, useBaseDepth, velocityScale, type Grid } from './velocity-grid.tsx';

/** From the weathering down. */
export const LAYER_COLOURS = ['#d9a441', '#6fae6a', '#5b93d6', '#a07cc9'];
const GRID_LAYERS = ['Mean above the base', 'At the base'];
const KEY_VELOCITIES = 5;

interface Section {
  /** In order along the line. */
  readonly places: readonly StationChoice[];
  /** In the survey's own unit, as are all the rest. */
  readonly x: number[];
  readonly surface: number[];
  readonly datum?: number[];
  readonly layers: readonly { name: string; colour: string; top: number[]; base?: number[]; velocity: number[] }[];
  readonly shots: readonly { x: number; z: number; surface: number }[];
}

/** Through the receivers, and the shots beyond their ends. */
function sectionOf(
  { stations, perMetre }: Pick<OpenProject, 'stations' | 'perMetre'>,
  model?: Model,
  datum?: BySide<Float64Array>,
): Section {
  const { source, receiver } = stations;
  const [first, last] = extent(receiver.along);
  const places: StationChoice[] = [
    ...Array.from(receiver.ids.keys(), (index) => ({ side: 'receiver' as const, index })),
    ...Array.from(source.ids.keys(), (index) => ({ side: 'source' as const, index })).filter(
      ({ index }) => source.along[index] < first || source.along[index] > last,
    ),
  ].sort((a, b) => stations[a.side].along[a.index] - stations[b.side].along[b.index]);
  const at = (values: BySide<Float64Array>): number[] =>
    places.map(({ side, index }) => values[side][index] * perMetre);
  const surface = places.map(({ side, index }) => (stations[side].z[index] + stations[side].depth[index]) * perMetre);
  const bases = model?.layers.map(({ base }) => base && at(base)) ?? [];
  return {
    places,
    x: at({ source: source.along, receiver: receiver.along }),
    surface,
    datum: datum && at(datum).map((elevation, k) => (Number.isNaN(elevation) ? surface[k] : elevation)),
    layers: bases.map((base, k) => ({
      name: model?.grid ? GRID_LAYERS[k] : k === 0 ? 'Weathering' : `Refractor${bases.length > 2 ? ` ${k}` : ''}`,
      colour: LAYER_COLOURS[k],
      top: bases[k - 1] ?? surface,
      base,
      velocity: at(model!.layers[k].velocity),
    })),
    shots: Array.from(source.z, (z, k) => ({
      x: source.along[k] * perMetre,
      z: z * perMetre,
      surface: (z + source.depth[k]) * perMetre,
    })),
  };
}

function drawLayers(plot: uPlot, { x, layers }: Section): void {
  for (const { top, base, colour } of layers) {
    const path = new Path2D();
    x.forEach((along, k) => path.lineTo(plot.valToPos(along, 'x'), plot.valToPos(top[k], 'y')));
    for (let k = x.length - 1; k >= 0; k--)
      path.lineTo(plot.valToPos(x[k], 'x'), base ? plot.valToPos(base[k], 'y') : plotSize(plot).height);
    Object.assign(plot.ctx, { fillStyle: `${colour}70` }).fill(path);
  }
}

/** Each source as a dot, at the foot of its hole if it is buried. */
function drawShots(plot: uPlot, { shots }: Section, palette: Palette): void {
  plot.ctx.fillStyle = palette.source;
  for (const { x, z, surface } of shots) {
    const [left, top, foot] = [plot.valToPos(x, 'x'), plot.valToPos(surface, 'y'), plot.valToPos(z, 'y')];
    plot.ctx.fillRect(left - 0.5, top, 1, foot - top);
    plot.ctx.fillRect(left - 2, foot - 2, 4, 4);
  }
}

function specsOf(section: Section, unit: string, palette: Palette): Record<'ground' | 'velocities', ChartSpec> {
  const { x, surface, datum, layers, shots } = section;
  const xLabel = `Distance along the line (${unit})`;
  const lines: ChartSeries[] = [
    ...(datum ? [{ label: 'Datum', values: datum, colour: palette.accent, style: 'dashed' } as const] : []),
    { label: 'Surface', values: surface, colour: palette.text, style: 'curve' },
  ];
  const tops = layers.map(({ name, colour, top, velocity }): ChartSeries => ({
    label: `${name}: ${formatCount(Math.round(mean(velocity)))} ${unit}/s`,
    values: top,
    colour,
    style: 'curve',
  }));
  // Drawn with the layers, so this only gives them a key.
  const sources = { label: 'Sources', values: x.map(() => null), colour: palette.source, style: 'points' } as const;
  const depths = [surface, datum ?? [], shots.map(({ z }) => z), ...layers.map(({ top }) => top)];
  return {
    ground: {
      x,
      xLabel,
      series: [...tops, ...lines, sources],
      yRange: rangeAround(depths, 1),
      under: (plot) => {
        drawLayers(plot, section);
        drawShots(plot, section, palette);
      },
    },
    velocities: {
      x,
      xLabel,
      series: layers.map(({ name, colour, velocity }) => ({ label: name, values: velocity, colour, style: 'curve' })),
      yRange: [0, 1.1 * extent(layers.flatMap(({ velocity }) => extent(velocity)))[1]],
    },
  };
}

/** The section with a grid's velocities in place of its layers, and its base moved down by `lowered` metres. */
function withGrid(
  spec: ChartSpec,
  section: Section,
  grid: Grid,
  lowered: number,
  look: Pick<OpenProject, 'unit' | 'perMetre'> & { palette: Palette },
): ChartSpec {
  const { unit, perMetre, palette } = look;
  const scale = velocityScale(grid, perMetre);
  const keys = scaleLinear(scale.range, [0, 1])
    .ticks(KEY_VELOCITIES)
    .map((velocity): ChartSeries => ({
      label: `${formatCount(velocity)} ${unit}/s`,
      values: section.x.map(() => null),
      colour: scale.colours[scale.levelOf(velocity)],
      style: 'points',
    }));
  const base = section.layers[1].top.map((elevation) => elevation - lowered * perMetre);
  const bottom = extent(section.surface)[0] - grid.depths.at(-1)! * perMetre;
  return {
    ...spec,
    series: [
      ...keys,
      { label: 'Base', values: base, colour: palette.danger, style: 'dashed' },
      ...spec.series.slice(section.layers.length),
    ],
    yRange: [bottom, spec.yRange![1]],
    under: (plot) => {
      drawSection(plot, grid, scale, perMetre);
      drawShots(plot, section, palette);
    },
  };
}

/** The ground under a line. Without a model, only its surface and the datum. */
export function ModelSection({ model }: { model?: Model }): ReactNode {
  const { stations, unit, perMetre } = useProject();
  const palette = usePalette();
  const datum = useCall('iteration', { id: useWorkbench((state) => state.iteration) }).data?.corrections.datum;
  const section = useMemo(() => sectionOf({ stations, perMetre }, model, datum), [stations, perMetre, model, datum]);
  const grid = model?.grid;
  const baseDepth = useBaseDepth(grid);
  const { ground: layered, velocities } = useMemo(() => specsOf(section, unit, palette), [section, unit, palette]);
  const ground = useMemo(
    () => (grid ? withGrid(layered, section, grid, baseDepth! - grid.baseDepth, { unit, perMetre, palette }) : layered),
    [layered, section, grid, baseDepth, unit, perMetre, palette],
  );
  const describePoint = (k: number, elevation: number): string => {
    const [node, depth] = [nodeAt(grid!, section.x[k] / perMetre), (section.surface[k] - elevation) / perMetre];
    if (depth < 0) return describe(k);
    const velocity = formatNumber(velocityUnder(grid!, node)(depth) * perMetre);
    const rays = formatNumber(coverageUnder(grid!, node)(depth));
    return `${formatNumber(depth * perMetre, 1)} ${unit} down · ${velocity} ${unit}/s · ${rays} rays`;
  };
  const describe = (k: number): string => {
    const { side, index } = section.places[k];
    const layers = section.layers.map(({ top, base, velocity }) => {
      const thickness = base ? `${formatNumber(top[k] - base[k], 1)} ${unit} at ` : '';
      return `${thickness}${formatNumber(velocity[k])} ${unit}/s`;
    });
    const surface = `surface ${formatNumber(section.surface[k], 1)} ${unit}`;
    return [`${SIDE_NAMES[side]} ${stations[side].ids[index]}`, surface, ...layers].join(' · ');
  };
  const shared = { zoom: useState<Range>(), describe, onPick: (k: number) => openPicks(section.places[k]) };
  return (
    <div className="model-section column grow">
      <Chart title={`Elevation (${unit})`} spec={ground} {...shared} describe={grid ? describePoint : describe} />
      {model && <Chart title={`Velocity (${unit}/s)`} spec={velocities} {...shared} />}
    </div>
  );
}
