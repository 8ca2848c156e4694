import type { ReactNode } from 'react';
import './plots.css';

interface PlotFrameProps {
  readonly title: string;
  /** Takes the legend's place while the cursor is over the plot. */
  readonly readout?: string;
  readonly legend?: readonly { readonly label: string; readonly colour: string }[];
  readonly children: ReactNode;
}

export function PlotFrame({ title, readout, legend, children }: PlotFrameProps): ReactNode {
  return (
    <figure className="plot column grow">
      <figcaption className="row">
        <span className="plot-title">{title}</span>
        <span className="plot-readout muted numeric ellipsis grow">
          {readout ??
            legend?.map(({ label, colour }) => (
              <span key={label} className="plot-key">
                <i style={{ background: colour }} /> {label}
              </span>
            ))}
        </span>
      </figcaption>
      <div className="plot-area grow">{children}</div>
    </figure>
  );
}
