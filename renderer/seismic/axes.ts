import { scaleLinear } from 'd3-scale';
import { xOf, yOf, type Frame } from './frame.ts';
import type { SampleAxis, TraceAxis } from './seismic-data.ts';

export interface Tick {
  readonly at: number;
  readonly label: string;
}

/** CSS pixels between labels. */
const TRACE_TICK_SPACING = 72;
const TIME_TICK_SPACING = 64;
const TICK_LENGTH = 4;

/** Short enough for an axis or a readout, and never in exponent form for a coordinate. */
export function formatValue(value: number): string {
  return String(Math.abs(value) >= 100 ? Math.round(value) : Number(value.toPrecision(3))).replace('-', '−');
}

export function formatAmplitude(value: number): string {
  const size = Math.abs(value);
  return size !== 0 && (size < 1e-3 || size >= 1e6) ? value.toExponential(2).replaceAll('-', '−') : formatValue(value);
}

/** Steps between traces, as shares of their mean, that count as steady: a dead trace or two may be missing. */
const STEADY_STEPS = [0.5, 3.5];

/** Round values where the labels rise or fall steadily; otherwise the labels of evenly chosen traces. */
export function traceTicks(frame: Frame, values: ArrayLike<number>): Tick[] {
  const first = Math.max(0, Math.ceil(frame.traces[0]));
  const last = Math.min(values.length - 1, Math.floor(frame.traces[1]));
  const wanted = Math.max(2, frame.width / TRACE_TICK_SPACING);
  const step = (values[last] - values[first]) / (last - first);
  let steady = last - first > wanted && step !== 0;
  for (let trace = first; steady && trace < last; trace++) {
    const share = (values[trace + 1] - values[trace]) / step;
    steady = share > STEADY_STEPS[0] && share < STEADY_STEPS[1];
  }
  if (steady) {
    const traces = Array.from({ length: last - first + 1 }, (_, k) => first + k);
    const place = scaleLinear(
      traces.map((trace) => values[trace]),
      traces,
    );
    return place.ticks(wanted).map((value) => ({ at: place(value), label: formatValue(value) }));
  }
  const every = Math.ceil((last - first + 1) / wanted);
  const ticks: Tick[] = [];
  for (let trace = Math.ceil(first / every) * every; trace <= last; trace += every) {
    ticks.push({ at: trace, label: formatValue(values[trace]) });
  }
  return ticks;
}

/** Draws in the context's font and colours. */
export function drawAxes(context: CanvasRenderingContext2D, frame: Frame, across: TraceAxis, down: SampleAxis): void {
  const { left, top, width, height, times } = frame;
  context.strokeRect(left - 0.5, top - 0.5, width + 1, height + 1);
  context.textAlign = 'center';
  context.textBaseline = 'bottom';
  context.fillText(across.title, left + width / 2, top - 18);
  const given = across.ticks
    ?.filter((at) => at >= frame.traces[0] && at <= frame.traces[1])
    .map((at) => ({ at, label: formatValue(across.values[at]) }));
  for (const { at, label } of given ?? traceTicks(frame, across.values)) {
    const x = Math.round(xOf(frame, at));
    context.fillRect(x, top - TICK_LENGTH - 1, 1, TICK_LENGTH);
    const room = left + width + 4 - context.measureText(label).width / 2;
    context.fillText(label, Math.min(x, room), top - TICK_LENGTH - 2);
  }
  context.textAlign = 'right';
  context.textBaseline = 'middle';
  const shown = scaleLinear([times[0] * down.scale, times[1] * down.scale], [0, 1]);
  for (const value of shown.ticks(Math.max(2, height / TIME_TICK_SPACING))) {
    const y = Math.min(Math.round(yOf(frame, value / down.scale)), top + height - 1);
    context.fillRect(left - TICK_LENGTH - 1, y, TICK_LENGTH, 1);
    context.fillText(String(value).replace('-', '−'), left - TICK_LENGTH - 3, y);
  }
  context.save();
  context.translate(8, top + height / 2);
  context.rotate(-Math.PI / 2);
  context.textAlign = 'center';
  context.fillText(down.unit ? `${down.title} (${down.unit})` : down.title, 0, 0);
  context.restore();
}
