import { useMemo, useState, type ReactNode } from 'react';
import type uPlot from 'uplot';
import { formatMs, formatNumber } from '../controls/format.ts';
import { Placeholder } from '../controls/messages.tsx';
import { plotSize, type ChartSpec, type Range } from '../plots/chart-options.ts';
import { Chart } from '../plots/chart.tsx';
import { usePalette } from '../state/theme.ts';
import type { OwnedStage } from './lineage.ts';

export function Convergence({ stages: tried }: { stages: readonly OwnedStage[] }): ReactNode {
  const palette = usePalette();
  const zoom = useState<Range>();
  const stages = useMemo(() => tried.filter(({ kept }) => kept), [tried]);
  const [change, fit] = useMemo((): ChartSpec[] => {
    const markSolves = (plot: uPlot): void =>
      stages.forEach(({ owner }, k) => {
        if (owner === stages[k - 1]?.owner || stages.every((stage) => stage.owner === owner)) return;
        const left = Math.round(plot.valToPos(k + 0.5, 'x'));
        Object.assign(plot.ctx, {
          fillStyle: palette.muted,
          font: palette.font,
          textAlign: 'left',
          textBaseline: 'bottom',
        });
        plot.ctx.fillText(`Iteration ${owner}`, left + 4, plotSize(plot).height - 2);
        if (k > 0) plot.ctx.fillRect(left, 0, 1, plotSize(plot).height);
      });
    const shared = { x: stages.map((_, k) => k + 1), xLabel: 'Stage', xWhole: true, under: markSolves };
    const changes = stages.map((stage) => 1000 * stage.change);
    return [
      {
        ...shared,
        series: [{ label: 'Change', values: changes, colour: palette.accent, style: 'line' }],
        yRange: [0, 1.1 * Math.max(0.1, ...changes)],
      },
      {
        ...shared,
        yRange: [0, 1.05],
        series: [
          {
            label: 'Correlation',
            values: stages.map((stage) => stage.correlation),
            colour: palette.accent,
            style: 'line',
          },
          {
            label: 'Agreement of halves',
            values: stages.map((stage) => Math.max(0, stage.agreement)),
            colour: palette.good,
            style: 'line',
          },
        ],
      },
    ];
  }, [stages, palette]);
  if (stages.length === 0)
    return <Placeholder message="Convergence is plotted here once a solve has led to this iteration." />;
  return (
    <div className="plot-grid grow">
      <Chart
        title="Convergence: rms change (ms)"
        spec={change}
        zoom={zoom}
        describe={(k) => `${stages[k].name}: ${formatMs(stages[k].change)} ms`}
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
