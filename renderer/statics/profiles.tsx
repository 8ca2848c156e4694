import { useCallback, useMemo, type ReactNode } from 'react';
import type uPlot from 'uplot';
import { extent } from '../../core/base/numbers.ts';
import type { CorrelationPanel } from '../../core/statics/solution.ts';
import { formatNumber } from '../controls/format.ts';
import type { ChartSeries, ChartSpec } from '../plots/chart-options.ts';
import { Chart, type Zoom } from '../plots/chart.tsx';
import { openStation } from '../state/navigation.ts';
import { useWorkbench } from '../state/store.ts';
import { usePalette } from '../state/theme.ts';
import { drawCorrelations, drawCursor, drawFlags, drawUncertainty } from './profile-drawing.ts';
import { describeStation, SIDE_NAMES, type SideFigures } from './side-figures.ts';

interface ProfileProps {
  readonly figures: SideFigures;
  readonly zoom: Zoom;
  /** Whether it carries the horizontal axis, as the lowest of a column of profiles does. */
  readonly labelled?: boolean;
}

interface StationChartProps extends ProfileProps {
  readonly title: string;
  /** Memoised. */
  readonly plot: Omit<ChartSpec, 'x'>;
  readonly flagged?: boolean;
  readonly describe?: (index: number, height: number) => string;
}

/** A chart with a point for each station, which can be clicked and shows the selected one. */
function StationChart({ title, plot, figures, zoom, labelled, flagged, describe }: StationChartProps): ReactNode {
  const palette = usePalette();
  const selected = useWorkbench(({ station }) => (station?.side === figures.side ? station.index : -1));
  const spec = useMemo(
    () => ({ ...plot, x: figures.position, xLabel: labelled ? figures.positionLabel : undefined }),
    [plot, figures, labelled],
  );
  const over = useCallback(
    (drawn: uPlot) => {
      if (flagged) drawFlags(drawn, figures, palette);
      drawCursor(drawn, figures.position[selected], palette.selection);
    },
    [figures, flagged, palette, selected],
  );
  return (
    <Chart
      title={title}
      spec={spec}
      zoom={zoom}
      over={over}
      describe={describe ?? ((index) => describeStation(figures, index))}
      onPick={(index) => openStation({ side: figures.side, index })}
    />
  );
}

/** Past this many stations a joining line would only fill the plot. */
const MOST_JOINED = 1500;

function staticsReach(...profiles: (Float64Array | undefined)[]): number {
  return Math.max(1, ...profiles.flatMap((statics) => (statics?.length ? extent(statics) : [])).map(Math.abs));
}

interface StaticsProfileProps extends ProfileProps {
  /** Another iteration's statics, to be drawn behind. */
  readonly before?: SideFigures;
  readonly title?: string;
}

export function StaticsProfile({ before, title, ...shared }: StaticsProfileProps): ReactNode {
  const { figures } = shared;
  const palette = usePalette();
  const plot = useMemo((): Omit<ChartSpec, 'x'> => {
    const colour = palette[figures.side];
    const joined = figures.ids.length <= MOST_JOINED;
    const series: ChartSeries[] = [
      { label: 'After', values: figures.statics, colour, style: joined ? 'line' : 'points' },
    ];
    if (before)
      series.unshift({
        label: 'Before',
        values: before.statics,
        colour: palette.muted,
        style: joined ? 'dashed' : 'points',
      });
    const reach = 1.15 * staticsReach(figures.statics, before?.statics);
    return { series, yRange: [-reach, reach], under: (drawn) => drawUncertainty(drawn, figures, colour) };
  }, [figures, before, palette]);
  const band = figures.uncertainty.some(Number.isFinite) ? ' ± 1σ' : '';
  return (
    <StationChart title={title ?? `${SIDE_NAMES[figures.side]} statics${band} (ms)`} plot={plot} flagged {...shared} />
  );
}

export function CorrelationProfile({ panel, ...shared }: ProfileProps & { panel: CorrelationPanel }): ReactNode {
  const { figures } = shared;
  const palette = usePalette();
  const plot = useMemo((): Omit<ChartSpec, 'x'> => {
    const halfWidth = 500 * panel.lagInterval * (panel.lags - 1);
    const reach = Math.max(halfWidth, staticsReach(figures.statics) + halfWidth / 3);
    return {
      series: [{ label: 'Pick', values: figures.statics, colour: palette[figures.side], style: 'points' }],
      yRange: [-reach, reach],
      under: (drawn) => drawCorrelations(drawn, figures, panel, palette),
    };
  }, [figures, panel, palette]);
  // The static under the cursor is what to type in to mend a cycle skip.
  const describe = (index: number, height: number): string =>
    `${formatNumber(height, 1)} ms here · ${describeStation(figures, index)}`;
  return (
    <StationChart
      title={`${SIDE_NAMES[figures.side]} correlations and picks (ms)`}
      plot={plot}
      describe={describe}
      {...shared}
    />
  );
}

export function FoldProfile(props: ProfileProps): ReactNode {
  const { fold, side } = props.figures;
  const colour = usePalette((palette) => palette[side]);
  const plot = useMemo(
    (): Omit<ChartSpec, 'x'> => ({
      series: [{ label: 'Fold', values: fold, colour, style: 'area' }],
      yWhole: true,
      yRange: [0, 1.15 * Math.max(1, extent(fold)[1])],
    }),
    [fold, colour],
  );
  return <StationChart title={`${SIDE_NAMES[side]} fold`} plot={plot} {...props} />;
}
