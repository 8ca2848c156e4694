import { scaleLinear } from 'd3-scale';
import { useMemo, type ReactNode } from 'react';
import { clamp, extent } from '../../core/base/numbers.ts';
import { capitalise } from '../controls/format.ts';
import { rangeAround, tickText, type ChartSpec } from '../plots/chart-options.ts';
import { Chart } from '../plots/chart.tsx';
import { usePalette } from '../state/theme.ts';
import { SIDE_NAMES, type SideFigures } from './side-figures.ts';

/** Bins of a round width, centred on its multiples, so that zero has one of its own. */
function binsFor(sides: readonly SideFigures[]): { centres: number[]; width: number } {
  const [low, high] = rangeAround(
    sides.map(({ statics }) => statics),
    1,
  );
  const wanted = clamp(Math.sqrt(Math.max(...sides.map(({ ids }) => ids.length))), 16, 30);
  const [first, second] = scaleLinear([low, high], [0, 1]).ticks(wanted);
  const width = second - first;
  const [from, to] = [low, high].map((end) => Math.round(end / width));
  return { centres: Array.from({ length: to - from + 1 }, (_, bin) => (from + bin) * width), width };
}

export function Histogram({ sides }: { sides: readonly SideFigures[] }): ReactNode {
  const palette = usePalette();
  const spec = useMemo((): ChartSpec => {
    const { centres, width } = binsFor(sides);
    const series = sides.map(({ side, statics, polarity }) => {
      const values = new Float64Array(centres.length);
      statics.forEach((value, k) => polarity[k] !== 0 && values[Math.round((value - centres[0]) / width)]++);
      return { label: `${SIDE_NAMES[side]}s`, values, colour: palette[side], style: 'bars' as const };
    });
    const highest = Math.max(1, ...series.map(({ values }) => extent(values)[1]));
    return {
      x: centres,
      xLabel: sides[0].parts.length ? `${capitalise(sides[0].part)} static (ms)` : 'Static (ms)',
      series,
      yWhole: true,
      yRange: [0, 1.1 * highest],
    };
  }, [sides, palette]);
  const describe = (bin: number): string =>
    `${tickText(spec.x[bin])} ms: ${spec.series.map(({ label, values }) => `${values[bin]} ${label.toLowerCase()}`).join(', ')}`;
  return <Chart title="Histogram" spec={spec} describe={describe} />;
}
