import type { Palette } from '../state/theme.ts';
import { channelsOf, paletteFrom, paletteOf } from './colour-maps.ts';
import type { Display } from './display.ts';
import { displayScale, enhance } from './enhance.ts';
import type { Frame, Range } from './frame.ts';
import { rasteriseDensity, rasteriseWiggles } from './rasterise.ts';
import type { SeismicData } from './seismic-data.ts';

export interface Picture {
  readonly data: SeismicData;
  readonly display: Display;
  /** The data whose amplitudes set the clip, so that panes can be compared by eye. By default its own. */
  readonly scaleFrom?: SeismicData;
  /** Runs these values through the colour map as they are, with no gain or filter: for semblance and attributes. */
  readonly range?: Range;
}

function paperToInk({ background, text }: Palette): Uint32Array {
  const [paper, ink] = [background, text].map(channelsOf);
  return paletteFrom((share) => paper.map((channel, k) => channel + share * (ink[k] - channel)));
}

const images = new WeakMap<CanvasRenderingContext2D, ImageData>();

/** Kept from one picture to the next, since fresh memory costs about as much as drawing on it. */
function imageFor(context: CanvasRenderingContext2D, width: number, height: number): ImageData {
  const kept = images.get(context);
  if (kept?.width !== width || kept.height !== height) images.set(context, context.createImageData(width, height));
  return images.get(context)!;
}

/** Fills the frame with the traces, at the screen's own resolution. */
export function drawTraces(context: CanvasRenderingContext2D, frame: Frame, picture: Picture, theme: Palette): void {
  const { data, display, scaleFrom = data, range } = picture;
  const pixelRatio = context.getTransform().a;
  const [left, top, width, height] = [frame.left, frame.top, frame.width, frame.height].map((length) =>
    Math.round(length * pixelRatio),
  );
  const image = imageFor(context, width, height);
  const raster = {
    pixels: new Uint32Array(image.data.buffer),
    width,
    height,
    traces: frame.traces,
    times: frame.times,
  };
  const colours = paletteOf(display.colourMap);
  if (range) {
    rasteriseDensity(raster, data, range, colours, display.smooth);
  } else {
    const scale = displayScale(scaleFrom, display);
    const shown = enhance(data, display);
    if (display.mode === 'density') rasteriseDensity(raster, shown, [-1 / scale, 1 / scale], colours, display.smooth);
    else
      rasteriseWiggles(raster, shown, {
        scale,
        pixelRatio,
        filled: display.mode === 'area',
        palette: paperToInk(theme),
      });
  }
  context.putImageData(image, left, top);
}
