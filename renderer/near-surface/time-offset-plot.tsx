import { useMemo, type ReactNode } from 'react';
import type { CallOutput } from '../../core/workbench/protocol.ts';
import { formatNumber } from '../controls/format.ts';
import { rangeAround, type ChartSeries, type ChartSpec } from '../plots/chart-options.ts';
import { Chart } from '../plots/chart.tsx';
import { useProject } from '../state/project.ts';
import { usePalette } from '../state/theme.ts';
import { scaled } from '../statics/side-figures.ts';
import { useNearSurface } from './near-surface-store.ts';

/** Times less offset over a velocity in m/s; with none, as they are. */
export function reducedTimes(times: Float32Array, offsets: ArrayLike<number>, velocity = Infinity): Float32Array {
  return times.map((time, k) => time - Math.abs(offsets[k]) / velocity);
}

interface TimeOffsetProps {
  readonly cloud: CallOutput<'arrivalsByOffset'>;
  readonly velocity?: number;
}

export function TimeOffsetPlot({ cloud, velocity }: TimeOffsetProps): ReactNode {
  const { unit, perMetre } = useProject();
  const palette = usePalette();
  const withModel = useNearSurface((settings) => settings.withModel);
  const spec = useMemo((): ChartSpec => {
    const seriesOf = (
      label: string,
      times: Float32Array,
      colour: string,
    ): ChartSeries & { values: (number | null)[] } => ({
      label,
      colour,
      style: 'points',
      values: Array.from(reducedTimes(times, cloud.offsets, velocity), (time) =>
        Number.isNaN(time) ? null : 1000 * time,
      ),
    });
    const picked = seriesOf('Picked', cloud.times, palette.good);
    const hasModel = withModel && cloud.modelled.some(Number.isFinite);
    const times = picked.values.filter((time) => time !== null);
    return {
      x: scaled(cloud.offsets, perMetre),
      xLabel: `Offset (${unit})${cloud.thinned ? ', of a sample of the traces' : ''}`,
      series: hasModel ? [seriesOf('Modelled', cloud.modelled, palette.refraction), picked] : [picked],
      yRange: rangeAround([times], 1),
    };
  }, [cloud, velocity, withModel, unit, perMetre, palette]);
  return (
    <Chart
      title={velocity ? 'Time after LMO (ms)' : 'Time against offset (ms)'}
      spec={spec}
      describe={(index, height) => `${formatNumber(spec.x[index])} ${unit} · ${formatNumber(height, 1)} ms`}
    />
  );
}
