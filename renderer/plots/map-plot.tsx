import { useEffect, useMemo, useRef, useState, type MouseEvent, type PointerEvent, type ReactNode } from 'react';
import { formatNumber } from '../controls/format.ts';
import { useSize } from '../controls/use-size.ts';
import { usePalette } from '../state/theme.ts';
import type { ColourScale } from './colour-scale.ts';
import { drawAxes, drawColourBar, drawLayer, type MapLayer } from './map-drawing.ts';
import {
  boundsOf,
  mapFrame,
  nearestPoint,
  pointsInside,
  zoomedAt,
  type Bounds,
  type MapCamera,
  type MapFrame,
  type MapPoint,
  type Pixel,
} from './map-frame.ts';
import { PlotFrame } from './plot-frame.tsx';

interface MapPlotProps {
  readonly title: string;
  /** The unit of a map, or the titles of two axes. With neither, it has no axes. */
  readonly axes?: 'm' | 'ft' | readonly [string, string];
  /** Gives each axis a scale of its own. */
  readonly stretched?: boolean;
  /** Memoised. Later layers are drawn on top. */
  readonly layers: readonly MapLayer[];
  readonly scale?: ColourScale;
  /** What fits at first; the layers when absent. */
  readonly bounds?: Bounds;
  /** Maps that share one move together. */
  readonly camera?: readonly [MapCamera | undefined, (camera: MapCamera | undefined) => void];
  readonly selected?: MapPoint;
  readonly describe?: (point: MapPoint) => string;
  readonly onPick?: (point: MapPoint) => void;
  /** Called for any click, with its place on the map. */
  readonly onPlace?: (x: number, y: number) => void;
  /** Called with the points of each layer that a drag with Shift has gone round. */
  readonly onLasso?: (points: number[][]) => void;
  /** SVG in pixels, over the map. It can change without the map being drawn again. */
  readonly over?: (frame: MapFrame) => ReactNode;
}

const PICK_REACH = 14;
const CLICK_SLACK = 4;
const NO_MARGIN = { left: 0, top: 0, right: 0, bottom: 0 };

const pixelOf = ({ nativeEvent }: MouseEvent): [number, number] => [nativeEvent.offsetX, nativeEvent.offsetY];

/** Points on a map. Dragging pans, the wheel zooms, and a double click shows everything. */
export function MapPlot(props: MapPlotProps): ReactNode {
  const { title, axes, stretched, layers, scale, selected, describe, onPick, onPlace, onLasso, over } = props;
  const canvas = useRef<HTMLCanvasElement>(null);
  const size = useSize(canvas);
  const palette = usePalette();
  const ownCamera = useState<MapCamera>();
  const [camera, setCamera] = props.camera ?? ownCamera;
  const [readout, setReadout] = useState<string>();
  const [loop, setLoop] = useState<Pixel[]>();
  const drag = useRef<{ pixel: [number, number]; from: MapCamera; moved: boolean }>(undefined);
  const bounds = useMemo(() => props.bounds ?? boundsOf(layers), [props.bounds, layers]);
  const [axisX, axisY] = typeof axes === 'object' ? axes : [axes];
  const frame = useMemo(() => {
    const margin = axisX ? { left: 62, top: 6, right: scale ? 54 : 16, bottom: axisY ? 36 : 22 } : NO_MARGIN;
    return mapFrame(bounds, size, { margin, stretched }, camera);
  }, [bounds, size, scale, axisX, axisY, stretched, camera]);
  const [[left, right], [bottom, top]] = [frame.x.range(), frame.y.range()];

  useEffect(() => {
    const context = canvas.current?.getContext('2d');
    if (!context || size.width === 0) return;
    Object.assign(context.canvas, { width: size.width * devicePixelRatio, height: size.height * devicePixelRatio });
    context.scale(devicePixelRatio, devicePixelRatio);
    if (axisX) drawAxes(context, frame, axisY ? [axisX, axisY] : axisX, palette);
    if (scale) drawColourBar(context, frame, scale, palette);
    context.rect(left, top, right - left, bottom - top);
    context.clip();
    layers.forEach((layer, k) => drawLayer(context, layer, frame, scale, palette, layers[k - 1]));
  }, [layers, axisX, axisY, scale, frame, size, palette, left, right, top, bottom]);

  const move = (event: PointerEvent): void => {
    const pixel = pixelOf(event);
    if (loop) return setLoop([...loop, pixel]);
    if (!drag.current) {
      const point = describe && nearestPoint(layers, frame, pixel, PICK_REACH);
      const place = `${formatNumber(frame.x.invert(pixel[0]))}, ${formatNumber(frame.y.invert(pixel[1]))}`;
      return setReadout(point ? describe(point) : place);
    }
    const { from, pixel: start } = drag.current;
    const [dx, dy] = [pixel[0] - start[0], pixel[1] - start[1]];
    drag.current.moved ||= Math.hypot(dx, dy) > CLICK_SLACK;
    if (drag.current.moved)
      setCamera({ ...from, x: from.x - dx / frame.pixelsPerUnit[0], y: from.y + dy / frame.pixelsPerUnit[1] });
  };
  const release = (event: PointerEvent): void => {
    const pixel = pixelOf(event);
    const clicked = drag.current?.moved === false;
    drag.current = undefined;
    setLoop(undefined);
    if (loop) onLasso?.(layers.map((layer) => pointsInside(layer, frame, loop)));
    if (clicked) onPlace?.(frame.x.invert(pixel[0]), frame.y.invert(pixel[1]));
    const point = clicked && onPick && nearestPoint(layers, frame, pixel, PICK_REACH);
    if (point) onPick?.(point);
  };

  const chosen = selected && layers[selected.layer];
  const ring = chosen && { left: frame.x(chosen.x[selected.index]), top: frame.y(chosen.y[selected.index]) };
  return (
    <PlotFrame
      title={title}
      readout={readout}
      onShowAll={camera && (() => setCamera(undefined))}
      legend={scale || !axes ? undefined : layers}
    >
      <canvas
        ref={canvas}
        className="plot-canvas"
        role="img"
        aria-label={title}
        onPointerDown={(event) => {
          if (event.button !== 0) return;
          event.currentTarget.setPointerCapture(event.pointerId);
          if (event.shiftKey && onLasso) setLoop([pixelOf(event)]);
          else drag.current = { pixel: pixelOf(event), from: frame.camera, moved: false };
        }}
        onPointerMove={move}
        onPointerUp={release}
        onPointerLeave={() => setReadout(undefined)}
        onWheel={(event) => setCamera(zoomedAt(frame, ...pixelOf(event), Math.exp(-event.deltaY / 400)))}
        onDoubleClick={() => setCamera(undefined)}
      />
      {(loop ?? over) && (
        <svg className="plot-over" aria-hidden>
          {over?.(frame)}
          {loop && <polygon className="plot-lasso" points={loop.join(' ')} />}
        </svg>
      )}
      {ring && ring.left >= left && ring.left <= right && ring.top >= top && ring.top <= bottom && (
        <span className="plot-ring" style={ring} />
      )}
    </PlotFrame>
  );
}
