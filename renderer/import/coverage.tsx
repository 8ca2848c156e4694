import { useMemo, type ComponentProps, type ReactNode } from 'react';
import type { CellGrid, Coverage, Tally } from '../../core/views/coverage.ts';
import type { Cells } from '../../core/views/volume-layout.ts';
import { extent } from '../../core/base/numbers.ts';
import { formatCount, formatNumber } from '../controls/format.ts';
import type { ChartSpec } from '../plots/chart-options.ts';
import { Chart } from '../plots/chart.tsx';
import { sequentialScale } from '../plots/colour-scale.ts';
import { MapPlot } from '../plots/map-plot.tsx';
import { openStation } from '../state/navigation.ts';
import { useProject } from '../state/project.ts';
import { usePalette } from '../state/theme.ts';
import { BinMap } from '../statics/bin-map.tsx';
import { scaled } from '../statics/side-figures.ts';

const centreOf = ({ first, step }: Cells, cell: number): number => first + cell * step;

interface GridPlotProps extends Pick<ComponentProps<typeof MapPlot>, 'title' | 'axes' | 'stretched'> {
  readonly grid: CellGrid;
  /** What its x, y and values are multiplied by to be shown. */
  readonly factors: readonly [number, number, number];
  /** Both take what is shown. */
  readonly describe: (x: number, y: number, value: number) => string;
  readonly onPick?: (x: number, y: number) => void;
}

function GridPlot({ grid, factors: [ofX, ofY, ofValue], describe, onPick, ...plot }: GridPlotProps): ReactNode {
  const drawn = useMemo(() => {
    const columns = grid.x.count;
    const values = scaled(grid.values, ofValue);
    const x = values.map((_, cell) => ofX * centreOf(grid.x, cell % columns));
    const y = values.map((_, cell) => ofY * centreOf(grid.y, Math.floor(cell / columns)));
    const ends = (cells: Cells, factor: number): [number, number] => [
      factor * centreOf(cells, -0.5),
      factor * centreOf(cells, cells.count - 0.5),
    ];
    return {
      layers: [{ label: '', colour: '', shape: { columns }, x, y, values }],
      scale: sequentialScale(values),
      bounds: { x: ends(grid.x, ofX), y: ends(grid.y, ofY) },
    };
  }, [grid, ofX, ofY, ofValue]);
  const [{ x, y, values }] = drawn.layers;
  return (
    <MapPlot
      {...plot}
      {...drawn}
      describe={({ index }) => describe(x[index], y[index], values[index])}
      onPick={({ index }) => onPick?.(x[index], y[index])}
    />
  );
}

/** Which receivers recorded which shot. A gap, a stray dot or a break in the colours is a fault of geometry. */
export function StackingChart({ coverage }: { coverage: Coverage }): ReactNode {
  const { stations, unit, perMetre } = useProject();
  const indexAt = (side: 'source' | 'receiver', place: number): number =>
    Math.min(stations[side].count, Math.round(place)) - 1;
  return (
    <GridPlot
      title={`Stacking chart, coloured by offset (${unit})`}
      axes={['Receivers, in order of place', 'Sources, in order of place']}
      stretched
      grid={coverage.stackingChart}
      factors={[1, 1, perMetre]}
      describe={(x, y, offset) =>
        `S ${stations.source.ids[indexAt('source', y)]} · R ${stations.receiver.ids[indexAt('receiver', x)]} · ${Number.isNaN(offset) ? 'no trace' : `${formatNumber(offset)} ${unit}`}`
      }
      onPick={(_, y) => openStation({ side: 'source', index: indexAt('source', y) })}
    />
  );
}

function TallyChart({
  title,
  tally: { cells, counts },
  unit,
  factor,
}: {
  title: string;
  tally: Tally;
  unit: string;
  factor: number;
}): ReactNode {
  const colour = usePalette((palette) => palette.accent);
  const spec = useMemo(
    (): ChartSpec => ({
      x: counts.map((_, cell) => factor * centreOf(cells, cell)),
      xLabel: `${title} (${unit})`,
      series: [{ label: 'Traces', values: counts, colour, style: 'bars' }],
      yWhole: true,
      yRange: [0, 1.1 * Math.max(1, extent(counts)[1])],
    }),
    [title, cells, counts, unit, factor, colour],
  );
  return (
    <Chart
      title={`Traces by ${title.toLowerCase()}`}
      spec={spec}
      describe={(cell) => `${formatNumber(spec.x[cell])} ${unit}: ${formatCount(counts[cell], 'trace')}`}
    />
  );
}

export function OffsetCoverage({ coverage }: { coverage: Coverage }): ReactNode {
  const { is3d, unit, perMetre } = useProject();
  const traces = (count: number): string => formatCount(count || 0, 'trace');
  const tallies = (
    <>
      <TallyChart title="Offset" tally={coverage.offsets} unit={unit} factor={perMetre} />
      <TallyChart title="Azimuth" tally={coverage.azimuths} unit="degrees" factor={1} />
    </>
  );
  if (!is3d) {
    return (
      <div className="plot-grid grow">
        <div className="wide column">
          <GridPlot
            title="Traces by midpoint and offset"
            axes={[`Distance along the line (${unit})`, `Offset (${unit})`]}
            stretched
            grid={coverage.spread}
            factors={[perMetre, perMetre, 1]}
            describe={(midpoint, offset, count) =>
              `at ${formatNumber(midpoint)} ${unit} · offset  ${formatNumber(offset)} ${unit} · ${traces(count)}`
            }
          />
        </div>
        {tallies}
      </div>
    );
  }
  return (
    <div className="plot-grid coverage-3d grow">
      <BinMap />
      <BinMap title={`Nearest offset (${unit})`} lengths={coverage.nearest} />
      <BinMap title={`Farthest offset (${unit})`} lengths={coverage.farthest} />
      <GridPlot
        title="Traces by offset and azimuth"
        axes={[`East of the source (${unit})`, `North of it (${unit})`]}
        grid={coverage.spread}
        factors={[perMetre, perMetre, 1]}
        describe={(east, north, count) =>
          `${formatNumber(Math.hypot(east, north))} ${unit}, ${formatNumber(((Math.atan2(east, north) * 180) / Math.PI + 360) % 360)}° · ${traces(count)}`
        }
      />
      {tallies}
    </div>
  );
}
