import { useState } from 'react';
import { extent } from '../../core/base/numbers.ts';
import type { TimeAxis } from '../../core/signal/time-axis.ts';
import { horizonOver } from '../../core/statics/settings/horizon.ts';
import type { GatherHeaders } from '../../core/views/gather.ts';
import { formatValue } from '../seismic/axes.ts';
import type { BinGrid } from '../seismic/bin-grid.tsx';
import type { Overlay } from '../seismic/overlays.ts';
import type { PanelPoint } from '../seismic/seismic-data.ts';
import { useCall } from '../service/use-call.ts';
import { useProject } from '../state/project.ts';
import { setParameters, useWorkbench } from '../state/store.ts';
import { useGathers } from './gather-store.ts';
import { muteAt, muteThrough, tidy, type Mute } from './mute.ts';

/** Milliseconds. */
interface Conditioning extends Mute {
  readonly windowStart?: number;
  readonly windowEnd?: number;
  /** Metres. */
  readonly minOffset?: number;
  readonly maxOffset?: number;
  readonly horizon?: string;
  readonly horizonWindow?: number;
  /** In m/s. */
  readonly horizonVelocity?: number;
}

type Change = (changes: Conditioning, done: boolean) => void;

const WINDOW_COLOUR = '#5fb4ff';
const MUTE_COLOUR = '#ffb454';
/** The edges of the window stay this many samples apart, the least that a solve accepts. */
const LEAST_WINDOW = 16;

function windowOverlays(values: Conditioning, time: TimeAxis, traces: number, change: Change): Overlay[] {
  const { windowStart = 1000 * time.start, windowEnd = 1000 * (time.start + (time.samples - 1) * time.interval) } =
    values;
  const gap = 1000 * LEAST_WINDOW * time.interval;
  const edge = (key: 'windowStart' | 'windowEnd', ms: number, limited: (ms: number) => number): Overlay => ({
    kind: 'curve',
    colour: WINDOW_COLOUR,
    points: [-0.5, traces - 0.5].map((trace) => ({ trace, time: ms / 1000 })),
    shade: key === 'windowStart' ? 'above' : 'below',
    label: `Window ${key === 'windowStart' ? 'start' : 'end'} ${formatValue(ms)} ms`,
    onDrag: (to, done) => change({ [key]: tidy(limited(1000 * to.time)) }, done),
    onRemove: () => change({ [key]: undefined }, true),
  });
  return [
    edge('windowStart', windowStart, (ms) => Math.min(ms, windowEnd - gap)),
    edge('windowEnd', windowEnd, (ms) => Math.max(ms, windowStart + gap)),
  ];
}

/** The mute, with a handle near each end of the offsets. */
function muteOverlays(mute: Mute, offsets: Float32Array, describe: (mute: Mute) => string, change: Change): Overlay[] {
  const distances = offsets.map(Math.abs);
  const [nearest, farthest] = extent(distances);
  const side = offsets.includes(farthest) ? 1 : -1;
  const handles = [0.15, 0.85].map((share) => {
    const misses = offsets.map((offset) => Math.abs(side * offset - nearest - share * (farthest - nearest)));
    return misses.indexOf(extent(misses)[0]);
  });
  const pointOn = (trace: number): PanelPoint => ({ trace, time: muteAt(mute, distances[trace]) });
  const isSet = mute.muteTime !== undefined || mute.muteVelocity !== undefined;
  const markers = handles.map((trace, k): Overlay => {
    const fixed = { offset: distances[handles[1 - k]], time: pointOn(handles[1 - k]).time };
    return {
      kind: 'marker',
      colour: MUTE_COLOUR,
      at: pointOn(trace),
      selected: true,
      label: k === 1 ? (isSet ? describe(mute) : 'Drag down to mute') : undefined,
      onDrag: ({ time }, done) => change(muteThrough({ offset: distances[trace], time }, fixed), done),
      onRemove: () => change({ muteTime: undefined, muteVelocity: undefined }, true),
    };
  });
  // The curve is listed even when it is empty: a drag knows its handle by its place in the list.
  const points = isSet ? Array.from(distances, (_, trace) => pointOn(trace)) : [];
  return [{ kind: 'curve', colour: MUTE_COLOUR, shade: 'above', points }, ...markers];
}

/** Tints the traces that lie outside the offsets. */
function offsetOverlays({ minOffset = 0, maxOffset = Infinity }: Conditioning, offsets: Float32Array): Overlay[] {
  return Array.from(offsets, Math.abs).flatMap((offset, trace): Overlay[] =>
    offset < minOffset || offset > maxOffset ? [{ kind: 'trace', trace, colour: MUTE_COLOUR }] : [],
  );
}

/** The top and the base of the window around a horizon, along its moveout. */
function horizonOverlays(
  { horizon, horizonWindow, horizonVelocity }: Conditioning,
  grid: BinGrid,
  { offsets, bins }: GatherHeaders,
): Overlay[] {
  if (!horizon || !horizonWindow || !horizonVelocity) return [];
  const timeAt = horizonOver(horizon, grid);
  const centres = Array.from(bins, (bin, trace) => Math.hypot(timeAt(bin), offsets[trace] / horizonVelocity));
  return [-1, 1].map((side) => ({
    kind: 'curve',
    colour: WINDOW_COLOUR,
    dashed: true,
    points: centres.map((centre, trace) => ({ trace, time: centre + (side * horizonWindow) / 2000 })),
  }));
}

/**
 * The correlation window, mute and offsets of the next solve: those given, or else those found in the data. The window
 * and the mute can be dragged, and the solve's parameters change when a drag ends.
 */
export function useWindowOverlays(time: TimeAxis, grid: BinGrid, headers: GatherHeaders): Overlay[] {
  const { offsets } = headers;
  const iteration = useWorkbench((state) => state.iteration);
  const { unit, perMetre } = useProject();
  const parameters = useWorkbench((state) => state.parameters);
  const shown = useGathers().editingWindow;
  const found = useCall('staticsFields', shown ? { parameters, iteration } : undefined).data?.derived;
  const [dragged, setDragged] = useState<Conditioning>();
  const change: Change = (changes, done) => {
    setDragged(done ? undefined : changes);
    if (done) setParameters({ ...changes });
  };
  const describe = ({ muteTime = 0, muteVelocity }: Mute): string =>
    `Mute ${formatValue(muteTime)} ms${muteVelocity ? `, ${formatValue(muteVelocity * perMetre)} ${unit}/s` : ''}`;
  const values: Conditioning = { ...found, ...parameters, ...dragged };
  if (offsets.length === 0) return [];
  return [
    ...windowOverlays(values, time, offsets.length, change),
    ...muteOverlays(values, offsets, describe, change),
    ...offsetOverlays(values, offsets),
    // As the service has read it, so that one typed wrongly is not drawn.
    ...horizonOverlays(found ?? {}, grid, headers),
  ];
}
