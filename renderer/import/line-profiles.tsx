import { useMemo, type ReactNode } from 'react';
import uPlot from 'uplot';
import { extent } from '../../core/base/numbers.ts';
import { rangeAround, type ChartSpec } from '../plots/chart-options.ts';
import { Chart } from '../plots/chart.tsx';
import { binName } from '../seismic/bin-grid.tsx';
import { useCall } from '../service/use-call.ts';
import { unitsPerMetre, useProject, type OpenProject } from '../state/project.ts';
import { usePalette } from '../state/theme.ts';
import { BOTH_SIDES, scaled, SIDE_NAMES } from '../statics/side-figures.ts';

/** The surface along a 2D line, and under it any stations that are buried. */
export function ElevationProfile({ stations, unit }: Pick<OpenProject, 'stations' | 'unit'>): ReactNode {
  const palette = usePalette();
  const spec = useMemo((): ChartSpec => {
    const curves = BOTH_SIDES.flatMap((side) => {
      const { along, z, depth } = stations[side];
      const style = side === 'source' ? ('points' as const) : ('curve' as const);
      const surface = {
        along,
        style,
        colour: palette[side],
        label: `Surface at ${side}s`,
        heights: z.map((metres, k) => metres + depth[k]),
      };
      return depth.some(Boolean)
        ? [surface, { along, style, colour: palette.muted, label: `Buried ${side}s`, heights: z }]
        : [{ ...surface, label: `${SIDE_NAMES[side]}s` }];
    });
    const tables = curves.map(({ along, heights }) =>
      [along, heights].map((values) => scaled(values, unitsPerMetre(unit))),
    );
    const [x, ...heights] = uPlot.join(tables);
    const series = curves.map(({ label, colour, style }, k) => ({
      label,
      colour,
      values: Array.from(heights[k], (height) => height ?? null),
      style,
    }));
    return {
      x,
      xLabel: `Distance along the line (${unit})`,
      series,
      spansGaps: true,
      yRange: rangeAround(
        tables.map(([, z]) => z),
        1,
      ),
    };
  }, [stations, unit, palette]);
  return <Chart title={`Elevation (${unit})`} spec={spec} />;
}

export function FoldProfile(): ReactNode {
  const { unit, perMetre } = useProject();
  const colour = usePalette((palette) => palette.accent);
  const { data: bins } = useCall('binFold', {});
  const spec = useMemo(
    (): ChartSpec | undefined =>
      bins && {
        x: Float64Array.from(bins.fold, (_, bin) => bin * bins.columnSpacing * perMetre),
        xLabel: `Distance along the line (${unit})`,
        series: [{ label: 'Fold', values: bins.fold, colour, style: 'area' }],
        yWhole: true,
        yRange: [0, 1.1 * extent(bins.fold)[1]],
      },
    [bins, perMetre, colour, unit],
  );
  return (
    spec && (
      <Chart title="CMP fold" spec={spec} describe={(bin) => `CMP ${binName(bins!, bin)} · fold ${bins!.fold[bin]}`} />
    )
  );
}
