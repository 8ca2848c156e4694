import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import { formatAmplitude, formatValue } from './axes.ts';
import { contains, nearestTrace, xOf, yOf, type Frame } from './frame.ts';
import type { PaneLink } from './pane-link.ts';
import { traceOf, type PanelPoint, type SampleAxis, type SeismicData, type TraceAxis } from './seismic-data.ts';
import type { Strip } from './strip.tsx';

function useCursor(link: PaneLink, frame: Frame): PanelPoint | undefined {
  const cursor = useStore(link, (state) => state.cursor);
  return cursor && { trace: (cursor.across ?? NaN) * frame.traceCount - 0.5, time: cursor.time };
}

/** Marks the pointer's place in every linked panel. */
export function Crosshair({ link, frame }: { link: PaneLink; frame: Frame }): ReactNode {
  const point = useCursor(link, frame);
  if (!point) return null;
  const { left, top, width, height } = frame;
  const [x, y] = [Math.round(xOf(frame, point.trace)), Math.round(yOf(frame, point.time))];
  return (
    <>
      {contains(frame, left, y) && <div className="seismic-hair" style={{ left, top: y, width, height: 1 }} />}
      {contains(frame, x, top) && <div className="seismic-hair" style={{ left: x, top, width: 1, height }} />}
    </>
  );
}

interface ReadoutProps {
  readonly link: PaneLink;
  readonly frame: Frame;
  readonly data: SeismicData;
  readonly across: TraceAxis;
  readonly down: SampleAxis;
  readonly describeTrace?: (trace: number) => string;
  readonly strip?: Strip;
}

/** The time, the sample as recorded, and the trace under the pointer. */
export function Readout({ link, frame, data, across, down, describeTrace, strip }: ReadoutProps): ReactNode {
  const point = useCursor(link, frame);
  const parts: string[] = [];
  if (point && frame.traceCount > 0 && !Number.isNaN(point.trace)) {
    const trace = nearestTrace(frame.traceCount, point);
    const value = traceOf(data, trace)[Math.round((point.time - data.time.start) / data.time.interval)];
    const depth = point.time * down.scale;
    parts.push(down.unit ? `${formatValue(depth)} ${down.unit}` : `${down.title} ${Math.round(depth)}`);
    if (value !== undefined) parts.push(formatAmplitude(value));
    if (strip) parts.push(`${strip.title} ${formatAmplitude(strip.values[trace])}`);
    parts.push(describeTrace?.(trace) ?? `${across.title} ${formatValue(across.values[trace])}`);
  }
  const text = parts.join('  ·  ');
  return (
    <output className="seismic-readout ellipsis numeric muted" aria-live="off">
      {text}
    </output>
  );
}
