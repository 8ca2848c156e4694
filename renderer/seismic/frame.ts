import { clamp } from '../../core/base/numbers.ts';
import { traceCountOf, type PanelPoint, type SeismicData } from './seismic-data.ts';

export type Range = readonly [number, number];

/** The part of the data in view. An absent range is the whole axis. */
export interface Zoom {
  /** Shares of the width, so that the zoom carries over to a gather with another number of traces. */
  readonly across?: Range;
  /** On the data's time axis. */
  readonly down?: Range;
}

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** CSS pixels around the traces, for the axes. */
export const MARGINS = { left: 52, top: 33, right: 8, bottom: 6 };

/** Where the data fall on a panel, in CSS pixels. */
export interface Frame extends Box {
  readonly traceCount: number;
  readonly traces: Range;
  readonly times: Range;
  /** The whole time axis. */
  readonly allTimes: Range;
}

/** `range` moved, and if need be shortened, to lie inside `whole`. */
function fitted([from, to]: Range, whole: Range): Range {
  const length = Math.min(to - from, whole[1] - whole[0]);
  const start = clamp(from, whole[0], whole[1] - length);
  return [start, start + length];
}

export function frameOf(box: Box, data: SeismicData, { across = [0, 1], down }: Zoom): Frame {
  const { start, interval, samples } = data.time;
  const traceCount = traceCountOf(data);
  const allTimes: Range = [start, start + Math.max(1, samples - 1) * interval];
  const traces: Range = [across[0] * traceCount - 0.5, across[1] * traceCount - 0.5];
  return { ...box, traceCount, traces, allTimes, times: down ? fitted(down, allTimes) : allTimes };
}

export function xOf({ left, width, traces }: Frame, trace: number): number {
  return left + ((trace - traces[0]) / (traces[1] - traces[0])) * width;
}

export function yOf({ top, height, times }: Frame, time: number): number {
  return top + ((time - times[0]) / (times[1] - times[0])) * height;
}

/** The point under a pixel, or the nearest one in view. */
export function pointAt({ left, top, width, height, traces, times }: Frame, x: number, y: number): PanelPoint {
  return {
    trace: traces[0] + clamp((x - left) / width, 0, 1) * (traces[1] - traces[0]),
    time: times[0] + clamp((y - top) / height, 0, 1) * (times[1] - times[0]),
  };
}

export function nearestTrace(traceCount: number, { trace }: PanelPoint): number {
  return clamp(Math.round(trace), 0, traceCount - 1);
}

export function contains({ left, top, width, height }: Box, x: number, y: number): boolean {
  return x >= left && x <= left + width && y >= top && y <= top + height;
}

const LEAST_TRACES = 3;
const LEAST_SHARE_OF_TIME = 0.005;

/** The zoom that shows a box of the panel. The box may reach beyond the frame, to zoom out or to pan. */
export function zoomToBox(frame: Frame, box: Box): Zoom {
  const { traces, times, allTimes, traceCount } = frame;
  const part = (shown: Range, from: number, length: number, whole: Range, least: number): Range | undefined => {
    const span = shown[1] - shown[0];
    const kept = Math.max(least, length * span);
    if (kept >= (whole[1] - whole[0]) * (1 - 1e-9)) return undefined;
    if (kept === least && span <= least * (1 + 1e-9) && length < 1) return shown;
    const middle = shown[0] + (from + length / 2) * span;
    return fitted([middle - kept / 2, middle + kept / 2], whole);
  };
  const shares: Range = [(traces[0] + 0.5) / traceCount, (traces[1] + 0.5) / traceCount];
  const leastTime = LEAST_SHARE_OF_TIME * (allTimes[1] - allTimes[0]);
  return {
    across: part(
      shares,
      (box.left - frame.left) / frame.width,
      box.width / frame.width,
      [0, 1],
      LEAST_TRACES / traceCount,
    ),
    down: part(times, (box.top - frame.top) / frame.height, box.height / frame.height, allTimes, leastTime),
  };
}

/** Magnifies each axis by its factor, keeping the pixel (x, y) still. */
export function zoomAbout(frame: Frame, x: number, y: number, across: number, down: number): Zoom {
  return zoomToBox(frame, {
    left: x - (x - frame.left) / across,
    top: y - (y - frame.top) / down,
    width: frame.width / across,
    height: frame.height / down,
  });
}
