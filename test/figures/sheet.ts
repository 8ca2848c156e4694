// Lays figures side by side on a page of the manual.
import { quantile } from '../../core/base/numbers.ts';
import type { Figure } from '../../core/imaging/figure.ts';
import { greyPng } from '../../core/workbench/report/png.ts';
import {
  CURVE_COLOURS,
  escaped,
  figureDrawing,
  svgDocument,
  type FigureStyle,
} from '../../renderer/imaging/figure-svg.ts';
import { traceOf, type Picture } from '../imaging/pictures.ts';

const WIDTH = 840;
const ROW_HEIGHT = 270;
const TITLE_HEIGHT = 20;
const LEGEND_HEIGHT = 18;
/** Fewer greys make smaller files. */
const GREY_STEP = 4;

const raster: FigureStyle['raster'] = (width, height, greyAt) => {
  const png = greyPng(width, height, (column, row) => GREY_STEP * Math.round(greyAt(column, row) / GREY_STEP));
  return `data:image/png;base64,${png.toString('base64')}`;
};

/** Traces in grey, clipped at a share of their own largest amplitudes. */
export function traces(title: string, picture: Picture, across = 'x (m)'): Figure {
  const { axis, x, samples } = picture;
  const [label, scale] = axis.domain === 'time' ? ['Time (ms)', 1000] : ['Depth (m)', 1];
  return {
    title,
    caption: '',
    x: { label: across },
    y: { label, down: true },
    curves: [],
    grid: {
      label: 'Amplitude',
      xRange: [x[0], x[x.length - 1]],
      yRange: [scale * axis.start, scale * (axis.start + (axis.samples - 1) * axis.interval)],
      columns: Array.from(x, (_, trace) => [...traceOf(picture, trace)]),
      clip: quantile(samples.map(Math.abs), 0.997),
    },
  };
}

function legend({ curves }: Figure, y: number) {
  const keys = curves.map(
    ({ name }, index) =>
      `<tspan dx="8" fill="${CURVE_COLOURS[index % CURVE_COLOURS.length]}">■</tspan> ${escaped(name)}`,
  );
  return `<text x="44" y="${y}" text-anchor="start">${keys.join('')}</text>`;
}

function panel(figure: Figure, width: number) {
  const keyed = figure.curves.length > 1;
  const top = TITLE_HEIGHT + (keyed ? LEGEND_HEIGHT : 0);
  const style = { width, height: ROW_HEIGHT - top, text: '', lines: '#d5d5d5', raster };
  return [
    `<text x="52" y="18" text-anchor="start" font-size="12" font-weight="600">${escaped(figure.title)}</text>`,
    keyed ? legend(figure, TITLE_HEIGHT + 15) : '',
    `<g transform="translate(0 ${top})">${figureDrawing(figure, style)}</g>`,
  ].join('');
}

export function sheet(rows: readonly (readonly Figure[])[]) {
  const panels = rows.flatMap((row, down) =>
    row.map((figure, across) => {
      const width = Math.floor(WIDTH / row.length);
      return `\n<g transform="translate(${across * width} ${down * ROW_HEIGHT})">${panel(figure, width)}</g>`;
    }),
  );
  const page = { width: WIDTH, height: rows.length * ROW_HEIGHT, text: '#222' };
  return `${svgDocument(`<rect width="100%" height="100%" fill="#fff"/>${panels.join('')}`, page)}\n`;
}
