import { scaleLinear } from 'd3-scale';
import { clamp, extent, quantile } from '../../base/numbers.ts';
import type { Iteration } from '../../project/iterations.ts';
import { partOf, partsIn, type Corrections, type StaticPart } from '../../survey/corrections.ts';
import type { OpenedSurvey } from '../../survey/opened-survey.ts';
import { bySide, is3d, SIDES, type BySide, type Side } from '../../survey/survey.ts';
import { chart, dots, point, swatch, type Scale } from './chart.ts';
import { html, type Content, type Html } from './html.ts';
import { inUnit, SIDE_COLOURS, staticsMap } from './maps.ts';

const SIDE_TITLES: BySide<string> = { source: 'Source', receiver: 'Receiver' };
const PART_COLOURS = {
  datum: '#2c8a4b',
  refraction: '#6f42c1',
  timing: '#c0392b',
  field: '#b7791f',
  residual: '#78828c',
  total: '#111',
};
const FLAGGED = '#111';
const HISTOGRAM_BARS = 30;

/** One part of the statics, or their total, in ms. */
interface Series {
  readonly name: StaticPart | 'total';
  /** What follows "Source" or "Receiver" in a caption. */
  readonly title: string;
  readonly values: BySide<number[]>;
}

/** The residual comes last but for the total, which is left out where it is the same. */
function seriesOf(corrections: Corrections): Series[] {
  const parts = partsIn(corrections);
  return (parts.length > 1 ? [...parts, 'total' as const] : parts).map((name) => {
    const seconds = name === 'total' ? corrections.statics : partOf(corrections, name);
    return {
      name,
      title: parts.length > 1 ? `${name} statics` : 'statics',
      values: bySide((side) => Array.from(seconds[side], (value) => 1000 * value)),
    };
  });
}

/** Round ends that the given share of both sides' values stay within: about zero, unless they lie to one side of it. */
function rangeOf(series: readonly Series[], share = 1): [number, number] {
  const all = series.flatMap(({ values }) => [...values.source, ...values.receiver]);
  const [low, high] = [(1 - share) / 2, (1 + share) / 2].map((fraction) => quantile(all, fraction));
  const reach = Math.max(-low, high, 1);
  const balanced = Math.abs(low + high) <= Math.max(1, (high - low) / 2);
  const [from, to] = scaleLinear(balanced ? [-reach, reach] : [low - 0.5, high + 0.5], [0, 1])
    .nice(6)
    .domain();
  return [from, to];
}

/** `draw` is given the point of a path for a station and a value, and the stations in order. */
function profileChart(
  opened: OpenedSurvey,
  side: Side,
  caption: string,
  range: readonly [number, number],
  draw: (at: (station: number, ms: number) => string, order: number[]) => Content,
  legend: Content,
): Html {
  const along = bySide((each) => inUnit(opened, opened.survey.stations[each].along));
  const order = [...along[side].keys()].sort((a, b) => along[side][a] - along[side][b]);
  const [first, last] = extent([...along.source, ...along.receiver]);
  const pad = (last - first) / 100 || 1;
  const axes = {
    x: { title: `Distance along the line (${opened.unit})`, range: [first - pad, last + pad] },
    y: { title: 'Static (ms)', range },
  } as const;
  return chart(
    { caption, width: 1040, height: 240, ...axes },
    (x, y) => draw((station, ms) => point(x(along[side][station]), y(clamp(ms, ...range))), order),
    legend,
  );
}

function partsProfile(opened: OpenedSurvey, series: readonly Series[], side: Side): Html {
  return profileChart(
    opened,
    side,
    `${SIDE_TITLES[side]} statics, by part`,
    rangeOf(series),
    (at, order) =>
      series.map(
        ({ name, values }) =>
          html`<path
            d="M${order.map((station) => at(station, values[side][station])).join('L')}"
            fill="none"
            stroke="${PART_COLOURS[name]}"
          />`,
      ),
    series.map(({ name }) => swatch(PART_COLOURS[name], name)),
  );
}

function profile(opened: OpenedSurvey, iteration: Iteration, series: Series, side: Side): Html {
  const trust = iteration.trust?.[side];
  const colour = SIDE_COLOURS[side];
  const draw = (pointAt: (station: number, ms: number) => string, order: number[]): Content => {
    const at = (station: number, deviations = 0): string =>
      pointAt(station, series.values[side][station] + deviations * 1000 * (trust?.uncertainty[station] || 0));
    const places = order.map((station) => at(station));
    const flagged = order.filter((station) => trust?.flags[station]).map((station) => at(station));
    const bars = order.map((station) => `M${at(station, -1)}L${at(station, 1)}`).join('');
    return html`<path d="M${places.join('L')}" fill="none" stroke="${colour}" opacity="0.35" />
      <path d="${bars}" stroke="${colour}" />${dots(places, colour, 4)}${dots(flagged, FLAGGED, 6)}`;
  };
  const legend = trust && [swatch(colour, 'with one standard deviation'), swatch(FLAGGED, 'flagged')];
  return profileChart(opened, side, `${SIDE_TITLES[side]} ${series.title}`, rangeOf([series]), draw, legend);
}

function histogram(series: Series, side: Side): Html {
  const range = rangeOf([series]);
  const step = (range[1] - range[0]) / HISTOGRAM_BARS;
  const counts = new Int32Array(HISTOGRAM_BARS);
  for (const value of series.values[side])
    counts[clamp(Math.floor((value - range[0]) / step), 0, HISTOGRAM_BARS - 1)]++;
  const draw = (x: Scale, y: Scale): Content => {
    const edge = (bar: number): number => x(range[0] + bar * step);
    const bars = Array.from(
      counts,
      (count, bar) => `M${point(edge(bar), y(0))}V${y(count)}H${edge(bar + 1) - 1}V${y(0)}Z`,
    );
    return html`<path d="${bars.join('')}" fill="${SIDE_COLOURS[side]}" />`;
  };
  const x = { title: 'Static (ms)', range } as const;
  const y = { title: 'Stations', range: [0, Math.max(4, 1.08 * extent(counts)[1])] } as const;
  return chart({ caption: `Histogram of ${side} ${series.title}`, width: 520, height: 220, x, y }, draw);
}

/** Profiles along a line or maps of a 3D survey, then histograms: of the residual, or without one of the total. */
export function staticsFigures(opened: OpenedSurvey, iteration: Iteration): Html {
  const all = seriesOf(iteration.corrections);
  const series = all.filter(
    ({ values }, k) => k === all.length - 1 || SIDES.some((side) => values[side].some((ms) => Math.abs(ms) > 1e-6)),
  );
  const main = series.find(({ name }) => name === 'residual') ?? series.at(-1)!;
  const pair = (figureOf: (side: Side) => Html): Html => html`<div class="pair">${SIDES.map(figureOf)}</div>`;
  const places = is3d(opened.survey)
    ? series.map((each) =>
        pair((side) =>
          staticsMap(opened, `${SIDE_TITLES[side]} ${each.title}`, side, each.values[side], rangeOf([each], 0.98)),
        ),
      )
    : [
        series.length > 1 && SIDES.map((side) => partsProfile(opened, series, side)),
        SIDES.map((side) => profile(opened, iteration, main, side)),
      ];
  return html`${places}${pair((side) => histogram(main, side))}`;
}
