import { Maximize } from 'lucide-react';
import { useCallback, useMemo, useRef, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { IconButton } from '../controls/buttons.tsx';
import { useSize } from '../controls/use-size.ts';
import { usePalette } from '../state/theme.ts';
import { drawAxes } from './axes.ts';
import { Crosshair, Readout } from './cursor.tsx';
import { drawTraces, type Picture } from './draw-traces.ts';
import { frameOf, MARGINS } from './frame.ts';
import { drawOverlays, type Overlay } from './overlays.ts';
import { showAll, usePaneLink, type PaneLink } from './pane-link.ts';
import { TIME_IN_MS, type PanelPoint, type SampleAxis, type TraceAxis } from './seismic-data.ts';
import { StripPlot, type Strip } from './strip.tsx';
import './seismic.css';
import { useCanvas } from './use-canvas.ts';
import { useGestures } from './use-gestures.ts';

export interface SeismicPanelProps extends Picture {
  /** Its heading, and the accessible name of its picture. */
  readonly title: string;
  /** Said quietly after the title. */
  readonly note?: string;
  /** Dims it while the data that will replace it are made. */
  readonly stale?: boolean;
  readonly across: TraceAxis;
  readonly down?: SampleAxis;
  /** Panels that share a link share their zoom and cursor. */
  readonly link?: PaneLink;
  readonly overlays?: readonly Overlay[];
  readonly strip?: Strip;
  /** The width over the height that the whole picture keeps, as a map must. */
  readonly aspect?: number;
  /** For the readout, in place of the trace's label on the axis. */
  readonly describeTrace?: (trace: number) => string;
  readonly onClick?: (point: PanelPoint) => void;
  /** For a click that changes something, which half of a double click must not. */
  readonly onPick?: (point: PanelPoint) => void;
}

const NO_OVERLAYS: readonly Overlay[] = [];

/** Traces with their axes, filling the parent. It redraws them only when they, their display or the zoom change. */
export function SeismicPanel(props: SeismicPanelProps): ReactNode {
  const {
    title,
    note,
    strip,
    aspect,
    data,
    display,
    scaleFrom,
    across,
    down = TIME_IN_MS,
    overlays = NO_OVERLAYS,
    onClick,
    onPick,
  } = props;
  const ownLink = usePaneLink();
  const link = props.link ?? ownLink;
  const zoomAcross = useStore(link, (state) => state.across);
  const zoomDown = useStore(link, (state) => state.down);
  const surface = useRef<HTMLDivElement>(null);
  const size = useSize(surface);
  const theme = usePalette();
  const frame = useMemo(() => {
    const { left, top, right, bottom } = MARGINS;
    const [width, height] = [size.width - left - right, size.height - top - bottom];
    const box = {
      left,
      top,
      width,
      height,
      ...(aspect && { width: Math.min(width, height * aspect), height: Math.min(height, width / aspect) }),
    };
    return frameOf(box, data, { across: zoomAcross, down: zoomDown });
  }, [size, aspect, data, zoomAcross, zoomDown]);
  const drawable = frame.width > 1 && frame.height > 1 && frame.traceCount > 0;
  const [low, high] = props.range ?? [];

  const drawPicture = useCallback(
    (context: CanvasRenderingContext2D) => {
      const range = low === undefined || high === undefined ? undefined : ([low, high] as const);
      if (drawable) drawTraces(context, frame, { data, display, scaleFrom, range }, theme);
    },
    [drawable, frame, data, display, scaleFrom, low, high, theme],
  );
  const picture = useCanvas(size, drawPicture);
  const marks = useCanvas(size, (context) => {
    if (!drawable) return;
    Object.assign(context, { font: theme.font, fillStyle: theme.muted, strokeStyle: theme.border });
    drawAxes(context, frame, across, down);
    context.textAlign = 'left';
    drawOverlays(context, frame, overlays);
  });
  const { handlers, box, overHandle } = useGestures({ surface, frame, link, overlays, onClick, onPick });

  return (
    <section className="seismic-panel column fill grow" aria-label={title} aria-busy={props.stale}>
      <header className="row">
        <h3>{title}</h3>
        {note && <span className="muted ellipsis">{note}</span>}
        <span className="grow" />
        {(zoomAcross || zoomDown) && <IconButton icon={Maximize} label="Show all" onClick={() => showAll(link)} />}
      </header>
      {strip && <StripPlot strip={strip} frame={frame} />}
      <div
        ref={surface}
        className="seismic-surface grow"
        style={{ cursor: overHandle ? 'move' : undefined }}
        {...handlers}
      >
        <canvas ref={picture} role="img" aria-label={title} />
        <canvas ref={marks} aria-hidden />
        <Crosshair link={link} frame={frame} />
        {box && <div className="seismic-zoom-box" style={box} />}
      </div>
      <Readout {...{ link, frame, data, across, down, strip }} describeTrace={props.describeTrace} />
    </section>
  );
}
