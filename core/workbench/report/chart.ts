import { scaleLinear, type ScaleLinear } from 'd3-scale';
import { html, type Content, type Html } from './html.ts';

export type Scale = ScaleLinear<number, number>;

export interface Axis {
  readonly title: string;
  /** From left to right, or from bottom to top. */
  readonly range: readonly [number, number];
}

export interface ChartFrame {
  readonly caption: string;
  readonly width: number;
  readonly height: number;
  readonly x: Axis;
  readonly y: Axis;
}

const MARGIN = { left: 74, right: 24, top: 8, bottom: 40 };

/** The size of the area inside the axes. */
export function plotSize(width: number, height: number): [number, number] {
  return [width - MARGIN.left - MARGIN.right, height - MARGIN.top - MARGIN.bottom];
}

/** A point of an SVG path. */
export function point(x: number, y: number): string {
  return `${x.toFixed(1)} ${y.toFixed(1)}`;
}

/** Round dots of one colour, as a single path: a survey may have tens of thousands. */
export function dots(points: readonly string[], colour: string, size: number): Html {
  const path = points.map((place) => `M${place}h0`).join('');
  return html`<path d="${path}" stroke="${colour}" stroke-width="${size}" stroke-linecap="round" />`;
}

/** A figure with axes and a grid, around whatever `draw` puts in it. */
export function chart(frame: ChartFrame, draw: (x: Scale, y: Scale) => Content, legend?: Content): Html {
  const { caption, width, height } = frame;
  const [left, right, top, bottom] = [MARGIN.left, width - MARGIN.right, MARGIN.top, height - MARGIN.bottom];
  const x = scaleLinear(frame.x.range, [left, right]);
  const y = scaleLinear(frame.y.range, [bottom, top]);
  const xTicks = x
    .ticks((right - left) / 100)
    .map(
      (value) =>
        html`<path class="grid" d="M${point(x(value), top)}V${bottom + 4}" />
          <text x="${x(value)}" y="${bottom + 17}" text-anchor="middle">${value}</text>`,
    );
  const yTicks = y
    .ticks((bottom - top) / 45)
    .map(
      (value) =>
        html`<path class="grid" d="M${point(left - 4, y(value))}H${right}" />
          <text x="${left - 7}" y="${y(value) + 4}" text-anchor="end">${value}</text>`,
    );
  return html`<figure>
    <figcaption>${caption} ${legend}</figcaption>
    <svg viewBox="0 0 ${width} ${height}" role="img" aria-label="${caption}">
      ${xTicks}${yTicks}${draw(x, y)}
      <path class="frame" d="M${left} ${top}H${right}V${bottom}H${left}Z" />
      <text x="${(left + right) / 2}" y="${height - 5}" text-anchor="middle">${frame.x.title}</text>
      <text transform="translate(12 ${(top + bottom) / 2}) rotate(-90)" text-anchor="middle">${frame.y.title}</text>
    </svg>
  </figure>`;
}

export function swatch(colour: string, label: string): Html {
  return html`<span class="key"><i style="background:${colour}"></i>${label}</span>`;
}
