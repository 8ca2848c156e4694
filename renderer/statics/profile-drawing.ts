import type uPlot from 'uplot';
import { clamp, median } from '../../core/base/numbers.ts';
import type { CorrelationPanel } from '../../core/statics/solution.ts';
import { inSight, plotSize } from '../plots/chart-options.ts';
import { channelsOf } from '../seismic/colour-maps.ts';
import type { Palette } from '../state/theme.ts';
import { isSuspect } from './flags.ts';
import type { SideFigures } from './side-figures.ts';

/** A band of one standard deviation about the statics. */
export function drawUncertainty(plot: uPlot, { position, statics, uncertainty }: SideFigures, colour: string): void {
  const [first, last] = inSight(plot);
  const edge = (k: number, sign: number): void => {
    const spread = Number.isFinite(uncertainty[k]) ? uncertainty[k] : 0;
    plot.ctx.lineTo(plot.valToPos(position[k], 'x'), plot.valToPos(statics[k] + sign * spread, 'y'));
  };
  plot.ctx.beginPath();
  for (let k = first; k <= last; k++) edge(k, 1);
  for (let k = last; k >= first; k--) edge(k, -1);
  plot.ctx.fillStyle = `${colour}48`;
  plot.ctx.fill();
}

/** Rings the flagged stations, in red the suspect ones, and crosses out the excluded ones. */
export function drawFlags(plot: uPlot, { position, statics, flags, polarity }: SideFigures, palette: Palette): void {
  const [first, last] = inSight(plot);
  const radius = clamp(plotSize(plot).width / (last - first + 1), 2, 4.5);
  const [suspects, others] = [new Path2D(), new Path2D()];
  for (let k = first; k <= last; k++) {
    if (!flags[k] && polarity[k] !== 0) continue;
    const [x, y] = [plot.valToPos(position[k], 'x'), plot.valToPos(statics[k], 'y')];
    const marks = polarity[k] === 0 || isSuspect(flags[k]) ? suspects : others;
    if (polarity[k] === 0) marks.addPath(new Path2D(`M${x - 4} ${y - 4}l8 8m0 -8l-8 8`));
    else {
      marks.moveTo(x + radius, y);
      marks.arc(x, y, radius, 0, 2 * Math.PI);
    }
  }
  Object.assign(plot.ctx, { strokeStyle: palette.muted, lineWidth: 1 }).stroke(others);
  Object.assign(plot.ctx, { strokeStyle: palette.danger, lineWidth: 1.5 }).stroke(suspects);
}

/** Tints the stations that are selected, each as far as halfway to its neighbours. */
export function drawMarked(plot: uPlot, position: Float64Array, marked: readonly number[], colour: string): void {
  const edge = (k: number, by: number): number =>
    plot.valToPos((position[k] + (position[k + by] ?? position[k])) / 2, 'x');
  plot.ctx.beginPath();
  for (const k of marked) plot.ctx.rect(edge(k, -1), 0, Math.max(1, edge(k, 1) - edge(k, -1)), plotSize(plot).height);
  plot.ctx.fillStyle = `${colour}30`;
  plot.ctx.fill();
}

export function drawCursor(plot: uPlot, position: number | undefined, colour: string): void {
  if (position === undefined) return;
  plot.ctx.fillStyle = colour;
  plot.ctx.fillRect(Math.round(plot.valToPos(position, 'x')), 0, 1, plotSize(plot).height);
}

/**
 * Each station's correlation as a column, placed at its static and scaled to its own largest value: peaks in the
 * colour of text and troughs in faint blue. The work goes by pixels, so it does not grow with the number of stations.
 */
export function drawCorrelations(plot: uPlot, figures: SideFigures, panel: CorrelationPanel, palette: Palette): void {
  const { position, statics, side } = figures;
  const size = plotSize(plot);
  const [width, height] = [Math.ceil(size.width), Math.ceil(size.height)];
  if (width < 1 || height < 1) return;
  const image = new ImageData(width, height);
  const [peak, trough] = [palette.text, palette.accent].map(channelsOf);
  const lagMs = panel.lagInterval * 1000;
  const rowMs = Float64Array.from({ length: height }, (_, row) => plot.posToVal(row + 0.5, 'y'));
  const spacing = median(position.subarray(1, 200).map((place, k) => place - position[k])) || 1;
  for (let column = 0; column < width; column++) {
    const place = plot.posToVal(column + 0.5, 'x');
    const station = plot.valToIdx(place);
    if (Math.abs(position[station] - place) > 0.75 * spacing) continue;
    const values = panel.values[side].subarray(station * panel.lags, (station + 1) * panel.lags);
    const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    for (let row = 0; largest > 0 && row < height; row++) {
      const lag = (rowMs[row] - statics[station]) / lagMs + (panel.lags - 1) / 2;
      if (lag < 0 || lag >= panel.lags - 1) continue;
      const below = Math.floor(lag);
      const value = (values[below] + (lag - below) * (values[below + 1] - values[below])) / largest;
      const at = 4 * (row * width + column);
      [image.data[at], image.data[at + 1], image.data[at + 2]] = value > 0 ? peak : trough;
      image.data[at + 3] = value > 0 ? (palette.dark ? 140 : 110) * value : -90 * value;
    }
  }
  const sheet = new OffscreenCanvas(width, height);
  sheet.getContext('2d')?.putImageData(image, 0, 0);
  plot.ctx.drawImage(sheet, 0, 0);
}
