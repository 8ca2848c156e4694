import { useMemo, type ComponentProps, type ReactNode } from 'react';
import { sequentialScale, staticsScale } from '../plots/colour-scale.ts';
import type { MapLayer } from '../plots/map-drawing.ts';
import { MapPlot } from '../plots/map-plot.tsx';
import { openStation } from '../state/navigation.ts';
import { useProject } from '../state/project.ts';
import { markStations, useWorkbench } from '../state/store.ts';
import { usePalette } from '../state/theme.ts';
import { isSuspect } from './flags.ts';
import { describeStation, SIDE_NAMES, type SideFigures } from './side-figures.ts';
import { figureName, type Figure } from './statics-settings.ts';

interface StationMapProps extends Pick<ComponentProps<typeof MapPlot>, 'camera' | 'bounds'> {
  /** Memoised. */
  readonly sides: readonly SideFigures[];
  /** Memoised. All that share its colours; by default its own sides. */
  readonly scaleWith?: readonly SideFigures[];
  readonly figure: Figure;
  readonly title?: string;
}

/** Stations coloured by one of their figures: sources as diamonds, over receivers as squares. */
export function StationMap({ sides, scaleWith = sides, figure, title, ...shared }: StationMapProps): ReactNode {
  const { unit } = useProject();
  const colour = usePalette((palette) => palette.muted);
  const station = useWorkbench((state) => state.station);
  const marked = useWorkbench((state) => state.marked);
  const drawn = useMemo(() => sides.toReversed(), [sides]);
  const { layers, scale } = useMemo(() => {
    const layers = drawn.map(({ side, x, y, flags, polarity, [figure]: values }): MapLayer => ({
      label: SIDE_NAMES[side],
      shape: side === 'source' ? 'diamond' : 'square',
      values: values.map((value, k) => (polarity[k] === 0 ? NaN : value)),
      x,
      y,
      colour,
      ringed: [...flags.keys()].filter((k) => isSuspect(flags[k])),
      marked: marked?.[side],
    }));
    const values = scaleWith.flatMap((side) => Array.from(side[figure]).filter((_, k) => side.polarity[k] !== 0));
    return { layers, scale: figure === 'statics' ? staticsScale(values) : sequentialScale(values) };
  }, [drawn, scaleWith, figure, colour, marked]);
  const part = figure === 'statics' && sides[0].parts.length > 0 ? `${sides[0].part} ` : '';
  const subject = sides.length === 1 ? SIDE_NAMES[sides[0].side] : 'Map of';
  return (
    <MapPlot
      title={title ?? `${subject} ${part}${figureName(figure, unit)}`}
      axes={unit}
      layers={layers}
      scale={scale}
      selected={station && { layer: drawn.findIndex(({ side }) => side === station.side), index: station.index }}
      describe={({ layer, index }) => describeStation(drawn[layer], index)}
      onPick={({ layer, index }) => openStation({ side: drawn[layer].side, index })}
      onLasso={(points) => markStations(Object.fromEntries(drawn.map(({ side }, layer) => [side, points[layer]])))}
      {...shared}
    />
  );
}
