// Draws a figure as SVG text. It needs no DOM, so the manual's figures are drawn by it too.
import { scaleLinear, type ScaleLinear } from 'd3-scale';
import { extent } from '../../core/base/numbers.ts';
import type { Figure, FigureGrid } from '../../core/imaging/figure.ts';
import { channelsOf, COLOUR_MAPS } from '../seismic/colour-maps.ts';

export interface FigureStyle {
  readonly width: number;
  readonly height: number;
  readonly text: string;
  readonly lines: string;
  /** Gives the address of a grey picture; `greyAt` runs from 0, black, to 255. */
  readonly raster: (width: number, height: number, greyAt: (column: number, row: number) => number) => string;
}

type Scale = ScaleLinear<number, number>;

/** Colours that stay apart on dark and light grounds, and for colour-blind readers. */
export const CURVE_COLOURS = ['#3d9be9', '#e8833a', '#2fb68a', '#cc79a7', '#8d8d8d', '#d4b106'];
const MARGIN = { left: 52, top: 8, right: 18, bottom: 36 };
const KEY_WIDTH = 62;
const HEAT_STOPS = Array.from({ length: 17 }, (_, stop) => COLOUR_MAPS.heat.colourAt(stop / 16));

export function escaped(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function edgesOf([first, last]: readonly [number, number], cells: number): [number, number] {
  const half = (last - first) / Math.max(1, cells - 1) / 2 || 0.5;
  return [first - half, last + half];
}

function rangeOf(values: readonly number[], margin: number): [number, number] {
  const [low, high] = values.length ? extent(values) : [0, 1];
  const room = high > low ? margin * (high - low) : 1;
  return [low - room, high + room];
}

/** From a figure's values to pixels. */
export function figureScales({ curves, grid, y }: Figure, width: number, height: number): [Scale, Scale] {
  const [xs, ys] = [curves.flatMap((curve) => curve.x), curves.flatMap((curve) => curve.y)];
  const across = grid ? edgesOf(grid.xRange, grid.columns.length) : rangeOf(xs, 0);
  const down = grid ? edgesOf(grid.yRange, grid.columns[0].length) : rangeOf(ys, 0.05);
  const right = width - MARGIN.right - (grid && !grid.clip ? KEY_WIDTH : 0);
  const [top, bottom] = [MARGIN.top, height - MARGIN.bottom];
  return [scaleLinear(across, [MARGIN.left, right]), scaleLinear(down, y.down ? [top, bottom] : [bottom, top])];
}

function label(x: number, y: number, text: string | number, more = ''): string {
  const shown = typeof text === 'number' ? String(Number(text.toPrecision(10))).replace('-', '−') : escaped(text);
  return `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}"${more}>${shown}</text>`;
}

function upright(x: number, y: number, text: string): string {
  return label(x, y, text, ` transform="rotate(-90 ${x.toFixed(1)} ${y.toFixed(1)})"`);
}

function axes(figure: Figure, x: Scale, y: Scale, { lines }: FigureStyle): string {
  const [[left, right], [top, bottom]] = [x.range(), extent(y.range())];
  const [across, down] = [x.ticks(Math.max(3, (right - left) / 80)), y.ticks(Math.max(3, (bottom - top) / 50))];
  const path = [
    ...across.map((tick) => `M${x(tick).toFixed(1)} ${bottom + 4}V${top}`),
    ...down.map((tick) => `M${left - 4} ${y(tick).toFixed(1)}H${right}`),
    `M${left} ${top}H${right}V${bottom}H${left}z`,
  ];
  return [
    `<path d="${path.join('')}" fill="none" stroke="${lines}"/>`,
    ...across.map((tick) => label(x(tick), bottom + 16, tick)),
    ...down.map((tick) => label(left - 6, y(tick) + 4, tick, ' text-anchor="end"')),
    label((left + right) / 2, bottom + 31, figure.x.label),
    upright(12, (top + bottom) / 2, figure.y.label),
  ].join('');
}

function gridPicture({ columns, clip, label: name }: FigureGrid, x: Scale, y: Scale, style: FigureStyle): string {
  const [[left, right], [top, bottom]] = [x.range(), extent(y.range())];
  const [low, high] = clip ? [clip, -clip] : rangeOf(columns.flatMap(extent), 0);
  const rows = columns[0].length;
  const downwards = y.range()[0] === top;
  const greyAt = (column: number, row: number): number =>
    (255 * (columns[column][downwards ? row : rows - 1 - row] - low)) / (high - low);
  const picture = (address: string, from: number, width: number): string =>
    `<image href="${address}" x="${from}" y="${top}" width="${width}" height="${bottom - top}" ` +
    `preserveAspectRatio="none"${clip ? '' : ' filter="url(#heat)"'}/>`;
  const main = picture(style.raster(columns.length, rows, greyAt), left, right - left);
  if (clip) return main;
  const key = scaleLinear([low, high], [bottom, top]);
  return [
    main,
    picture(
      style.raster(1, 64, (_, row) => 255 * (1 - row / 63)),
      right + 8,
      10,
    ),
    ...key.ticks(4).map((tick) => label(right + 22, key(tick) + 4, tick, ' text-anchor="start"')),
    upright(right + KEY_WIDTH + 6, (top + bottom) / 2, name),
  ].join('');
}

function curves(figure: Figure, x: Scale, y: Scale): string {
  const paths = figure.curves.map((curve, index) => {
    const points = curve.x.map((value, at) => `${x(value).toFixed(1)},${y(curve.y[at]).toFixed(1)}`);
    return `<polyline points="${points.join(' ')}" stroke="${CURVE_COLOURS[index % CURVE_COLOURS.length]}"/>`;
  });
  return `<g fill="none" stroke-width="1.5" stroke-linejoin="round">${paths.join('')}</g>`;
}

/** The axes, grid and curves of a figure, for `svgDocument`. */
export function figureDrawing(figure: Figure, style: FigureStyle): string {
  const [x, y] = figureScales(figure, style.width, style.height);
  const grid = figure.grid ? gridPicture(figure.grid, x, y, style) : '';
  return axes(figure, x, y, style) + grid + curves(figure, x, y);
}

export function svgDocument(
  content: string,
  { width, height, text }: Pick<FigureStyle, 'width' | 'height' | 'text'>,
): string {
  const transfers = ['R', 'G', 'B'].map((name, channel) => {
    const table = HEAT_STOPS.map((colour) => (channelsOf(colour)[channel] / 255).toFixed(2));
    return `<feFunc${name} type="table" tableValues="${table.join(' ')}"/>`;
  });
  return (
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" ` +
    `font-family="system-ui, sans-serif" font-size="11" text-anchor="middle" fill="${text}">` +
    `<filter id="heat" color-interpolation-filters="sRGB"><feComponentTransfer>${transfers.join('')}` +
    `</feComponentTransfer></filter>${content}</svg>`
  );
}
