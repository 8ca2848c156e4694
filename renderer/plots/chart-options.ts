import uPlot from 'uplot';
import { clamp, extent } from '../../core/base/numbers.ts';
import type { Palette } from '../state/theme.ts';

export type Range = readonly [number, number];

export interface ChartSeries {
  readonly label: string;
  /** Null leaves a gap. */
  readonly values: ArrayLike<number | null>;
  readonly colour: string;
  /** Of a curve, in pixels. */
  readonly width?: number;
  /** A line has a dot at each point where there is room, and a curve has none. */
  readonly style: 'line' | 'curve' | 'dashed' | 'points' | 'bars' | 'area';
}

/** Everything that needs a new plot when it changes. Memoise it. */
export interface ChartSpec {
  /** Rising. */
  readonly x: ArrayLike<number>;
  readonly xLabel?: string;
  /** Ticks only at whole numbers. */
  readonly xWhole?: boolean;
  readonly yWhole?: boolean;
  /** Labels for the ticks at 1, 2, 3 and so on. */
  readonly xNames?: readonly string[];
  readonly series: readonly ChartSeries[];
  /** By default, that of `x`. */
  readonly xRange?: Range;
  readonly yRange?: Range;
  /** Lines are drawn across their gaps. */
  readonly spansGaps?: boolean;
  /** Drawn over the grid and under the series, clipped to the plot. */
  readonly under?: (plot: uPlot) => void;
}

const WHOLE_STEPS = [1, 10, 100, 1e3, 1e4, 1e5, 1e6].flatMap((power) => [power, 2 * power, 5 * power]);

export function tickText(value: number): string {
  return String(Number(value.toPrecision(10))).replace('-', '−');
}

/** Points whose size follows the room that each has, so that they neither vanish nor hide what is under them. */
function drawPoints(plot: uPlot, x: ArrayLike<number>, { values, colour }: ChartSeries): void {
  const [first, last] = inSight(plot);
  const shown = Array.from(values)
    .slice(first, last + 1)
    .filter((value) => value !== null);
  const size = clamp((0.5 * plotSize(plot).width) / shown.length, 1.5, 5);
  plot.ctx.fillStyle = colour;
  for (let k = first; k <= last; k++) {
    const value = values[k];
    if (value !== null)
      plot.ctx.fillRect(plot.valToPos(x[k], 'x') - size / 2, plot.valToPos(value, 'y') - size / 2, size, size);
  }
}

function seriesOptions(spec: ChartSpec, series: ChartSeries): uPlot.Series {
  const { label, colour, style } = series;
  const points = { size: 4, width: 0, space: 5, fill: colour, stroke: colour };
  if (style === 'points') {
    const show = (plot: uPlot): false => {
      drawInside(plot, () => drawPoints(plot, spec.x, series));
      return false;
    };
    return { label, paths: () => null, points: { show } };
  }
  if (style === 'line') return { label, stroke: colour, width: 1.25, points, spanGaps: spec.spansGaps };
  if (style === 'curve')
    return { label, stroke: colour, width: series.width ?? 1.25, points: { show: false }, spanGaps: spec.spansGaps };
  if (style === 'dashed') return { label, stroke: colour, width: 1, dash: [4, 3], points: { show: false } };
  const bars = spec.series.filter((each) => each.style === 'bars');
  const align = bars.length === 2 ? (series === bars[0] ? -1 : 1) : 0;
  const paths =
    style === 'area' ? uPlot.paths.linear?.() : uPlot.paths.bars?.({ size: [0.9 / bars.length, 60], align });
  const fill = `${colour}${style === 'area' ? '40' : 'cc'}`;
  return { label, stroke: colour, width: style === 'area' ? 1 : 0, fill, paths, points: { show: false } };
}

/** A range that holds all the values with room to spare, and is at least `least` each way from its middle. */
export function rangeAround(profiles: readonly ArrayLike<number>[], least: number): Range {
  const ends = profiles.flatMap((values) => extent(values)).filter(Number.isFinite);
  const [low, high] = ends.length ? extent(ends) : [0, 0];
  const half = Math.max(least, 0.575 * (high - low));
  return [(low + high) / 2 - half, (low + high) / 2 + half];
}

/** The whole of `x`, with half a step to spare at each end. */
export function fullRange(x: ArrayLike<number>): Range {
  const [first, last] = [x[0] ?? 0, x[x.length - 1] ?? 0];
  const spare = last > first ? (last - first) / (x.length - 1) / 2 : 1;
  return [first - spare, last + spare];
}

export function chartOptions(spec: ChartSpec, palette: Palette): Omit<uPlot.Options, 'width' | 'height'> {
  const axis: uPlot.Axis = {
    stroke: palette.muted,
    font: palette.font,
    labelFont: palette.font,
    gap: 3,
    grid: { stroke: palette.grid, width: 1 },
    ticks: { show: false },
    values: (_plot, ticks) => ticks.map(tickText),
  };
  const { xNames } = spec;
  const across = {
    ...axis,
    space: Math.max(40, 16 + 8 * (xNames?.at(-1) ?? String(Math.round(spec.x[spec.x.length - 1] ?? 0))).length),
    ...((spec.xWhole || xNames) && { incrs: WHOLE_STEPS }),
    ...(xNames && { values: (_plot: uPlot, ticks: number[]) => ticks.map((tick) => xNames[tick - 1] ?? '') }),
  };
  return {
    legend: { show: false },
    padding: [6, 16, 0, 0],
    scales: {
      x: { time: false, range: (_plot, low, high) => [low, high] },
      y: spec.yRange ? { range: [...spec.yRange] } : {},
    },
    axes: [
      spec.xLabel
        ? { ...across, size: 18, label: spec.xLabel, labelSize: 16 }
        : { ...across, size: 6, values: () => [] },
      {
        ...axis,
        size: 42,
        space: (_plot, _axis, _low, _high, height) => clamp(height / 6, 14, 32),
        ...(spec.yWhole && { incrs: WHOLE_STEPS }),
      },
    ],
    series: [{}, ...spec.series.map((series) => seriesOptions(spec, series))],
    cursor: { y: false, points: { show: false }, drag: { setScale: false, dist: 5 }, bind: { dblclick: () => null } },
  };
}

/** Runs drawing code in CSS pixels from the plot's corner, which is what `valToPos` gives, clipped to the plot. */
export function drawInside(plot: uPlot, draw: ((plot: uPlot) => void) | undefined): void {
  if (!draw) return;
  const { ctx, bbox } = plot;
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  ctx.setTransform(uPlot.pxRatio, 0, 0, uPlot.pxRatio, bbox.left, bbox.top);
  ctx.setLineDash([]);
  draw(plot);
  ctx.restore();
}

/** The plot's own area, in CSS pixels. */
export function plotSize({ bbox }: uPlot): { width: number; height: number } {
  return { width: bbox.width / uPlot.pxRatio, height: bbox.height / uPlot.pxRatio };
}

/** The first and last point in sight, and one more on each side. */
export function inSight(plot: uPlot): [number, number] {
  const [first, last] = [plot.scales.x.min, plot.scales.x.max].map((end) => plot.valToIdx(end ?? 0));
  return [Math.max(0, first - 1), Math.min(plot.data[0].length - 1, last + 1)];
}
