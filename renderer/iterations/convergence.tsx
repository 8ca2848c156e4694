import { useMemo, useState, type ReactNode } from 'react';
import type uPlot from 'uplot';
import { formatMs, formatNumber } from '../controls/format.ts';
import { Placeholder } from '../controls/messages.tsx';
import { plotSize, type ChartSeries, type ChartSpec, type Range } from '../plots/chart-options.ts';
import { Chart } from '../plots/chart.tsx';
import { usePalette, type Palette } from '../state/theme.ts';
import type { OwnedStage } from './lineage.ts';
import { stageTitle } from './stage-words.ts';

/** In pixels: a run of stages narrower than this has no room for its name. */
const NAME_HEIGHT = 11;

/** Shades every other run of stages, and writes each run's name up its left edge. */
function drawRuns(plot: uPlot, stages: readonly OwnedStage[], palette: Palette, named: boolean): void {
  const { ctx: context } = plot;
  const { height } = plotSize(plot);
  const leaders = stages.filter(({ leads }) => leads);
  const edges = [...leaders.map(({ number }) => number), stages.length + 1].map((at) => plot.valToPos(at - 0.5, 'x'));
  Object.assign(context, { font: palette.font, textAlign: 'right', textBaseline: 'top' });
  leaders.forEach(({ name, owner }, k) => {
    const [left, width] = [edges[k], edges[k + 1] - edges[k]];
    context.fillStyle = `${palette.muted}18`;
    if (k % 2 === 1) context.fillRect(left, 0, width, height);
    context.fillStyle = palette.muted;
    if (k > 0 && owner !== leaders[k - 1].owner) context.fillRect(Math.round(left), 0, 1, height);
    if (!named || width < NAME_HEIGHT) return;
    context.save();
    context.translate(left + Math.min(4, (width - NAME_HEIGHT) / 2), 3);
    context.rotate(-Math.PI / 2);
    context.fillText(stageTitle(name), 0, 0);
    context.restore();
  });
}

function specsOf(stages: readonly OwnedStage[], palette: Palette): [ChartSpec, ChartSpec] {
  const series = (
    label: string,
    colour: string,
    style: ChartSeries['style'],
    valueOf: (stage: OwnedStage) => number,
    ofKept = true,
  ): ChartSeries => ({
    label,
    colour,
    style,
    values: stages.map((stage) => (stage.kept === ofKept ? valueOf(stage) : null)),
  });
  const change = (stage: OwnedStage): number => 1000 * stage.change;
  const left = stages.some(({ kept }) => !kept) ? [series('Not kept', palette.muted, 'points', change, false)] : [];
  const shared = { x: stages.map(({ number }) => number), xLabel: 'Stage', xWhole: true, spansGaps: true };
  return [
    {
      ...shared,
      series: [series('Kept', palette.accent, 'bars', change), ...left],
      // Room for the names above the bars.
      yRange: [0, 1.45 * Math.max(0.1, ...stages.map(change))],
      under: (plot) => drawRuns(plot, stages, palette, true),
    },
    {
      ...shared,
      series: [
        series('Correlation', palette.accent, 'line', (stage) => stage.correlation),
        series('Agreement of halves', palette.good, 'line', (stage) => Math.max(0, stage.agreement)),
      ],
      yRange: [0, 1.05],
      under: (plot) => drawRuns(plot, stages, palette, false),
    },
  ];
}

export function Convergence({ stages }: { stages: readonly OwnedStage[] }): ReactNode {
  const palette = usePalette();
  const zoom = useState<Range>();
  const [change, fit] = useMemo(() => specsOf(stages, palette), [stages, palette]);
  if (stages.length === 0)
    return <Placeholder message="Convergence is plotted here once a solve has led to this iteration." />;
  return (
    <div className="plot-grid grow">
      <Chart
        title="Convergence: rms change (ms)"
        spec={change}
        zoom={zoom}
        describe={(k) => `${stageTitle(stages[k].name)}: ${formatMs(stages[k].change)} ms`}
      />
      <Chart
        title="Fit"
        spec={fit}
        zoom={zoom}
        describe={(k) =>
          `correlation ${formatNumber(stages[k].correlation, 3)}, agreement ${formatNumber(stages[k].agreement, 2)}`
        }
      />
    </div>
  );
}
