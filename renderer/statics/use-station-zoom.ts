import { useEffect, useEffectEvent, useState } from 'react';
import type { Range } from '../plots/chart-options.ts';
import type { Zoom } from '../plots/chart.tsx';
import { useWorkbench, type StationChoice } from '../state/store.ts';
import type { SideFigures } from './side-figures.ts';

/** Past this many stations, one of them cannot be made out in a profile of them all. */
const MOST_LEGIBLE = 1000;
const NEIGHBOURS = 40;

/** A zoom for profiles that keeps the selected station in sight, and large enough to see. */
export function useStationZoom({ side, position, positionLabel }: SideFigures): Zoom {
  // A zoom means nothing on another axis.
  const [zooms, setZooms] = useState<Partial<Record<string, Range>>>({});
  const range = zooms[positionLabel];
  const setRange = (zoomed: Range | undefined): void => setZooms({ [positionLabel]: zoomed });
  const follow = useEffectEvent((station: StationChoice | undefined) => {
    if (station?.side !== side) return;
    const place = position[station.index];
    if (range ? place >= range[0] && place <= range[1] : position.length <= MOST_LEGIBLE) return;
    const half = range
      ? (range[1] - range[0]) / 2
      : (NEIGHBOURS * (position[position.length - 1] - position[0])) / position.length;
    setRange([place - half, place + half]);
  });
  useEffect(() => useWorkbench.subscribe((now, before) => now.station !== before.station && follow(now.station)), []);
  return [range, setRange];
}
