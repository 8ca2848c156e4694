import { interpolate } from '../../core/base/numbers.ts';
import { contains, xOf, yOf, type Frame } from './frame.ts';
import type { PanelPoint } from './seismic-data.ts';

interface OverlayStyle {
  /** Any CSS colour but a variable. */
  readonly colour: string;
  readonly label?: string;
  /** Makes it draggable. `done` is true on release. */
  readonly onDrag?: (to: PanelPoint, done: boolean) => void;
  readonly onPress?: () => void;
  /** Called on a right click or an Alt-click. */
  readonly onRemove?: () => void;
}

export interface CurveOverlay extends OverlayStyle {
  readonly kind: 'curve';
  /** A draggable or shaded curve runs from left to right. */
  readonly points: readonly PanelPoint[];
  readonly dashed?: boolean;
  readonly shade?: 'above' | 'below';
}

export interface MarkerOverlay extends OverlayStyle {
  readonly kind: 'marker';
  readonly at: PanelPoint;
  readonly selected?: boolean;
  /** A mere dot, for where there are many. */
  readonly small?: boolean;
}

/** Tints a whole trace. */
export interface TraceOverlay extends OverlayStyle {
  readonly kind: 'trace';
  readonly trace: number;
  /** False marks only its top. */
  readonly tinted?: boolean;
}

export type Overlay = CurveOverlay | MarkerOverlay | TraceOverlay;

/** A dark edge keeps a line legible on any colour map. */
const HALO = 'rgb(0 0 0 / 55%)';
const MARKER_RADIUS = 4;
const GRAB_DISTANCE = 7;

function strokeWithHalo(context: CanvasRenderingContext2D, path: Path2D, colour: string): void {
  context.lineWidth = 3;
  context.strokeStyle = HALO;
  context.stroke(path);
  context.lineWidth = 1.5;
  context.strokeStyle = colour;
  context.stroke(path);
}

function drawLabel(context: CanvasRenderingContext2D, frame: Frame, overlay: Overlay, x: number, y: number): void {
  if (!overlay.label) return;
  const width = context.measureText(overlay.label).width + 8;
  const left = Math.min(Math.max(x, frame.left + 2), frame.left + frame.width - width - 2);
  const top = Math.min(Math.max(y, frame.top + 2), frame.top + frame.height - 17);
  context.fillStyle = 'rgb(0 0 0 / 70%)';
  context.fillRect(left, top, width, 15);
  context.fillStyle = overlay.colour;
  context.textBaseline = 'middle';
  context.fillText(overlay.label, left + 4, top + 8);
}

function drawCurve(context: CanvasRenderingContext2D, frame: Frame, curve: CurveOverlay): void {
  if (curve.points.length === 0) return;
  const path = new Path2D();
  for (const { trace, time } of curve.points) path.lineTo(xOf(frame, trace), yOf(frame, time));
  if (curve.shade) {
    const edge = curve.shade === 'above' ? frame.top : frame.top + frame.height;
    const region = new Path2D(path);
    region.lineTo(xOf(frame, curve.points.at(-1)!.trace), edge);
    region.lineTo(xOf(frame, curve.points[0].trace), edge);
    context.fillStyle = curve.colour;
    context.globalAlpha = 0.14;
    context.fill(region);
    context.globalAlpha = 1;
  }
  context.setLineDash(curve.dashed ? [6, 4] : []);
  strokeWithHalo(context, path, curve.colour);
  context.setLineDash([]);
  const labelX = frame.left + (curve.shade ? 0 : frame.width);
  const y = curveY(frame, curve, labelX);
  const inView = y >= frame.top - 1 && y <= frame.top + frame.height + 1;
  if (inView) drawLabel(context, frame, curve, labelX, curve.shade === 'below' ? y - 18 : y + 3);
}

function curveY(frame: Frame, { points }: CurveOverlay, x: number): number {
  const xs = points.map(({ trace }) => xOf(frame, trace));
  return interpolate(
    xs,
    points.map(({ time }) => yOf(frame, time)),
    x,
  );
}

function drawMarker(context: CanvasRenderingContext2D, frame: Frame, marker: MarkerOverlay): void {
  const x = xOf(frame, marker.at.trace);
  const y = yOf(frame, marker.at.time);
  if (!contains(frame, Math.round(x), Math.round(y))) return;
  const path = new Path2D();
  path.arc(x, y, marker.small ? 1 : MARKER_RADIUS + (marker.selected ? 1.5 : 0), 0, 2 * Math.PI);
  context.fillStyle = marker.selected ? marker.colour : HALO;
  context.fill(path);
  strokeWithHalo(context, path, marker.colour);
  // The first row of labels is left to curves and traces.
  drawLabel(context, frame, marker, x + 10, Math.max(y - 8, frame.top + 20));
}

function drawTrace(context: CanvasRenderingContext2D, frame: Frame, overlay: TraceOverlay): void {
  const width = Math.max(2, xOf(frame, 1) - xOf(frame, 0));
  const left = xOf(frame, overlay.trace) - width / 2;
  context.fillStyle = overlay.colour;
  context.fillRect(left, frame.top, width, 4);
  context.globalAlpha = 0.25;
  if (overlay.tinted !== false) context.fillRect(left, frame.top, width, frame.height);
  context.globalAlpha = 1;
  drawLabel(context, frame, overlay, left + width + 2, frame.top);
}

export function drawOverlays(context: CanvasRenderingContext2D, frame: Frame, overlays: readonly Overlay[]): void {
  context.save();
  context.beginPath();
  context.rect(frame.left, frame.top, frame.width, frame.height);
  context.clip();
  for (const overlay of overlays) {
    if (overlay.kind === 'curve') drawCurve(context, frame, overlay);
    if (overlay.kind === 'trace') drawTrace(context, frame, overlay);
  }
  context.restore();
  // Unclipped, so that a handle on the edge is whole.
  for (const overlay of overlays) if (overlay.kind === 'marker') drawMarker(context, frame, overlay);
}

/** The nearest overlay within reach of a pixel that can be dragged or removed; -1 when there is none. */
export function handleAt(frame: Frame, overlays: readonly Overlay[], x: number, y: number): number {
  const distances = overlays.map((overlay) => {
    if (!overlay.onDrag && !overlay.onRemove) return Infinity;
    if (overlay.kind === 'curve') return Math.abs(curveY(frame, overlay, x) - y);
    if (overlay.kind === 'trace') return Math.abs(xOf(frame, overlay.trace) - x);
    const distance = Math.hypot(xOf(frame, overlay.at.trace) - x, yOf(frame, overlay.at.time) - y);
    // A marker wins over a curve that runs through it.
    return distance <= GRAB_DISTANCE ? distance - GRAB_DISTANCE : distance;
  });
  const nearest = Math.min(...distances);
  return nearest <= GRAB_DISTANCE ? distances.lastIndexOf(nearest) : -1;
}
