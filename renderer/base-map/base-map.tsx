import { ChevronDown, ChevronRight } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { Button } from '../controls/buttons.tsx';
import { showGather, useGathers } from '../gathers/gather-store.ts';
import { drawnPlaces, useStrip } from '../import/line-strip.ts';
import type { MapLayer } from '../plots/map-drawing.ts';
import type { MapFrame, Places } from '../plots/map-frame.ts';
import { MapPlot } from '../plots/map-plot.tsx';
import { binName, binOnLine, type BinGrid } from '../seismic/bin-grid.tsx';
import { createViewStore } from '../seismic/view-store.ts';
import { useCall } from '../service/use-call.ts';
import { showBin, useBin, useLine, usePlace } from '../state/place.ts';
import { useProject } from '../state/project.ts';
import { usePalette } from '../state/theme.ts';
import './base-map.css';

const DRAWN = ['receiver', 'source'] as const;

const useUnfolded = createViewStore<{ unfolded?: boolean }>(() => ({}));

function nearestTo({ x, y }: Places, east: number, north: number): number {
  let [nearest, least] = [0, Infinity];
  for (let k = 0; k < x.length; k++) {
    const distance = (x[k] - east) ** 2 + (y[k] - north) ** 2;
    if (distance < least) [nearest, least] = [k, distance];
  }
  return nearest;
}

function SurveyMap({ grid }: { grid: BinGrid }): ReactNode {
  const { stations, perMetre, is3d } = useProject();
  const palette = usePalette();
  const strip = useStrip(stations);
  const [bin, { line }, spread] = [useBin(grid), useLine(grid), usePlace((place) => place.spread)];
  const kind = useGathers((gathers) => gathers.kind);
  const bins = useMemo(() => drawnPlaces(grid, strip, perMetre), [grid, strip, perMetre]);
  const layers = useMemo(
    () =>
      DRAWN.map((side): MapLayer => ({
        label: side,
        shape: 'square',
        half: 1,
        colour: `${palette[side]}80`,
        ...drawnPlaces(stations[side], strip, perMetre),
      })),
    [stations, strip, perMetre, palette],
  );
  const over = (frame: MapFrame): ReactNode => {
    const pixel = ({ x, y }: Places, k: number): string => `${frame.x(x[k]).toFixed(1)} ${frame.y(y[k]).toFixed(1)}`;
    const ends = [0, (line.kind === 'inline' ? grid.columns : grid.rows) - 1].map((place) =>
      pixel(bins, binOnLine(grid, line, place)),
    );
    return (
      <>
        {DRAWN.map((side, layer) => {
          const live = [...new Set(spread?.[side])];
          return (
            <path
              key={side}
              className={side}
              strokeWidth={live.length === 1 ? 9 : 3.5}
              d={live.map((k) => `M${pixel(layers[layer], k)}h0`).join('')}
            />
          );
        })}
        {is3d && <path className="line" d={`M${ends.join('L')}`} />}
        <circle cx={frame.x(bins.x[bin])} cy={frame.y(bins.y[bin])} r={4} />
      </>
    );
  };
  const moveTo = (east: number, north: number): void => {
    showBin(nearestTo(bins, east, north));
    if (kind === 'source' || kind === 'receiver') showGather(kind, nearestTo(layers[DRAWN.indexOf(kind)], east, north));
  };
  return (
    <div className={`column ${strip ? 'narrow' : 'square'}`}>
      <MapPlot title="Base map" layers={layers} over={over} onPlace={moveTo} />
      <span className="muted numeric">
        {is3d ? 'Bin' : 'CMP'} {binName(grid, bin)}
      </span>
    </div>
  );
}

/** Where the line, the gather and its live spread lie. A click moves them. */
export function BaseMap(): ReactNode {
  const { project } = useProject();
  const { unfolded = true } = useUnfolded();
  const { data: grid } = useCall('binGrid', project.surveyFault ? undefined : {});
  if (!grid) return null;
  return (
    <section className="base-map column" aria-label="Base map">
      <Button
        variant="quiet"
        className="heading"
        icon={unfolded ? ChevronDown : ChevronRight}
        aria-expanded={unfolded}
        onClick={() => useUnfolded.setState({ unfolded: !unfolded })}
      >
        Base map
      </Button>
      {unfolded && <SurveyMap grid={grid} />}
    </section>
  );
}
