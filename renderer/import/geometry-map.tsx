import { useMemo, type ReactNode } from 'react';
import type { Side } from '../../core/survey/survey.ts';
import { formatNumber } from '../controls/format.ts';
import type { MapLayer } from '../plots/map-drawing.ts';
import type { MapPoint } from '../plots/map-frame.ts';
import { MapPlot } from '../plots/map-plot.tsx';
import { unitsPerMetre } from '../state/project.ts';
import type { StationChoice, StationTables } from '../state/store.ts';
import { usePalette } from '../state/theme.ts';
import { scaled, SIDE_NAMES } from '../statics/side-figures.ts';

interface GeometryMapProps {
  readonly stations: StationTables;
  readonly unit: 'm' | 'ft';
  readonly selected?: StationChoice;
  readonly onPick?: (station: StationChoice) => void;
}

const DRAWN: readonly Side[] = ['receiver', 'source'];

export function GeometryMap({ stations, unit, selected, onPick }: GeometryMapProps): ReactNode {
  const palette = usePalette();
  const perMetre = unitsPerMetre(unit);
  const layers = useMemo(
    () =>
      DRAWN.map((side): MapLayer => ({
        label: `${SIDE_NAMES[side]}s`,
        shape: side === 'source' ? 'diamond' : 'square',
        colour: palette[side],
        x: scaled(stations[side].x, perMetre),
        y: scaled(stations[side].y, perMetre),
      })),
    [stations, perMetre, palette],
  );
  const describe = ({ layer, index }: MapPoint): string => {
    const { ids, x, y, z, fold } = stations[DRAWN[layer]];
    const place = [x, y, z].map((values) => formatNumber(values[index] * perMetre, 1)).join(', ');
    return `${SIDE_NAMES[DRAWN[layer]]} ${ids[index]} · ${place} ${unit} · fold ${fold[index]}`;
  };
  return (
    <MapPlot
      title="Stations"
      unit={unit}
      layers={layers}
      describe={describe}
      selected={selected && { layer: DRAWN.indexOf(selected.side), index: selected.index }}
      onPick={({ layer, index }) => onPick?.({ side: DRAWN[layer], index })}
    />
  );
}
