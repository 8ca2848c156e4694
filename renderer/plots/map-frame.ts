import { scaleLinear, type ScaleLinear } from 'd3-scale';
import { extent } from '../../core/base/numbers.ts';
import type { Size } from '../controls/use-size.ts';

export interface MapPoints {
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
}

/**
 * Where the user has panned and zoomed to: the point in the middle, and a multiple of the scale that fits everything.
 */
export interface MapCamera {
  readonly x: number;
  readonly y: number;
  readonly zoom: number;
}

/** Map coordinates to pixels. */
export interface MapFrame {
  readonly x: ScaleLinear<number, number>;
  readonly y: ScaleLinear<number, number>;
  /** Across and up. They are equal unless the frame is stretched. */
  readonly pixelsPerUnit: readonly [number, number];
  readonly camera: MapCamera;
}

export interface Bounds {
  readonly x: readonly [number, number];
  readonly y: readonly [number, number];
}

export function boundsOf(layers: readonly MapPoints[]): Bounds {
  const span = (axis: 'x' | 'y'): [number, number] => {
    const ends = layers.flatMap((layer) => extent(layer[axis])).filter(Number.isFinite);
    return ends.length ? extent(ends) : [0, 0];
  };
  return { x: span('x'), y: span('y') };
}

export interface MapShape {
  /** In pixels. */
  readonly margin: Readonly<Record<'left' | 'top' | 'right' | 'bottom', number>>;
  /** Each axis fills its side, at a scale of its own. */
  readonly stretched?: boolean;
}

const PADDING = 10;

export function mapFrame({ x, y }: Bounds, size: Size, { margin, stretched }: MapShape, moved?: MapCamera): MapFrame {
  const width = Math.max(3 * PADDING, size.width - margin.left - margin.right);
  const height = Math.max(3 * PADDING, size.height - margin.top - margin.bottom);
  const camera = moved ?? { x: (x[0] + x[1]) / 2, y: (y[0] + y[1]) / 2, zoom: 1 };
  const fits = [(width - 2 * PADDING) / (x[1] - x[0]), (height - 2 * PADDING) / (y[1] - y[0])];
  const [across, up] = fits
    .map((own) => (stretched ? own : Math.min(...fits)))
    .map((fit) => (Number.isFinite(fit) ? fit : 1) * camera.zoom);
  const around = (centre: number, length: number): number[] => [centre - length / 2, centre + length / 2];
  return {
    x: scaleLinear(around(camera.x, width / across), [margin.left, margin.left + width]),
    y: scaleLinear(around(camera.y, height / up), [margin.top + height, margin.top]),
    pixelsPerUnit: [across, up],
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

/**
 * The point nearest a pixel, within `reach` pixels. Of points in one place, the last layer's, which is drawn on top.
 */
export function nearestPoint(
  layers: readonly MapPoints[],
  frame: MapFrame,
  pixel: readonly [number, number],
  reach: number,
): MapPoint | undefined {
  const [atX, atY] = [frame.x.invert(pixel[0]), frame.y.invert(pixel[1])];
  const [across, up] = frame.pixelsPerUnit;
  let least = reach ** 2;
  let nearest: MapPoint | undefined;
  layers.forEach(({ x, y }, layer) => {
    for (let index = 0; index < x.length; index++) {
      const distance = (across * (x[index] - atX)) ** 2 + (up * (y[index] - atY)) ** 2;
      if (distance <= least) [least, nearest] = [distance, { layer, index }];
    }
  });
  return nearest;
}

export type Pixel = readonly [number, number];

/** The points inside a loop of pixels, by the number of its sides that a ray from each crosses. */
export function pointsInside({ x, y }: MapPoints, frame: MapFrame, loop: readonly Pixel[]): number[] {
  return Array.from(x, (_, index) => index).filter((index) => {
    const [atX, atY] = [frame.x(x[index]), frame.y(y[index])];
    return loop.reduce((inside, [x1, y1], k) => {
      const [x0, y0] = loop.at(k - 1)!;
      return y0 > atY !== y1 > atY && atX < x0 + ((atY - y0) / (y1 - y0)) * (x1 - x0) ? !inside : inside;
    }, false);
  });
}
