import { scaleLinear, scaleQuantize } from 'd3-scale';
import { schemeRdYlBu } from 'd3-scale-chromatic';
import { clamp, extent, METRES_PER_FOOT, quantile } from '../../base/numbers.ts';
import type { Iteration } from '../../project/iterations.ts';
import type { OpenedSurvey } from '../../survey/opened-survey.ts';
import { bySide, is3d, SIDES, type BySide, type Side } from '../../survey/survey.ts';
import { chart, dots, plotSize, point, swatch, type Scale } from './chart.ts';
import { html, type Content, type Html } from './html.ts';

const COLOURS: BySide<string> = { source: '#c8551b', receiver: '#1f66b3' };
const TITLES: BySide<string> = { source: 'Source statics', receiver: 'Receiver statics' };
const FLAGGED = '#111';
const OUTLINE = '#78828c';
const HISTOGRAM_BARS = 30;

function inMs(seconds: ArrayLike<number>): number[] {
  return Array.from(seconds, (value) => 1000 * value);
}

function inUnit({ unit }: OpenedSurvey, metres: Float64Array): number[] {
  return Array.from(metres, (value) => (unit === 'ft' ? value / METRES_PER_FOOT : value));
}

/** A round figure that the given share of both sides' statics stay within, in ms. */
function reachOf({ corrections }: Iteration, share: number): number {
  const sizes = SIDES.flatMap((side) => inMs(corrections.statics[side]).map(Math.abs));
  return scaleLinear([0, quantile(sizes, share) || 1], [0, 1])
    .nice(4)
    .domain()[1];
}

function profile(opened: OpenedSurvey, iteration: Iteration, side: Side): Html {
  const along = bySide((each) => inUnit(opened, opened.survey.stations[each].along));
  const statics = inMs(iteration.corrections.statics[side]);
  const trust = iteration.trust?.[side];
  const order = [...statics.keys()].sort((a, b) => along[side][a] - along[side][b]);
  const reach = 1.1 * reachOf(iteration, 1);
  const [first, last] = extent([...along.source, ...along.receiver]);
  const pad = (last - first) / 100 || 1;
  const draw = (x: Scale, y: Scale): Content => {
    const at = (station: number, deviations = 0): string => {
      const value = statics[station] + deviations * 1000 * (trust?.uncertainty[station] || 0);
      return point(x(along[side][station]), y(clamp(value, -reach, reach)));
    };
    const places = order.map((station) => at(station));
    const flagged = order.filter((station) => trust?.flags[station]).map((station) => at(station));
    const bars = order.map((station) => `M${at(station, -1)}L${at(station, 1)}`).join('');
    return html`<path d="M${places.join('L')}" fill="none" stroke="${COLOURS[side]}" opacity="0.35" />
      <path d="${bars}" stroke="${COLOURS[side]}" />${dots(places, COLOURS[side], 4)}${dots(flagged, FLAGGED, 6)}`;
  };
  const x = { title: `Distance along the line (${opened.unit})`, range: [first - pad, last + pad] } as const;
  const y = { title: 'Static (ms)', range: [-reach, reach] } as const;
  const legend = trust && [swatch(COLOURS[side], 'with one standard deviation'), swatch(FLAGGED, 'flagged')];
  return chart({ caption: TITLES[side], width: 1040, height: 240, x, y }, draw, legend);
}

function map(opened: OpenedSurvey, iteration: Iteration, side: Side): Html {
  const size = { width: 520, height: 470 };
  const [across, up] = plotSize(size.width, size.height);
  const [east, north] = (['x', 'y'] as const).map((axis) =>
    bySide((each) => inUnit(opened, opened.survey.stations[each][axis])),
  );
  const [[west, eastmost], [south, northmost]] = [east, north].map(({ source, receiver }) =>
    extent([...source, ...receiver]),
  );
  const perPixel = 1.05 * Math.max((eastmost - west) / across, (northmost - south) / up);
  const around = (middle: number, pixels: number): [number, number] => [
    middle - (perPixel * pixels) / 2,
    middle + (perPixel * pixels) / 2,
  ];
  const reach = reachOf(iteration, 0.98);
  const palette = schemeRdYlBu[11].toReversed();
  const colourOf = scaleQuantize([-reach, reach], palette);
  const statics = inMs(iteration.corrections.statics[side]);
  const dotSize = clamp(0.5 * Math.sqrt((across * up) / statics.length), 2, 7);
  const draw = (x: Scale, y: Scale): Content => {
    const places = statics.map((_, station) => point(x(east[side][station]), y(north[side][station])));
    const byColour = Map.groupBy(places, (_, station) => colourOf(statics[station]));
    return [dots(places, OUTLINE, dotSize + 1.2), [...byColour].map(([colour, some]) => dots(some, colour, dotSize))];
  };
  const x = { title: `East (${opened.unit})`, range: around((west + eastmost) / 2, across) };
  const y = { title: `North (${opened.unit})`, range: around((south + northmost) / 2, up) };
  const ramp = `background:linear-gradient(to right,${palette.join()})`;
  const legend = html`<span class="key">${-reach} <i class="ramp" style="${ramp}"></i>${reach} ms</span>`;
  return chart({ caption: TITLES[side], ...size, x, y }, draw, legend);
}

function histogram(iteration: Iteration, side: Side): Html {
  const reach = reachOf(iteration, 1);
  const step = (2 * reach) / HISTOGRAM_BARS;
  const counts = new Int32Array(HISTOGRAM_BARS);
  for (const value of inMs(iteration.corrections.statics[side])) {
    counts[clamp(Math.floor((value + reach) / step), 0, HISTOGRAM_BARS - 1)]++;
  }
  const draw = (x: Scale, y: Scale): Content => {
    const edge = (bar: number): number => x(bar * step - reach);
    const bars = Array.from(
      counts,
      (count, bar) => `M${point(edge(bar), y(0))}V${y(count)}H${edge(bar + 1) - 1}V${y(0)}Z`,
    );
    return html`<path d="${bars.join('')}" fill="${COLOURS[side]}" />`;
  };
  const x = { title: 'Static (ms)', range: [-reach, reach] } as const;
  const y = { title: 'Stations', range: [0, Math.max(4, 1.08 * extent(counts)[1])] } as const;
  return chart({ caption: `Histogram of ${side} statics`, width: 520, height: 220, x, y }, draw);
}

/** Profiles along a line or maps of a 3D survey, then histograms. */
export function staticsFigures(opened: OpenedSurvey, iteration: Iteration): Html {
  const places = is3d(opened.survey)
    ? html`<div class="pair">${SIDES.map((side) => map(opened, iteration, side))}</div>`
    : SIDES.map((side) => profile(opened, iteration, side));
  return html`${places}
    <div class="pair">${SIDES.map((side) => histogram(iteration, side))}</div>`;
}
