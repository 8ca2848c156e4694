import { useEffect, useMemo, useRef, useState, type MouseEvent, type PointerEvent, type ReactNode } from 'react';
import { formatNumber } from '../controls/format.ts';
import { useSize } from '../controls/use-size.ts';
import { usePalette } from '../state/theme.ts';
import type { ColourScale } from './colour-scale.ts';
import { drawAxes, drawColourBar, drawLayer, type MapLayer } from './map-drawing.ts';
import { boundsOf, mapFrame, nearestPoint, zoomedAt, type Bounds, type MapCamera, type MapPoint } from './map-frame.ts';
import { PlotFrame } from './plot-frame.tsx';

interface MapPlotProps {
  readonly title: string;
  readonly unit: 'm' | 'ft';
  /** Memoised, and in that unit. Later layers are drawn on top. */
  readonly layers: readonly MapLayer[];
  readonly scale?: ColourScale;
  /** What fits at first; the layers when absent. */
  readonly bounds?: Bounds;
  /** Maps that share one move together. */
  readonly camera?: readonly [MapCamera | undefined, (camera: MapCamera | undefined) => void];
  readonly selected?: MapPoint;
  readonly describe?: (point: MapPoint) => string;
  readonly onPick?: (point: MapPoint) => void;
}

const PICK_REACH = 14;
const CLICK_SLACK = 4;

const pixelOf = ({ nativeEvent }: MouseEvent): [number, number] => [nativeEvent.offsetX, nativeEvent.offsetY];

/** Points on a map at true scale. Dragging pans, the wheel zooms, and a double click shows everything. */
export function MapPlot(props: MapPlotProps): ReactNode {
  const { title, unit, layers, scale, selected, describe, onPick } = props;
  const canvas = useRef<HTMLCanvasElement>(null);
  const size = useSize(canvas);
  const palette = usePalette();
  const ownCamera = useState<MapCamera>();
  const [camera, setCamera] = props.camera ?? ownCamera;
  const [readout, setReadout] = useState<string>();
  const drag = useRef<{ pixel: [number, number]; from: MapCamera; moved: boolean }>(undefined);
  const bounds = useMemo(() => props.bounds ?? boundsOf(layers), [props.bounds, layers]);
  const frame = useMemo(() => mapFrame(bounds, size, scale ? 54 : 16, camera), [bounds, size, scale, camera]);
  const [[left, right], [bottom, top]] = [frame.x.range(), frame.y.range()];

  useEffect(() => {
    const context = canvas.current?.getContext('2d');
    if (!context || size.width === 0) return;
    Object.assign(context.canvas, { width: size.width * devicePixelRatio, height: size.height * devicePixelRatio });
    context.scale(devicePixelRatio, devicePixelRatio);
    drawAxes(context, frame, unit, palette);
    if (scale) drawColourBar(context, frame, scale, palette);
    context.rect(left, top, right - left, bottom - top);
    context.clip();
    for (const layer of layers) drawLayer(context, layer, frame, scale, palette);
  }, [layers, unit, scale, frame, size, palette, left, right, top, bottom]);

  const move = (event: PointerEvent): void => {
    const pixel = pixelOf(event);
    if (!drag.current) {
      const point = describe && nearestPoint(layers, frame, pixel, PICK_REACH);
      const place = `${formatNumber(frame.x.invert(pixel[0]))}, ${formatNumber(frame.y.invert(pixel[1]))}`;
      return setReadout(point ? describe(point) : place);
    }
    const { from, pixel: start } = drag.current;
    const [dx, dy] = [pixel[0] - start[0], pixel[1] - start[1]];
    drag.current.moved ||= Math.hypot(dx, dy) > CLICK_SLACK;
    if (drag.current.moved)
      setCamera({ ...from, x: from.x - dx / frame.pixelsPerUnit, y: from.y + dy / frame.pixelsPerUnit });
  };
  const release = (event: PointerEvent): void => {
    const point = drag.current?.moved === false && nearestPoint(layers, frame, pixelOf(event), PICK_REACH);
    drag.current = undefined;
    if (point) onPick?.(point);
  };

  const chosen = selected && layers[selected.layer];
  const ring = chosen && { left: frame.x(chosen.x[selected.index]), top: frame.y(chosen.y[selected.index]) };
  return (
    <PlotFrame
      title={title}
      readout={readout}
      onShowAll={camera && (() => setCamera(undefined))}
      legend={scale ? undefined : layers}
    >
      <canvas
        ref={canvas}
        className="plot-canvas"
        role="img"
        aria-label={title}
        onPointerDown={(event) => {
          if (event.button !== 0) return;
          event.currentTarget.setPointerCapture(event.pointerId);
          drag.current = { pixel: pixelOf(event), from: frame.camera, moved: false };
        }}
        onPointerMove={move}
        onPointerUp={release}
        onPointerLeave={() => setReadout(undefined)}
        onWheel={(event) => setCamera(zoomedAt(frame, ...pixelOf(event), Math.exp(-event.deltaY / 400)))}
        onDoubleClick={() => setCamera(undefined)}
      />
      {ring && ring.left >= left && ring.left <= right && ring.top >= top && ring.top <= bottom && (
        <span className="plot-ring" style={ring} />
      )}
    </PlotFrame>
  );
}
