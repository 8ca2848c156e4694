import { useMemo, type ReactNode } from 'react';
import type uPlot from 'uplot';
import type { CallOutput } from '../../core/workbench/service/protocol.ts';
import { Button } from '../controls/buttons.tsx';
import { formatNumber } from '../controls/format.ts';
import { plotSize, rangeAround, type ChartSeries, type ChartSpec, type Range } from '../plots/chart-options.ts';
import { Chart } from '../plots/chart.tsx';
import { useProject } from '../state/project.ts';
import { usePalette } from '../state/theme.ts';
import { scaled } from '../statics/side-figures.ts';
import { LAYER_COLOURS } from './model-section.tsx';
import { usePairs } from './model-settings.ts';
import { useNearSurface } from './near-surface-store.ts';

const MOST_RANGES = 3;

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
  const [ranges, setRanges] = usePairs('refractorOffsets', '-');
  const shade = (plot: uPlot): void =>
    ranges.forEach((range, k) => {
      plot.ctx.fillStyle = `${LAYER_COLOURS[k + 1]}38`;
      for (const sign of [-1, 1]) {
        const [from, to] = range.map((metres) => plot.valToPos(sign * metres * perMetre, 'x'));
        plot.ctx.fillRect(from, 0, to - from, plotSize(plot).height);
      }
    });
  /** A new range takes the place of those that it overlaps. */
  const addRange = ([left, right]: Range): void => {
    const ends = [left, right].map((offset) => Math.abs(offset) / perMetre);
    const [from, to] = [left * right < 0 ? 0 : Math.min(...ends), Math.max(...ends)];
    const others = ranges.filter((range) => range[1] <= from || range[0] >= to);
    setRanges([...others.slice(0, MOST_RANGES - 1), [from, to]]);
  };
  return (
    <>
      <Chart
        over={shade}
        onSpan={addRange}
        title={velocity ? 'Time after LMO (ms)' : 'Time against offset (ms)'}
        spec={spec}
        describe={(index, height) => `${formatNumber(spec.x[index])} ${unit} · ${formatNumber(height, 1)} ms`}
      />
      <p className="range-hint muted">
        Drag with Shift to mark the offsets of a refractor.{' '}
        {ranges.length > 0 && (
          <Button className="link" onClick={() => setRanges([])}>
            Clear ranges
          </Button>
        )}
      </p>
    </>
  );
}
