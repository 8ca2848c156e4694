import type { ReactNode } from 'react';
import { Button } from '../controls/buttons.tsx';
import './plots.css';

interface PlotFrameProps {
  readonly title: string;
  /** Takes the legend's place while the cursor is over the plot. */
  readonly readout?: string;
  readonly legend?: readonly { readonly label: string; readonly colour: string }[];
  /** Given while part of the plot is out of sight. */
  readonly onShowAll?: () => void;
  readonly children: ReactNode;
}

export function PlotFrame({ title, readout, legend, onShowAll, children }: PlotFrameProps): ReactNode {
  return (
    <figure className="plot column grow">
      <figcaption className="row">
        <span className="plot-title">{title}</span>
        {/* The legend keeps its room under the readout, so that the plot does not move. */}
        <span className="plot-readout plot-caption muted numeric grow">
          <span style={{ visibility: readout === undefined ? undefined : 'hidden' }}>
            {legend?.map(({ label, colour }) => (
              <span key={label} className="plot-key">
                <i style={{ background: colour }} /> {label}
              </span>
            ))}
          </span>
          <span className="ellipsis">{readout}</span>
        </span>
        {onShowAll && (
          <Button className="link" onClick={onShowAll}>
            Show all
          </Button>
        )}
      </figcaption>
      <div className="plot-area grow">{children}</div>
    </figure>
  );
}
