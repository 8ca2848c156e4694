import { useRef, type ReactNode } from 'react';
import { extent } from '../../core/base/numbers.ts';
import { useSize } from '../controls/use-size.ts';
import { usePalette } from '../state/theme.ts';
import { formatAmplitude } from './axes.ts';
import { xOf, type Frame, type Range } from './frame.ts';
import { useCanvas } from './use-canvas.ts';

/** A value for each trace, to plot above them. */
export interface Strip {
  readonly title: string;
  readonly values: ArrayLike<number>;
  /** By default, that of the values. */
  readonly range?: Range;
}

/** CSS pixels above and below the plot, for the labels of its ends. */
const SPARE = 6;
const TITLE_HEIGHT = 12;

export function StripPlot({ strip: { title, values, range }, frame }: { strip: Strip; frame: Frame }): ReactNode {
  const holder = useRef<HTMLDivElement>(null);
  const size = useSize(holder);
  const theme = usePalette();
  const canvas = useCanvas(size, (context) => {
    const [low, high] = range ?? extent(values);
    const [top, bottom] = [TITLE_HEIGHT + SPARE, size.height - SPARE];
    const yOf = (value: number): number => bottom - (bottom - top) * (high > low ? (value - low) / (high - low) : 0.5);
    Object.assign(context, {
      font: theme.font,
      fillStyle: theme.muted,
      strokeStyle: theme.border,
      textBaseline: 'middle',
      textAlign: 'right',
    });
    context.strokeRect(frame.left - 0.5, top - 2.5, frame.width + 1, bottom - top + 5);
    for (const end of new Set([low, high]))
      context.fillText(formatAmplitude(end), frame.left - 5, yOf(end), frame.left - 6);
    context.rect(frame.left, 0, frame.width, size.height);
    context.clip();
    context.beginPath();
    for (let trace = 0; trace < values.length; trace++) {
      for (const edge of [-0.5, 0.5]) context.lineTo(xOf(frame, trace + edge), Math.round(yOf(values[trace])) + 0.5);
    }
    Object.assign(context, { strokeStyle: theme.accent, lineWidth: 1.5 }).stroke();
  });
  return (
    <div ref={holder} className="seismic-strip">
      <canvas ref={canvas} role="img" aria-label={title} />
      <span className="muted" style={{ left: frame.left }}>
        {title}
      </span>
    </div>
  );
}
