import { useCallback, useMemo, type ReactNode } from 'react';
import type uPlot from 'uplot';
import { extent } from '../../core/base/numbers.ts';
import { formatNumber } from '../controls/format.ts';
import type { ChartSpec } from '../plots/chart-options.ts';
import { Chart } from '../plots/chart.tsx';
import { useProject } from '../state/project.ts';
import { usePalette } from '../state/theme.ts';
import { drawCursor } from '../statics/profile-drawing.ts';
import { scaled, SIDE_NAMES } from '../statics/side-figures.ts';
import { openPicks, useShownStation, type Model } from './near-surface-store.ts';
import { ValueMap } from './value-map.tsx';

/** How far the picks of each shot, or of each receiver, lie from the model. A click opens the gather. */
export function Misfit({ model }: { model: Model }): ReactNode {
  const { stations, is3d } = useProject();
  const palette = usePalette();
  const { side, index } = useShownStation();
  const { ids } = stations[side];
  const { figure, spec } = useMemo(() => {
    const values = scaled(model.stationMisfit[side], 1000);
    const spec: ChartSpec = {
      x: values.map((_, k) => k + 1),
      xNames: ids,
      xLabel: `${SIDE_NAMES[side]} station`,
      series: [
        {
          label: 'Misfit',
          values: Array.from(values, (ms) => (Number.isNaN(ms) ? null : ms)),
          colour: palette[side],
          style: 'bars',
        },
      ],
      yRange: [0, 1.1 * Math.max(0.1, extent(values)[1])],
    };
    return { spec, figure: { name: `${SIDE_NAMES[side]} misfit`, unit: 'ms', values: { [side]: values } } };
  }, [model, side, ids, palette]);
  const over = useCallback((plot: uPlot) => drawCursor(plot, index + 1, palette.selection), [index, palette]);
  if (is3d) return <ValueMap figure={figure} selected={{ side, index }} />;
  return (
    <Chart
      title={`${figure.name} (ms)`}
      spec={spec}
      over={over}
      describe={(at) => `${SIDE_NAMES[side]} ${ids[at]} · ${formatNumber(figure.values[side][at], 1)} ms`}
      onPick={(at) => openPicks({ side, index: at })}
    />
  );
}
