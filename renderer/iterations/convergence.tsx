import { useMemo, useState, type ReactNode } from 'react';
import type uPlot from 'uplot';
import type { IterationSummary } from '../../core/project/iterations.ts';
import { formatMs, formatNumber } from '../controls/format.ts';
import { Placeholder } from '../controls/messages.tsx';
import { plotSize, type ChartSpec, type Range } from '../plots/chart-options.ts';
import { Chart } from '../plots/chart.tsx';
import { useProject } from '../state/project.ts';
import { usePalette } from '../state/theme.ts';

/** An iteration and those that it comes from, oldest first. */
function lineage(iterations: readonly IterationSummary[], id: number | null): IterationSummary[] {
  const iteration = iterations.find((each) => each.id === id);
  return iteration ? [...lineage(iterations, iteration.parent), iteration] : [];
}

/** Every kept stage of every solve that led to an iteration. */
export function Convergence({ iteration: { id } }: { iteration: IterationSummary }): ReactNode {
  const { iterations } = useProject().project;
  const palette = usePalette();
  const zoom = useState<Range>();
  const stages = useMemo(
    () =>
      lineage(iterations, id).flatMap((owner) =>
        owner.stages.filter(({ kept }) => kept).map((stage) => ({ ...stage, owner: owner.id })),
      ),
    [iterations, id],
  );
  const [change, fit] = useMemo((): ChartSpec[] => {
    const markSolves = (plot: uPlot): void =>
      stages.forEach(({ owner }, k) => {
        if (owner === stages[k - 1]?.owner || stages.every((stage) => stage.owner === owner)) return;
        const left = Math.round(plot.valToPos(k + 0.5, 'x'));
        Object.assign(plot.ctx, {
          fillStyle: palette.muted,
          font: palette.font,
          textAlign: 'left',
          textBaseline: 'top',
        });
        plot.ctx.fillText(`#${owner}`, left + 4, 2);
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
