import { useMemo, type ReactNode } from 'react';
import type { BySide, Side } from '../../core/survey/survey.ts';
import { formatNumber } from '../controls/format.ts';
import type { MapLayer } from '../plots/map-drawing.ts';
import type { MapPoint } from '../plots/map-frame.ts';
import { MapPlot } from '../plots/map-plot.tsx';
import { unitsPerMetre } from '../state/project.ts';
import type { StationChoice, StationTables } from '../state/store.ts';
import { usePalette } from '../state/theme.ts';
import { SIDE_NAMES } from '../statics/side-figures.ts';
import { ElevationProfile } from './line-profiles.tsx';
import { drawnPlaces, useStrip } from './line-strip.ts';
import './survey.css';

interface GeometryMapProps {
  readonly stations: StationTables;
  readonly unit: 'm' | 'ft';
  readonly selected?: StationChoice;
  readonly onPick?: (station: StationChoice) => void;
  readonly marked?: BySide<readonly number[]>;
  readonly onMark?: (stations: BySide<readonly number[]>) => void;
}

const DRAWN: readonly Side[] = ['receiver', 'source'];

/** A line gets a narrow map that lies along it, and its elevations in the room that this leaves. */
export function GeometryMap({ stations, unit, selected, onPick, marked, onMark }: GeometryMapProps): ReactNode {
  const palette = usePalette();
  const perMetre = unitsPerMetre(unit);
  const strip = useStrip(stations);
  const layers = useMemo(
    () =>
      DRAWN.map((side): MapLayer => ({
        label: `${SIDE_NAMES[side]}s`,
        shape: side === 'source' ? 'diamond' : 'square',
        colour: palette[side],
        ...drawnPlaces(stations[side], strip, perMetre),
        marked: marked?.[side],
      })),
    [stations, strip, marked, perMetre, palette],
  );
  const describe = ({ layer, index }: MapPoint): string => {
    const { ids, x, y, z, depth, fold } = stations[DRAWN[layer]];
    const length = (metres: number): string => formatNumber(metres * perMetre, 1);
    const buried = depth[index] ? `, ${length(depth[index])} deep` : '';
    const place = `${length(x[index])}, ${length(y[index])} · surface ${length(z[index] + depth[index])}${buried}`;
    return `${SIDE_NAMES[DRAWN[layer]]} ${ids[index]} · ${place} ${unit} · fold ${fold[index]}`;
  };
  const map = (
    <MapPlot
      title={strip ? `Stations, along azimuth ${formatNumber(strip.azimuth)}°` : 'Stations'}
      axes={unit}
      layers={layers}
      describe={describe}
      selected={selected && { layer: DRAWN.indexOf(selected.side), index: selected.index }}
      onPick={({ layer, index }) => onPick?.({ side: DRAWN[layer], index })}
      onLasso={onMark && (([receiver, source]) => onMark({ source, receiver }))}
    />
  );
  if (!strip) return map;
  return (
    <>
      <div className="line-strip column">{map}</div>
      <ElevationProfile stations={stations} unit={unit} />
    </>
  );
}
