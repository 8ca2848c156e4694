import { ChevronDown, ChevronRight } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { Button } from '../controls/buttons.tsx';
import { drawnPlaces, useStrip } from '../import/line-strip.ts';
import type { MapLayer } from '../plots/map-drawing.ts';
import type { MapFrame, MapPoints } from '../plots/map-frame.ts';
import { MapPlot } from '../plots/map-plot.tsx';
import { binName, binOnLine, type BinGrid } from '../seismic/bin-grid.tsx';
import { nearestTo } from '../seismic/nearest.ts';
import { createViewStore } from '../seismic/view-store.ts';
import { useCall } from '../service/use-call.ts';
import { showBin, showStation, useBin, useLine, usePlace } from '../state/place.ts';
import { useProject } from '../state/project.ts';
import { usePalette } from '../state/theme.ts';
import './base-map.css';

const DRAWN = ['receiver', 'source'] as const;

const useUnfolded = createViewStore<{ unfolded?: boolean }>(() => ({}));

function SurveyMap({ grid }: { grid: BinGrid }): ReactNode {
  const { stations, perMetre, is3d } = useProject();
  const palette = usePalette();
  const strip = useStrip(stations);
  const [bin, { line }, spread] = [useBin(grid), useLine(grid), usePlace((place) => place.spread)];
  const bins = useMemo(() => drawnPlaces(grid, strip, perMetre), [grid, strip, perMetre]);
  const layers = useMemo(
    () =>
      DRAWN.map((side): MapLayer => ({
        label: side,
        shape: 'square',
        // Where shots stand on receivers, those still show around them.
        half: side === 'source' ? 1 : 1.75,
        colour: `${palette[side]}80`,
        ...drawnPlaces(stations[side], strip, perMetre),
      })),
    [stations, strip, perMetre, palette],
  );
  const over = (frame: MapFrame): ReactNode => {
    const pixel = ({ x, y }: MapPoints, k: number): string => `${frame.x(x[k]).toFixed(1)} ${frame.y(y[k]).toFixed(1)}`;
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
              strokeWidth={live.length === 1 ? 9 : side === 'source' ? 2 : 4}
              d={live.map((k) => `M${pixel(layers[layer], k)}h0`).join('')}
            />
          );
        })}
        {is3d && <path className="line" d={`M${ends.join('L')}`} />}
        <circle cx={frame.x(bins.x[bin])} cy={frame.y(bins.y[bin])} r={4} />
      </>
    );
  };
  const moveTo = (x: number, y: number): void => {
    showBin(nearestTo(bins, { x, y }));
    DRAWN.forEach((side, layer) => showStation(side, nearestTo(layers[layer], { x, y })));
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
