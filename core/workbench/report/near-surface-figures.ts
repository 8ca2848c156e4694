// The near-surface model, and how well it fits the picks.
import { scaleQuantize } from 'd3-scale';
import { interpolateViridis } from 'd3-scale-chromatic';
import { indexRange } from '../../base/arrays.ts';
import { extent } from '../../base/numbers.ts';
import { createRandom } from '../../base/random.ts';
import { describeModel } from '../../near-surface/findings.ts';
import { checksumOf, type FirstBreaks } from '../../near-surface/first-breaks/first-breaks.ts';
import { gridOf } from '../../near-surface/model-files.ts';
import type { NearSurface } from '../../near-surface/model.ts';
import type { OpenedSurvey } from '../../survey/opened-survey.ts';
import { is3d } from '../../survey/survey.ts';
import { chart, dots, point, swatch } from './chart.ts';
import { html, type Content, type Html } from './html.ts';
import { inUnit } from './maps.ts';

const PALETTE = Array.from({ length: 24 }, (_, k) => interpolateViridis(0.1 + (0.9 * k) / 23));
const COLOURS = { picked: '#1f66b3', modelled: '#c8551b' };
const MOST = { columns: 300, picks: 4000 };

/** Along the line, or through the middle of a 3D survey. */
function sectionOf(opened: OpenedSurvey, model: NearSurface): Html {
  const { columns, depths, coverage, ...grid } = gridOf(opened.survey, model);
  const [first, step] = [columns * ((grid.along.length / columns) >> 1), Math.ceil(columns / MOST.columns)];
  const [along, surface, down] = [grid.along, grid.surface, depths].map((metres) => inUnit(opened, metres));
  const nodes = Array.from(indexRange(0, Math.ceil(columns / step)), (k) => first + k * step);
  const cells = nodes
    .slice(1)
    .flatMap((next, k) =>
      down.slice(1).map((_, level) => ({ node: nodes[k], next, level, at: nodes[k] * down.length + level })),
    );
  const velocity = inUnit(
    opened,
    Float64Array.from(cells, ({ at }) => grid.velocity[at]),
  );
  const range = extent(velocity).map(Math.round);
  const colourOf = scaleQuantize(range, PALETTE);
  const [low, high] = extent(nodes.map((node) => surface[node]));
  const frame = {
    caption: `Velocity${is3d(opened.survey) ? ' under the middle row' : ''}${coverage ? ', faded where no ray passes' : ''}`,
    width: 1040,
    height: 300,
    x: { title: `Distance along the line (${opened.unit})`, range: [along[first], along[nodes.at(-1)!]] },
    y: { title: `Elevation (${opened.unit})`, range: [low - down.at(-1)!, high] },
  } as const;
  const looks = Map.groupBy(cells, ({ at }, k) => `${colourOf(velocity[k])}${coverage?.[at] === 0 ? '40' : ''}`);
  const ramp = `background:linear-gradient(to right,${PALETTE.join()})`;
  return chart(
    frame,
    (x, y) =>
      [...looks].map(([fill, some]) => {
        const corner = (node: number, level: number): string => point(x(along[node]), y(surface[node] - down[level]));
        const path = some.map(
          ({ node, next, level }) =>
            `M${corner(node, level)}L${corner(next, level)} ${corner(next, level + 1)} ${corner(node, level + 1)}Z`,
        );
        return html`<path d="${path.join('')}" fill="${fill}" shape-rendering="crispEdges" />`;
      }),
    html`<span class="key">${range[0]} <i class="ramp" style="${ramp}"></i>${range[1]} ${opened.unit}/s</span>`,
  );
}

function pickFigures(opened: OpenedSurvey, { modelled }: NearSurface, { times, period }: FirstBreaks): Html {
  const { live, offset } = opened.survey;
  const random = createRandom(1);
  const traces = Array.from(
    live.filter((trace) => random.uniform() < MOST.picks / live.length && Number.isFinite(times[trace])),
  );
  const offsets = inUnit(
    opened,
    Float64Array.from(traces, (trace) => offset[trace]),
  );
  const [picked, fitted] = [times, modelled].map((seconds) => traces.map((trace) => 1000 * seconds[trace]));
  const plot = (
    caption: string,
    range: readonly [number, number],
    series: Partial<Record<keyof typeof COLOURS, number[]>>,
  ): Html => {
    const named = Object.entries(series) as [keyof typeof COLOURS, number[]][];
    const axes = {
      x: { title: `Offset (${opened.unit})`, range: [0, extent(offsets)[1]] },
      y: { title: 'ms', range },
    } as const;
    return chart(
      { caption, width: 520, height: 320, ...axes },
      (x, y) =>
        named.map(([name, ms]) =>
          dots(
            ms.map((value, k) => point(x(offsets[k]), y.clamp(true)(value))),
            COLOURS[name],
            2,
          ),
        ),
      named.length > 1 && named.map(([name]) => swatch(COLOURS[name], name)),
    );
  };
  return html`<div class="pair">
    ${plot('First breaks', [0, extent(picked)[1]], { picked, modelled: fitted })}
    ${plot('Picked less modelled', [-500 * period, 500 * period], { picked: picked.map((ms, k) => ms - fitted[k]) })}
  </div>`;
}

export function nearSurfaceFigures(opened: OpenedSurvey, model?: NearSurface, picks?: FirstBreaks): Content {
  if (!model) return undefined;
  return [
    html`<p>${describeModel(opened, model)}</p>`,
    sectionOf(opened, model),
    picks && checksumOf(picks) === model.picksChecksum
      ? pickFigures(opened, model, picks)
      : html`<p>The picks have changed since this fit, so they are not shown.</p>`,
  ];
}
