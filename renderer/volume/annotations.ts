// Text is drawn flat on a canvas over the scene, where it stays sharp and upright.
import { scaleLinear } from 'd3-scale';
import { Vector2, Vector3 } from 'three';
import { extent } from '../../core/base/numbers.ts';
import { formatNumber } from '../controls/format.ts';
import type { ColourScale } from '../plots/colour-scale.ts';
import type { Size } from '../controls/use-size.ts';
import { formatValue } from '../seismic/axes.ts';
import type { Palette } from '../state/theme.ts';
import { AXES, displayedAt, type Axis, type AxisLabel, type Space, type Triple } from './space.ts';
import type { Projection } from './stage.ts';
import type { ModelDisplay, StaticsDisplay, StationMark } from './station-marks.ts';

export interface Annotations {
  readonly space: Space;
  readonly axes: Triple<AxisLabel>;
  readonly statics?: StaticsDisplay;
  readonly model?: ModelDisplay;
  readonly selected?: StationMark;
  readonly theme: Palette;
}

/** CSS pixels. */
const TICK_SPACING = 62;
const SHORTEST_LABELLED_EDGE = 40;

/** The start of the edge that carries an axis: the leftmost for time, and the lowest on the screen for the others. */
function labelledEdge(projection: Projection, axis: Axis): Vector3 {
  const starts = [0, 1, 2, 3].map((k) =>
    new Vector3().setComponent((axis + 1) % 3, k & 1).setComponent((axis + 2) % 3, k >> 1),
  );
  const merit = (start: Vector3): number => {
    const middle = projection.toScreen(start.clone().setComponent(axis, 0.5));
    return axis === 2 ? -middle.x : middle.y;
  };
  return starts.reduce((best, start) => (merit(start) > merit(best) ? start : best));
}

function drawAxis(
  context: CanvasRenderingContext2D,
  projection: Projection,
  axis: Axis,
  { space, axes }: Annotations,
): void {
  const start = labelledEdge(projection, axis);
  const at = (share: number): Vector2 => projection.toScreen(start.clone().setComponent(axis, share));
  const edge = at(1).sub(at(0));
  if (edge.length() < SHORTEST_LABELLED_EDGE) return;
  const outward = new Vector2(-edge.y, edge.x).normalize();
  if (outward.dot(at(0.5).sub(projection.toScreen(new Vector3(0.5, 0.5, 0.5)))) < 0) outward.negate();
  const write = (text: string, share: number, gap: number): void => {
    const clearance = (Math.abs(outward.x) * context.measureText(text).width) / 2 + Math.abs(outward.y) * 6;
    const { x, y } = at(share).addScaledVector(outward, gap + clearance);
    context.fillText(text, x, y);
  };
  const { name, unit } = axes[axis];
  const ends = [0, 1].map((share) => displayedAt(space[axis], axes[axis], share));
  context.beginPath();
  for (const value of scaleLinear(ends, [0, 1]).ticks(Math.max(3, edge.length() / TICK_SPACING))) {
    const share = (value - ends[0]) / (ends[1] - ends[0]);
    const [from, to] = [at(share), at(share).addScaledVector(outward, 5)];
    context.moveTo(from.x, from.y);
    context.lineTo(to.x, to.y);
    // The first label would collide with the last of the axis that meets it there.
    if (axis === 2 || (share > 0.03 && share < 0.97)) write(formatValue(value), share, 8);
  }
  context.stroke();
  write(unit ? `${name} (${unit})` : name, 0.5, 26 + 20 * Math.abs(outward.x));
}

function drawLegend(context: CanvasRenderingContext2D, { width }: Size, { range, colours }: ColourScale): void {
  const step = 2;
  const length = step * colours.length;
  const [left, top] = [width - length - 28, 26];
  context.fillText('Static (ms)', left + length / 2, top - 10);
  [range[0], (range[0] + range[1]) / 2, range[1]].forEach((ms, k) =>
    context.fillText(formatNumber(ms, 1), left + (k * length) / 2, top + 18),
  );
  colours.forEach((colour, k) => {
    context.fillStyle = colour;
    context.fillRect(left + k * step, top, step, 8);
  });
}

function nameSides(
  context: CanvasRenderingContext2D,
  projection: Projection,
  statics: StaticsDisplay,
  theme: Palette,
): void {
  context.textAlign = 'right';
  for (const [side, name] of [
    ['source', 'Sources'],
    ['receiver', 'Receivers'],
  ] as const) {
    const feet = statics.marks[side].map(({ foot }) => foot);
    const [xs, ys] = [extent([0, 1, ...feet.map(({ x }) => x)]), extent(feet.map(({ y }) => y))];
    const level = statics.levels[side];
    const corners = xs.flatMap((x) => ys.map((y) => projection.toScreen(new Vector3(x, y, level))));
    const leftmost = corners.reduce((a, b) => (b.x < a.x ? b : a));
    context.fillStyle = theme[side];
    context.fillText(name, leftmost.x - 10, leftmost.y);
  }
}

function drawModelKey(context: CanvasRenderingContext2D, { sheets, caption }: ModelDisplay): void {
  context.save();
  context.textAlign = 'left';
  context.fillText(caption, 10, 16);
  sheets.forEach(({ name, colour }, k) =>
    Object.assign(context, { fillStyle: colour }).fillText(name, 10, 32 + 15 * k),
  );
  context.restore();
}

export function drawAnnotations(
  context: CanvasRenderingContext2D,
  size: Size,
  projection: Projection,
  annotations: Annotations,
): void {
  const { statics, selected, theme } = annotations;
  context.clearRect(0, 0, size.width, size.height);
  Object.assign(context, { font: theme.font, fillStyle: theme.muted, strokeStyle: theme.muted, lineWidth: 1 });
  Object.assign(context, { textAlign: 'center', textBaseline: 'middle' });
  for (const axis of AXES) drawAxis(context, projection, axis, annotations);
  if (annotations.model) drawModelKey(context, annotations.model);
  if (!statics) return;
  drawLegend(context, size, statics.scale);
  nameSides(context, projection, statics, theme);
  if (!selected) return;
  const { x, y } = projection.toScreen(selected.tip);
  Object.assign(context, { strokeStyle: theme.selection, lineWidth: 2 });
  context.beginPath();
  context.arc(x, y, 6, 0, 2 * Math.PI);
  context.stroke();
}
