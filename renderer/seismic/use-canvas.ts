import { useLayoutEffect, useRef, useSyncExternalStore, type RefObject } from 'react';
import type { Size } from '../controls/use-size.ts';

function onPixelRatioChange(notify: () => void): () => void {
  const current = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
  current.addEventListener('change', notify);
  return () => current.removeEventListener('change', notify);
}

/** Follows the window from one screen to another. */
export function usePixelRatio(): number {
  // A new subscriber at each render, because the query that it watches names the present ratio.
  return useSyncExternalStore(
    (notify) => onPixelRatioChange(notify),
    () => devicePixelRatio,
  );
}

/** A canvas with one pixel per device pixel, cleared and drawn in CSS pixels whenever `draw` changes. */
export function useCanvas(
  size: Size,
  draw: (context: CanvasRenderingContext2D) => void,
): RefObject<HTMLCanvasElement | null> {
  const canvas = useRef<HTMLCanvasElement>(null);
  const pixelRatio = usePixelRatio();
  useLayoutEffect(() => {
    const element = canvas.current;
    if (!element) return;
    const [width, height] = [Math.round(size.width * pixelRatio), Math.round(size.height * pixelRatio)];
    if (element.width !== width || element.height !== height) Object.assign(element, { width, height });
    Object.assign(element.style, { width: `${width / pixelRatio}px`, height: `${height / pixelRatio}px` });
    // The pixels come from memory, so a canvas in memory saves a round trip through the graphics process.
    const context = element.getContext('2d', { willReadFrequently: true })!;
    context.reset();
    context.scale(pixelRatio, pixelRatio);
    draw(context);
  }, [size.width, size.height, pixelRatio, draw]);
  return canvas;
}
