import { useEffect, useEffectEvent, useRef, useState, type ReactNode } from 'react';
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { useSize } from '../controls/use-size.ts';
import { usePalette } from '../state/theme.ts';
import { chartOptions, drawInside, fullRange, type ChartSpec, type Range } from './chart-options.ts';
import { PlotFrame } from './plot-frame.tsx';

/** The stretch of x in sight; all of it when undefined. Charts that share one zoom together. */
export type Zoom = readonly [Range | undefined, (range: Range | undefined) => void];

interface ChartProps {
  readonly title: string;
  readonly spec: ChartSpec;
  readonly zoom?: Zoom;
  /** Drawn on top. A new function repaints the plot without rebuilding it. */
  readonly over?: (plot: uPlot) => void;
  /** The readout, from the point nearest the cursor and the cursor's own height. */
  readonly describe?: (index: number, height: number) => string;
  readonly onPick?: (index: number) => void;
  /** Called, in place of zooming, with the stretch of x that a drag with Shift has crossed. */
  readonly onSpan?: (range: Range) => void;
}

function hoverOf(plot: uPlot): { index: number; height: number } | undefined {
  const { idx: index, top = 0 } = plot.cursor;
  return typeof index === 'number' ? { index, height: plot.posToVal(top, 'y') } : undefined;
}

/** A uPlot that fills its parent. Dragging or the wheel zooms, and a double click shows everything. */
export function Chart({ title, spec, zoom, over, describe, onPick, onSpan }: ChartProps): ReactNode {
  const holder = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(undefined);
  const withShift = useRef(false);
  const { width, height } = useSize(holder);
  const palette = usePalette();
  const ownZoom = useState<Range>();
  const [range, setRange] = zoom ?? ownZoom;
  const [hovered, setHovered] = useState<{ index: number; height: number }>();

  const drawOver = useEffectEvent((drawn: uPlot) => drawInside(drawn, over));
  const zoomToSelection = useEffectEvent((drawn: uPlot) => {
    const { left, width: span } = drawn.select;
    const take = (withShift.current && onSpan) || setRange;
    if (span > 0) take([drawn.posToVal(left, 'x'), drawn.posToVal(left + span, 'x')]);
    drawn.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
  });

  useEffect(() => {
    const hooks: uPlot.Hooks.Arrays = {
      drawAxes: [(drawn) => drawInside(drawn, spec.under)],
      draw: [(drawn) => drawOver(drawn)],
      setSelect: [(drawn) => zoomToSelection(drawn)],
      setCursor: [(drawn) => setHovered(hoverOf(drawn))],
    };
    const data = [spec.x, ...spec.series.map(({ values }) => values)] as uPlot.AlignedData;
    const made = new uPlot({ ...chartOptions(spec, palette), width: 200, height: 100, hooks }, data, holder.current!);
    plot.current = made;
    return () => made.destroy();
  }, [spec, palette]);

  useEffect(() => {
    if (width === 0 || height === 0) return;
    const [min, max] = range ?? spec.xRange ?? fullRange(spec.x);
    plot.current?.setSize({ width, height });
    plot.current?.setScale('x', { min, max });
  }, [spec, palette, width, height, range, over]);

  const zoomByWheel = (deltaY: number): void => {
    if (!plot.current || hovered === undefined) return;
    const [first, last] = spec.xRange ?? fullRange(spec.x);
    const [low, high] = range ?? [first, last];
    const at = plot.current.posToVal(plot.current.cursor.left ?? 0, 'x');
    const factor = Math.max(Math.exp(deltaY / 500), (last - first) / spec.x.length / (high - low));
    const zoomed: Range = [Math.max(first, at - (at - low) * factor), Math.min(last, at + (high - at) * factor)];
    setRange(zoomed[0] === first && zoomed[1] === last ? undefined : zoomed);
  };

  const readout = hovered && hovered.index < spec.x.length ? describe?.(hovered.index, hovered.height) : undefined;
  return (
    <PlotFrame
      title={title}
      readout={readout}
      onShowAll={range && (() => setRange(undefined))}
      legend={spec.series.length > 1 ? spec.series : undefined}
    >
      <div
        ref={holder}
        className="plot-canvas"
        role="img"
        aria-label={title}
        onPointerDown={({ shiftKey }) => (withShift.current = shiftKey)}
        onWheel={(event) => zoomByWheel(event.deltaY)}
        onDoubleClick={() => setRange(undefined)}
        onClick={({ detail: clicks }) => {
          const index = plot.current?.cursor.idx;
          if (clicks === 1 && typeof index === 'number') onPick?.(index);
        }}
      />
    </PlotFrame>
  );
}
