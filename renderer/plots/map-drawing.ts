import { scaleLinear } from 'd3-scale';
import { clamp, median } from '../../core/base/numbers.ts';
import type { Palette } from '../state/theme.ts';
import { tickText } from './chart-options.ts';
import type { ColourScale } from './colour-scale.ts';
import type { MapFrame, MapPoints } from './map-frame.ts';

export interface MapLayer extends MapPoints {
  readonly label: string;
  /** A mark for each point, or the cells of a regular grid that is listed row by row. */
  readonly shape: 'diamond' | 'square' | { readonly columns: number };
  /** For the legend, and for marks that have no value. */
  readonly colour: string;
  /** Coloured through the map's scale. */
  readonly values?: ArrayLike<number>;
  /** The points to draw a ring around. */
  readonly ringed?: readonly number[];
  /** The points that are selected. */
  readonly marked?: readonly number[];
  /** Half the side of a mark, in pixels; by default it follows their spacing. */
  readonly half?: number;
}

type Context = CanvasRenderingContext2D;

/** The usual distance from one point to the next, from a sample of them. */
function spacingOf({ x, y }: MapPoints): number {
  const steps: number[] = [];
  for (let k = 1; k < x.length; k += Math.ceil(x.length / 200))
    steps.push(Math.hypot(x[k] - x[k - 1], y[k] - y[k - 1]));
  return median(steps);
}

/** Half the side of a mark, in pixels. Marks grow to meet their neighbours, so that a map reads as a surface. */
function halfOf(layer: MapLayer, frame: MapFrame, under?: MapLayer): number {
  const least = layer.values || layer.shape === 'square' ? 2.5 : 1.25;
  const half = layer.half ?? clamp(0.45 * spacingOf(layer) * frame.pixelsPerUnit[0], least, layer.values ? 7 : 4);
  // So many could stand on every mark of the layer under them, which must show around them.
  const mayHide = under && typeof under.shape === 'string' && 2 * layer.x.length > under.x.length;
  return mayHide ? Math.min(half, 0.55 * halfOf(under, frame)) : half;
}

function drawMarks(
  context: Context,
  layer: MapLayer,
  frame: MapFrame,
  scale: ColourScale | undefined,
  half: number,
): number {
  const [[left, right], [bottom, top]] = [frame.x.range(), frame.y.range()];
  const tip = 1.3 * half;
  for (let k = 0; k < layer.x.length; k++) {
    const [x, y] = [frame.x(layer.x[k]), frame.y(layer.y[k])];
    if (x < left - tip || x > right + tip || y < top - tip || y > bottom + tip) continue;
    const value = layer.values?.[k] ?? NaN;
    context.fillStyle = scale && Number.isFinite(value) ? scale.colours[scale.levelOf(value)] : layer.colour;
    if (layer.shape === 'square' || half <= 2.5) context.fillRect(x - half, y - half, 2 * half, 2 * half);
    else context.fill(new Path2D(`M${x - tip} ${y}L${x} ${y - tip}L${x + tip} ${y}L${x} ${y + tip}z`));
  }
  return tip;
}

/** As one image with a pixel for each cell, since a grid may have a million. */
function drawCells(
  context: Context,
  { x, y, values = [] }: MapLayer,
  columns: number,
  frame: MapFrame,
  scale: ColourScale,
): void {
  const sheet = new OffscreenCanvas(Math.max(columns, scale.colours.length), x.length / columns).getContext('2d')!;
  scale.colours.forEach((fillStyle, level) => Object.assign(sheet, { fillStyle }).fillRect(level, 0, 1, 1));
  const table = new Uint32Array(sheet.getImageData(0, 0, scale.colours.length, 1).data.buffer);
  const image = new ImageData(columns, x.length / columns);
  const pixels = new Uint32Array(image.data.buffer);
  for (let k = 0; k < pixels.length; k++) if (Number.isFinite(values[k])) pixels[k] = table[scale.levelOf(values[k])];
  sheet.putImageData(image, 0, 0);

  const [left, top] = [frame.x(x[0]), frame.y(y[0])];
  context.save();
  context.transform(
    frame.x(x[1]) - left,
    frame.y(y[1]) - top,
    frame.x(x[columns]) - left,
    frame.y(y[columns]) - top,
    left,
    top,
  );
  context.imageSmoothingEnabled = false;
  context.drawImage(sheet.canvas, 0, 0, columns, image.height, -0.5, -0.5, columns, image.height);
  context.restore();
}

export function drawLayer(
  context: Context,
  layer: MapLayer,
  frame: MapFrame,
  scale: ColourScale | undefined,
  palette: Palette,
  under?: MapLayer,
): void {
  if (typeof layer.shape === 'object') return scale && drawCells(context, layer, layer.shape.columns, frame, scale);
  const radius = drawMarks(context, layer, frame, scale, halfOf(layer, frame, under)) + 1.5;
  for (const [points = [], colour] of [
    [layer.ringed, palette.text],
    [layer.marked, palette.selection],
  ] as const) {
    context.strokeStyle = colour;
    for (const k of points) {
      context.beginPath();
      context.arc(frame.x(layer.x[k]), frame.y(layer.y[k]), radius, 0, 2 * Math.PI);
      context.stroke();
    }
  }
}

/** `axes` is the unit of a map, or the titles of the two axes. */
export function drawAxes(
  context: Context,
  { x, y }: MapFrame,
  axes: string | readonly [string, string],
  palette: Palette,
): void {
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
  if (typeof axes === 'string') write(axes, 10, bottom + 11, 'left');
  else {
    write(axes[0], (left + right) / 2, bottom + 26, 'center');
    context.save();
    context.rotate(-Math.PI / 2);
    write(axes[1], -(top + bottom) / 2, 14, 'center');
    context.restore();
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
