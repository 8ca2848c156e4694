import { useCallback, useMemo, type ReactNode } from 'react';
import type uPlot from 'uplot';
import { extent } from '../../core/base/numbers.ts';

import type { CorrelationPanel } from '../../core/statics/solution.ts';
import { capitalise, formatNumber } from '../controls/format.ts';
import { fullRange, rangeAround, type ChartSeries, type ChartSpec, type Range } from '../plots/chart-options.ts';
import { Chart, type Zoom } from '../plots/chart.tsx';
import { openStation } from '../state/navigation.ts';
import { useProject } from '../state/project.ts';
import { markStations, useWorkbench } from '../state/store.ts';
import { usePalette } from '../state/theme.ts';
import { drawCorrelations, drawCursor, drawFlags, drawMarked, drawUncertainty } from './profile-drawing.ts';
import { describeStation, SIDE_NAMES, staticsTitle, type SideFigures } from './side-figures.ts';
import { figureName, type Figure } from './statics-settings.ts';

interface ProfileProps {
  readonly figures: SideFigures;
  /** Memoised. All that share its scales, itself among them. */
  readonly scaleWith: readonly SideFigures[];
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

/** Sources and receivers share the axis of distance, but each side has its own station numbers. */
function sharedRange({ positionLabel }: SideFigures, others: readonly SideFigures[]): Range {
  return extent(
    others.filter((other) => other.positionLabel === positionLabel).flatMap(({ position }) => fullRange(position)),
  );
}

/** A chart with a point for each station, which can be clicked and shows the selected one. */
function StationChart({
  title,
  plot,
  figures,
  scaleWith,
  zoom,
  labelled,
  flagged,
  describe,
}: StationChartProps): ReactNode {
  const palette = usePalette();
  const selected = useWorkbench(({ station }) => (station?.side === figures.side ? station.index : -1));
  const marked = useWorkbench((state) => state.marked?.[figures.side]);
  const spec = useMemo(
    () => ({
      ...plot,
      x: figures.position,
      xNames: figures.positionNames,
      xRange: sharedRange(figures, scaleWith),
      xLabel: labelled ? figures.positionLabel : undefined,
    }),
    [plot, figures, scaleWith, labelled],
  );
  const over = useCallback(
    (drawn: uPlot) => {
      drawMarked(drawn, figures.position, marked ?? [], palette.selection);
      if (flagged) drawFlags(drawn, figures, palette);
      drawCursor(drawn, figures.position[selected], palette.selection);
    },
    [figures, flagged, palette, selected, marked],
  );
  return (
    <Chart
      title={title}
      spec={spec}
      zoom={zoom}
      over={over}
      describe={describe ?? ((index) => describeStation(figures, index))}
      onPick={(index) => openStation({ side: figures.side, index })}
      onSpan={([from, to]) =>
        markStations({
          [figures.side]: [...figures.position.keys()].filter(
            (k) => figures.position[k] >= from && figures.position[k] <= to,
          ),
        })
      }
    />
  );
}

/** Past this many stations a joining line would only fill the plot. */
const MOST_JOINED = 1500;

interface StaticsProfileProps extends ProfileProps {
  /** Another iteration's statics, to be drawn behind. */
  readonly before?: SideFigures;
  readonly title?: string;
}

export function StaticsProfile({ before, title, ...shared }: StaticsProfileProps): ReactNode {
  const { figures, scaleWith } = shared;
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
    return {
      series,
      yRange: rangeAround(
        scaleWith.map(({ statics }) => statics),
        1,
      ),
      under: (drawn) => drawUncertainty(drawn, figures, colour),
    };
  }, [figures, before, scaleWith, palette]);
  const band = figures.uncertainty.some(Number.isFinite) ? ' ± 1σ' : '';
  return <StationChart title={title ?? `${staticsTitle(figures)}${band} (ms)`} plot={plot} flagged {...shared} />;
}

export function CorrelationProfile({ panel, ...shared }: ProfileProps & { panel: CorrelationPanel }): ReactNode {
  const { figures, scaleWith } = shared;
  const palette = usePalette();
  const plot = useMemo((): Omit<ChartSpec, 'x'> => {
    const halfWidth = 500 * panel.lagInterval * (panel.lags - 1);
    const [low, high] = rangeAround(
      scaleWith.map(({ statics }) => statics),
      (2 * halfWidth) / 3,
    );
    return {
      series: [{ label: 'Pick', values: figures.statics, colour: palette[figures.side], style: 'points' }],
      yRange: [low - halfWidth / 3, high + halfWidth / 3],
      under: (drawn) => drawCorrelations(drawn, figures, panel, palette),
    };
  }, [figures, scaleWith, panel, palette]);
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

/** Each part of the statics, and their total. */
export function PartsProfile(props: ProfileProps): ReactNode {
  const { figures, scaleWith } = props;
  const palette = usePalette();
  const plot = useMemo((): Omit<ChartSpec, 'x'> => {
    const colours = {
      datum: palette.good,
      refraction: palette.refraction,
      timing: palette.danger,
      field: palette.warning,
      residual: palette.accent,
    };
    const style = figures.ids.length <= MOST_JOINED ? 'curve' : 'points';
    return {
      series: [
        ...figures.parts.map(
          ({ name, values }) => ({ label: capitalise(name), values, colour: colours[name], style, width: 2 }) as const,
        ),
        { label: 'Total', values: figures.total, colour: palette.text, style, width: 1 },
      ],
      yRange: rangeAround(
        scaleWith.flatMap(({ total, parts }) => [total, ...parts.map(({ values }) => values)]),
        1,
      ),
    };
  }, [figures, scaleWith, palette]);
  const describe = (index: number): string =>
    `${figures.ids[index]}: ${plot.series.map(({ label, values }) => `${label.toLowerCase()} ${formatNumber(values[index]!, 1)}`).join(', ')}`;
  return <StationChart title={`${SIDE_NAMES[figures.side]} parts (ms)`} plot={plot} describe={describe} {...props} />;
}

export function FigureProfile({ figure, ...shared }: ProfileProps & { figure: Exclude<Figure, 'statics'> }): ReactNode {
  const { figures, scaleWith } = shared;
  const { unit } = useProject();
  const colour = usePalette((palette) => palette[figures.side]);
  const plot = useMemo((): Omit<ChartSpec, 'x'> => {
    const [low, high] = rangeAround(
      scaleWith.map((side) => side[figure]),
      figure === 'elevation' ? 1 : 0.1,
    );
    const values = Array.from(figures[figure], (value) => (Number.isFinite(value) ? value : null));
    return {
      series: [{ label: figure, values, colour, style: figure === 'elevation' ? 'curve' : 'area' }],
      yWhole: figure === 'fold',
      yRange: figure === 'elevation' ? [low, high] : [0, 1.05 * high],
    };
  }, [figures, scaleWith, figure, colour]);
  return <StationChart title={`${SIDE_NAMES[figures.side]} ${figureName(figure, unit)}`} plot={plot} {...shared} />;
}
