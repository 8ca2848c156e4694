import { scaleLinear } from 'd3-scale';
import type { ReactNode } from 'react';
import { COLOUR_MAPS, type ColourMapName } from '../seismic/colour-maps.ts';
import { MARGINS } from '../seismic/frame.ts';
import { tickText, type Range } from './chart-options.ts';
import './plots.css';

const STOPS = 16;

interface ColourBarProps {
  readonly colourMap: ColourMapName;
  /** With none, the panel stands alone. */
  readonly range?: Range;
  /** A seismic panel that is drawn with that map and range. */
  readonly children: ReactNode;
}

export function WithColourBar({ colourMap, range, children }: ColourBarProps): ReactNode {
  if (!range) return children;
  const colours = Array.from({ length: STOPS + 1 }, (_, stop) => COLOUR_MAPS[colourMap].colourAt(stop / STOPS));
  const height = scaleLinear(range, [0, 100]);
  const style = { background: `linear-gradient(to top, ${colours.join()})`, translate: `0 ${MARGINS.top}px` };
  return (
    <div className="with-colour-bar fill">
      {children}
      <div className="colour-bar muted numeric" role="group" aria-label="Colour bar" style={style}>
        {height.ticks(4).map((tick) => (
          <span key={tick} style={{ bottom: `${height(tick)}%` }}>
            {tickText(tick)}
          </span>
        ))}
      </div>
    </div>
  );
}
