import uPlot from 'uplot';
import type { Palette } from '../state/theme.ts';

export type Range = readonly [number, number];

export interface ChartSeries {
  readonly label: string;
  /** Null leaves a gap. */
  readonly values: ArrayLike<number | null>;
  readonly colour: string;
  readonly style: 'line' | 'dashed' | 'points' | 'bars' | 'area';
}

/** Everything that needs a new plot when it changes. Memoise it. */
export interface ChartSpec {
  /** Rising. */
  readonly x: ArrayLike<number>;
  readonly xLabel?: string;
  /** Ticks only at whole numbers. */
  readonly xWhole?: boolean;
  readonly series: readonly ChartSeries[];
  readonly yRange?: Range;
  /** Drawn over the grid and under the series, clipped to the plot. */
  readonly under?: (plot: uPlot) => void;
}

const WHOLE_STEPS = [1, 10, 100, 1e3, 1e4, 1e5, 1e6].flatMap((power) => [power, 2 * power, 5 * power]);

export function tickText(value: number): string {
  return String(Number(value.toPrecision(10))).replace('-', '−');
}

function seriesOptions({ label, colour, style }: ChartSeries, sideBySide: number, place: number): uPlot.Series {
  const points = { size: 4, width: 0, space: 5, fill: colour, stroke: colour };
  if (style === 'points')
    return { label, stroke: colour, paths: () => null, points: { ...points, size: 3, show: true } };
  if (style === 'line') return { label, stroke: colour, width: 1.25, points };
  if (style === 'dashed') return { label, stroke: colour, width: 1, dash: [4, 3], points: { show: false } };
  const paths =
    style === 'area'
      ? uPlot.paths.linear?.()
      : uPlot.paths.bars?.({ size: [0.9 / sideBySide, 60], align: sideBySide === 2 ? (place ? 1 : -1) : 0 });
  const fill = `${colour}${style === 'area' ? '40' : 'cc'}`;
  return { label, stroke: colour, width: style === 'area' ? 1 : 0, fill, paths, points: { show: false } };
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
  const bars = spec.series.filter(({ style }) => style === 'bars');
  const across = { ...axis, space: 70, ...(spec.xWhole && { incrs: WHOLE_STEPS }) };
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
      { ...axis, size: 42, space: 24 },
    ],
    series: [{}, ...spec.series.map((series) => seriesOptions(series, bars.length, bars.indexOf(series)))],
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
