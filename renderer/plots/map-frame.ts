import { scaleLinear, type ScaleLinear } from 'd3-scale';
import { extent } from '../../core/base/numbers.ts';
import type { Size } from '../controls/use-size.ts';

export interface Places {
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
}

/** Where the user has panned and zoomed to: the point in the middle, and a multiple of the scale that fits everything. */
export interface MapCamera {
  readonly x: number;
  readonly y: number;
  readonly zoom: number;
}

/** Map coordinates to pixels, at one scale on both axes. */
export interface MapFrame {
  readonly x: ScaleLinear<number, number>;
  readonly y: ScaleLinear<number, number>;
  readonly pixelsPerUnit: number;
  readonly camera: MapCamera;
}

export interface Bounds {
  readonly x: readonly [number, number];
  readonly y: readonly [number, number];
}

export function boundsOf(layers: readonly Places[]): Bounds {
  const span = (axis: 'x' | 'y'): [number, number] => {
    const ends = layers.flatMap((layer) => extent(layer[axis])).filter(Number.isFinite);
    return ends.length ? extent(ends) : [0, 0];
  };
  return { x: span('x'), y: span('y') };
}

const MARGIN = { left: 62, top: 6, bottom: 22 };
const PADDING = 12;

export function mapFrame(bounds: Bounds, size: Size, rightMargin: number, moved?: MapCamera): MapFrame {
  const width = Math.max(3 * PADDING, size.width - MARGIN.left - rightMargin);
  const height = Math.max(3 * PADDING, size.height - MARGIN.top - MARGIN.bottom);
  const { x, y } = bounds;
  const camera = moved ?? { x: (x[0] + x[1]) / 2, y: (y[0] + y[1]) / 2, zoom: 1 };
  const fit = Math.min((width - 2 * PADDING) / (x[1] - x[0]), (height - 2 * PADDING) / (y[1] - y[0]));
  const pixelsPerUnit = (Number.isFinite(fit) ? fit : 1) * camera.zoom;
  const around = (centre: number, pixels: number): number[] =>
    [-0.5, 0.5].map((half) => centre + (half * pixels) / pixelsPerUnit);
  return {
    x: scaleLinear(around(camera.x, width), [MARGIN.left, MARGIN.left + width]),
    y: scaleLinear(around(camera.y, height), [MARGIN.top + height, MARGIN.top]),
    pixelsPerUnit,
    camera,
  };
}

/** Zooms about a pixel, which keeps its place on the map. */
export function zoomedAt({ x, y, camera }: MapFrame, pixelX: number, pixelY: number, factor: number): MapCamera {
  const zoom = Math.min(1e4, Math.max(0.5, camera.zoom * factor));
  const toward = (centre: number, point: number): number => point + ((centre - point) * camera.zoom) / zoom;
  return { x: toward(camera.x, x.invert(pixelX)), y: toward(camera.y, y.invert(pixelY)), zoom };
}

export interface MapPoint {
  readonly layer: number;
  readonly index: number;
}

/** The point nearest a pixel, within `reach` pixels. Of points in one place, the last layer's, which is drawn on top. */
export function nearestPoint(
  layers: readonly Places[],
  frame: MapFrame,
  pixel: readonly [number, number],
  reach: number,
): MapPoint | undefined {
  const [atX, atY] = [frame.x.invert(pixel[0]), frame.y.invert(pixel[1])];
  let least = (reach / frame.pixelsPerUnit) ** 2;
  let nearest: MapPoint | undefined;
  layers.forEach(({ x, y }, layer) => {
    for (let index = 0; index < x.length; index++) {
      const distance = (x[index] - atX) ** 2 + (y[index] - atY) ** 2;
      if (distance <= least) [least, nearest] = [distance, { layer, index }];
    }
  });
  return nearest;
}
