import { useMemo, useState, type ComponentProps, type ReactNode } from 'react';
import type { BySide, Side } from '../../core/survey/survey.ts';
import { formatNumber } from '../controls/format.ts';
import { sequentialScale, type ColourScale } from '../plots/colour-scale.ts';
import type { MapLayer } from '../plots/map-drawing.ts';
import type { MapCamera } from '../plots/map-frame.ts';
import { MapPlot } from '../plots/map-plot.tsx';
import { useProject } from '../state/project.ts';
import type { StationChoice } from '../state/store.ts';
import { usePalette } from '../state/theme.ts';
import { scaled, SIDE_NAMES } from '../statics/side-figures.ts';
import { openPicks } from './near-surface-store.ts';

/** A value at each station, in the unit that is shown. */
export interface StationValues {
  readonly name: string;
  readonly unit: string;
  readonly values: Partial<BySide<Float64Array>>;
  readonly scaleOf?: (values: ArrayLike<number>) => ColourScale;
}

interface ValueMapProps extends Pick<ComponentProps<typeof MapPlot>, 'camera'> {
  /** Memoised. */
  readonly figure: StationValues;
  readonly selected?: StationChoice;
}

/** A click on a station turns to its picks. */
export function ValueMap({ figure, selected, camera }: ValueMapProps): ReactNode {
  const { stations, unit, perMetre } = useProject();
  const colour = usePalette((palette) => palette.muted);
  const { layers, scale } = useMemo(() => {
    const { values, scaleOf = sequentialScale } = figure;
    const sides = (['receiver', 'source'] as const).filter((side) => values[side]);
    const layers = sides.map((side): MapLayer & { side: Side } => ({
      side,
      label: SIDE_NAMES[side],
      shape: side === 'source' ? 'diamond' : 'square',
      x: scaled(stations[side].x, perMetre),
      y: scaled(stations[side].y, perMetre),
      values: values[side],
      colour,
    }));
    return { layers, scale: scaleOf(sides.flatMap((side) => Array.from(values[side]!))) };
  }, [figure, stations, perMetre, colour]);
  return (
    <MapPlot
      {...{ layers, scale, camera }}
      title={`${figure.name} (${figure.unit})`}
      axes={unit}
      selected={selected && { layer: layers.findIndex(({ side }) => side === selected.side), index: selected.index }}
      describe={({ layer, index }) => {
        const { label, side, values } = layers[layer];
        return `${label} ${stations[side].ids[index]} · ${formatNumber(values![index], 1)} ${figure.unit}`;
      }}
      onPick={({ layer, index }) => openPicks({ side: layers[layer].side, index })}
    />
  );
}

/** Maps that move together. */
export function ValueMaps({ figures }: { figures: readonly StationValues[] }): ReactNode {
  const camera = useState<MapCamera>();
  const columns = figures.length > 4 ? 3 : Math.min(2, figures.length);
  return (
    <div className="plot-grid grow" style={{ gridTemplateColumns: `repeat(${columns}, minmax(0, 1fr))` }}>
      {figures.map((figure) => (
        <ValueMap key={figure.name} {...{ figure, camera }} />
      ))}
    </div>
  );
}
