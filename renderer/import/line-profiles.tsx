import { useMemo, type ReactNode } from 'react';
import uPlot from 'uplot';
import { extent } from '../../core/base/numbers.ts';
import type { ChartSpec } from '../plots/chart-options.ts';
import { Chart } from '../plots/chart.tsx';
import { useCall } from '../service/use-call.ts';
import { useProject } from '../state/project.ts';
import { usePalette } from '../state/theme.ts';
import { BOTH_SIDES, scaled, SIDE_NAMES } from '../statics/side-figures.ts';

/** Elevation and CMP fold along a 2D line. */
export function LineProfiles(): ReactNode {
  const { stations, unit, perMetre } = useProject();
  const palette = usePalette();
  const { data: bins } = useCall('binFold', {});
  const xLabel = `Distance along the line (${unit})`;
  const elevation = useMemo((): ChartSpec => {
    const tables = BOTH_SIDES.map((side) =>
      [stations[side].along, stations[side].z].map((values) => scaled(values, perMetre)),
    );
    const [x, ...heights] = uPlot.join(tables);
    const series = BOTH_SIDES.map((side, k) => ({
      label: `${SIDE_NAMES[side]}s`,
      values: Array.from(heights[k], (height) => height ?? null),
      colour: palette[side],
      style: 'points' as const,
    }));
    const [low, high] = extent(tables.flatMap(([, z]) => extent(z)));
    const spare = Math.max(1, 0.1 * (high - low));
    return { x, xLabel, series, yRange: [low - spare, high + spare] };
  }, [stations, perMetre, palette, xLabel]);
  const fold = useMemo(
    (): ChartSpec | undefined =>
      bins && {
        x: Float64Array.from(bins.fold, (_, bin) => bin * bins.columnSpacing * perMetre),
        xLabel,
        series: [{ label: 'Fold', values: bins.fold, colour: palette.accent, style: 'area' }],
        yWhole: true,
        yRange: [0, 1.1 * extent(bins.fold)[1]],
      },
    [bins, perMetre, palette, xLabel],
  );
  return (
    <div className="plot-grid grow">
      <Chart title={`Elevation (${unit})`} spec={elevation} />
      {fold && <Chart title="CMP fold" spec={fold} describe={(bin) => `CMP ${bin + 1} · fold ${bins?.fold[bin]}`} />}
    </div>
  );
}
