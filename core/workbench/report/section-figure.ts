import { clamp, quantile } from '../../base/numbers.ts';
import { chart, type ChartFrame, type Scale } from './chart.ts';
import { html, type Html } from './html.ts';
import { greyPng } from './png.ts';

const LARGEST_IMAGE = 2000;
const CLIP_SHARE = 0.99;

/** The amplitude that is drawn at full scale. Muted samples have no say. */
export function clipOf(samples: Float32Array): number {
  return quantile(samples.map(Math.abs).filter(Boolean), CLIP_SHARE) || 1;
}

/** Traces of `length` samples, end to end, in grey with black peaks. */
export function sectionFigure(frame: ChartFrame, samples: Float32Array, length: number, clip = clipOf(samples)): Html {
  const traces = samples.length / length;
  const [width, height] = [Math.min(traces, LARGEST_IMAGE), Math.min(length, LARGEST_IMAGE)];
  const png = greyPng(width, height, (column, row) => {
    const [trace, sample] = [Math.floor((column * traces) / width), Math.floor((row * length) / height)];
    return 127.5 * (1 - clamp(samples[trace * length + sample] / clip, -1, 1));
  });
  return chart(frame, (x: Scale, y: Scale): Html => {
    const [[left, right], [bottom, top]] = [x.range(), y.range()];
    return html`<image
      x="${left}"
      y="${top}"
      width="${right - left}"
      height="${bottom - top}"
      preserveAspectRatio="none"
      href="data:image/png;base64,${png.toString('base64')}"
    />`;
  });
}
