import { scaleQuantize } from 'd3-scale';
import { schemeRdYlBu } from 'd3-scale-chromatic';
import { clamp, extent, METRES_PER_FOOT } from '../../base/numbers.ts';
import type { OpenedSurvey } from '../../survey/opened-survey.ts';
import { SIDES, type BySide, type Side } from '../../survey/survey.ts';
import { chart, dots, plotSize, point, swatch } from './chart.ts';
import { html, type Content, type Html } from './html.ts';

export const SIDE_COLOURS: BySide<string> = { source: '#c8551b', receiver: '#1f66b3' };
const OUTLINE = '#78828c';
/** In pixels. Between them, a map is as high as its stations need. */
const HEIGHTS = [130, 470] as const;

export function inUnit({ unit }: OpenedSurvey, metres: Float64Array): number[] {
  return Array.from(metres, (value) => (unit === 'ft' ? value / METRES_PER_FOOT : value));
}

/** At true scale. `draw` is given each side's stations as points of a path. */
function mapChart(
  opened: OpenedSurvey,
  caption: string,
  width: number,
  draw: (placesOf: (side: Side) => string[]) => Content,
  legend: Content,
): Html {
  const coordinates = (side: Side, axis: 'x' | 'y'): number[] => inUnit(opened, opened.survey.stations[side][axis]);
  const [east, north] = (['x', 'y'] as const).map((axis) => extent(SIDES.flatMap((side) => coordinates(side, axis))));
  const height = Math.round(clamp((width * (north[1] - north[0])) / (east[1] - east[0] || 1), ...HEIGHTS));
  const [across, up] = plotSize(width, height);
  const perPixel = 1.05 * Math.max((east[1] - east[0]) / across, (north[1] - north[0]) / up) || 1;
  const around = ([low, high]: number[], pixels: number): [number, number] => [
    (low + high - perPixel * pixels) / 2,
    (low + high + perPixel * pixels) / 2,
  ];
  const axes = {
    x: { title: `East (${opened.unit})`, range: around(east, across) },
    y: { title: `North (${opened.unit})`, range: around(north, up) },
  };
  return chart(
    { caption, width, height, ...axes },
    (x, y) =>
      draw((side) => {
        const ys = coordinates(side, 'y');
        return coordinates(side, 'x').map((each, station) => point(x(each), y(ys[station])));
      }),
    legend,
  );
}

export function stationMap(opened: OpenedSurvey): Html {
  const size = (side: Side): number =>
    clamp(300 / Math.sqrt(opened.survey.stations[side].count), 1.5, side === 'source' ? 3.5 : 6);
  return mapChart(
    opened,
    'Stations',
    1040,
    (placesOf) => SIDES.toReversed().map((side) => dots(placesOf(side), SIDE_COLOURS[side], size(side))),
    SIDES.map((side) => swatch(SIDE_COLOURS[side], `${side}s`)),
  );
}

/** `statics` and `range` are in ms. */
export function staticsMap(
  opened: OpenedSurvey,
  caption: string,
  side: Side,
  statics: readonly number[],
  range: readonly [number, number],
): Html {
  const palette = schemeRdYlBu[11].toReversed();
  const colourOf = scaleQuantize(range, palette);
  const dotSize = clamp(210 / Math.sqrt(statics.length), 2, 7);
  const draw = (placesOf: (side: Side) => string[]): Content => {
    const places = placesOf(side);
    const byColour = Map.groupBy(places, (_, station) => colourOf(statics[station]));
    return [dots(places, OUTLINE, dotSize + 1.2), [...byColour].map(([colour, some]) => dots(some, colour, dotSize))];
  };
  const ramp = `background:linear-gradient(to right,${palette.join()})`;
  return mapChart(
    opened,
    caption,
    520,
    draw,
    html`<span class="key">${range[0]} <i class="ramp" style="${ramp}"></i>${range[1]} ms</span>`,
  );
}
