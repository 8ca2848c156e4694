import { scaleLinear } from 'd3-scale';
import { clamp, median } from '../../core/base/numbers.ts';
import type { Palette } from '../state/theme.ts';
import { tickText } from './chart-options.ts';
import type { ColourScale } from './colour-scale.ts';
import type { MapFrame, Places } from './map-frame.ts';

export interface MapLayer extends Places {
  readonly label: string;
  readonly shape: 'diamond' | 'square' | 'cell';
  /** For the legend, and for points that have no value. */
  readonly colour: string;
  /** Coloured through the map's scale. */
  readonly values?: ArrayLike<number>;
  /** For cells: the two sides of one, as map vectors. */
  readonly sides?: readonly [readonly [number, number], readonly [number, number]];
}

type Context = CanvasRenderingContext2D;

/** The usual distance from one point to the next, from a sample of them. */
export function spacingOf({ x, y }: Places): number {
  const steps: number[] = [];
  for (let k = 1; k < x.length; k += Math.ceil(x.length / 200))
    steps.push(Math.hypot(x[k] - x[k - 1], y[k] - y[k - 1]));
  return median(steps);
}

/** A mark's corners about its centre, in pixels. Marks grow to meet their neighbours, so that a map reads as a surface. */
function cornersOf(layer: MapLayer, { pixelsPerUnit }: MapFrame): number[][] {
  const half = clamp(0.45 * spacingOf(layer) * pixelsPerUnit, layer.values ? 2.5 : 1.25, layer.values ? 7 : 4);
  const signs = [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ];
  if (layer.shape === 'square') return signs.map(([a, b]) => [a * half, b * half]);
  if (!layer.sides) return signs.map(([a, b]) => [0.65 * half * (a + b), 0.65 * half * (b - a)]);
  // Cells overlap by most of a pixel, or seams would show between them.
  const [u, v] = layer.sides.map((side) => side.map((part) => part * (pixelsPerUnit / 2 + 0.4 / Math.hypot(...side))));
  return signs.map(([a, b]) => [a * u[0] + b * v[0], -(a * u[1] + b * v[1])]);
}

export function drawLayer(context: Context, layer: MapLayer, frame: MapFrame, scale: ColourScale | undefined): void {
  const corners = cornersOf(layer, frame);
  const [[left, right], [bottom, top]] = [frame.x.range(), frame.y.range()];
  const reach = Math.max(...corners.flat().map(Math.abs));
  for (let k = 0; k < layer.x.length; k++) {
    const [x, y] = [frame.x(layer.x[k]), frame.y(layer.y[k])];
    if (x < left - reach || x > right + reach || y < top - reach || y > bottom + reach) continue;
    const value = layer.values?.[k] ?? NaN;
    context.fillStyle = scale && Number.isFinite(value) ? scale.colours[scale.levelOf(value)] : layer.colour;
    context.beginPath();
    for (const [dx, dy] of corners) context.lineTo(x + dx, y + dy);
    context.fill();
  }
}

export function drawAxes(context: Context, { x, y }: MapFrame, palette: Palette): void {
  const [[left, right], [bottom, top]] = [x.range(), y.range()];
  const write = (text: string, atX: number, atY: number, align: CanvasTextAlign): void => {
    Object.assign(context, { fillStyle: palette.muted, textAlign: align }).fillText(text, atX, atY);
    context.fillStyle = palette.grid;
  };
  Object.assign(context, { font: palette.font, textBaseline: 'middle' });
  for (const tick of x.ticks(Math.max(1, (right - left) / 100))) {
    write(tickText(tick), x(tick), bottom + 11, 'center');
    context.fillRect(Math.round(x(tick)), top, 1, bottom - top);
  }
  for (const tick of y.ticks(Math.max(1, (bottom - top) / 70))) {
    write(tickText(tick), left - 5, y(tick), 'right');
    context.fillRect(left, Math.round(y(tick)), right - left, 1);
  }
  context.strokeStyle = palette.border;
  context.strokeRect(left + 0.5, top + 0.5, right - left - 1, bottom - top - 1);
}

export function drawColourBar(context: Context, { x, y }: MapFrame, scale: ColourScale, palette: Palette): void {
  const [bottom, top] = y.range();
  const left = x.range()[1] + 8;
  const gradient = context.createLinearGradient(0, bottom, 0, top);
  scale.colours.forEach((colour, level) => gradient.addColorStop(level / (scale.colours.length - 1), colour));
  Object.assign(context, { fillStyle: gradient }).fillRect(left, top, 8, bottom - top);
  Object.assign(context, { fillStyle: palette.muted, textAlign: 'left' });
  const place = scaleLinear(scale.range, [bottom, top]);
  for (const tick of place.ticks(clamp((bottom - top) / 45, 2, 8)))
    context.fillText(tickText(tick), left + 12, place(tick));
}
