import { useMemo, type ComponentProps, type ReactNode } from 'react';
import { divergingScale, sequentialScale } from '../plots/colour-scale.ts';
import type { MapLayer } from '../plots/map-drawing.ts';
import { MapPlot } from '../plots/map-plot.tsx';
import { openStation } from '../state/navigation.ts';
import { useProject } from '../state/project.ts';
import { useWorkbench } from '../state/store.ts';
import { usePalette } from '../state/theme.ts';
import { isSuspect } from './flags.ts';
import { describeStation, SIDE_NAMES, type SideFigures } from './side-figures.ts';

export const MAP_FIGURES = ['statics', 'uncertainty', 'quality', 'fold', 'elevation'] as const;
export type MapFigure = (typeof MAP_FIGURES)[number];

interface StationMapProps extends Pick<ComponentProps<typeof MapPlot>, 'camera' | 'bounds'> {
  /** Memoised. */
  readonly sides: readonly SideFigures[];
  readonly figure: MapFigure;
  readonly title?: string;
}

/** Stations coloured by one of their figures: sources as diamonds, over receivers as squares. */
export function StationMap({ sides, figure, title, ...shared }: StationMapProps): ReactNode {
  const { unit } = useProject();
  const colour = usePalette((palette) => palette.muted);
  const station = useWorkbench((state) => state.station);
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
    }));
    const values = layers.flatMap((layer) => Array.from(layer.values ?? []));
    return { layers, scale: figure === 'statics' ? divergingScale(values) : sequentialScale(values) };
  }, [drawn, figure, colour]);
  const units = { statics: ' (ms)', uncertainty: ' (ms)', elevation: ` (${unit})`, quality: '', fold: '' };
  const subject = sides.length === 1 ? SIDE_NAMES[sides[0].side] : 'Map of';
  return (
    <MapPlot
      title={title ?? `${subject} ${figure}${units[figure]}`}
      unit={unit}
      layers={layers}
      scale={scale}
      selected={station && { layer: drawn.findIndex(({ side }) => side === station.side), index: station.index }}
      describe={({ layer, index }) => describeStation(drawn[layer], index)}
      onPick={({ layer, index }) => openStation({ side: drawn[layer].side, index })}
      {...shared}
    />
  );
}
