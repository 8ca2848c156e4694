// Dip limits, picked on a CSP gather as a mute is. They are kept in the form, as the values of --dip-pick.
import { clamp, interpolate } from '../../core/base/numbers.ts';
import type { Slice } from '../../core/imaging/slices.ts';
import type { ParameterValues } from '../controls/parameter-text.ts';
import type { Overlay } from '../seismic/overlays.ts';
import type { PanelPoint } from '../seismic/seismic-data.ts';
import { setMethodParameters, useImaging } from './settings.ts';

const COLOUR = '#ffd166';
const DEGREE = Math.PI / 180;
const NONE: readonly string[] = [];
/** The curve is drawn through this many times. */
const CURVE_POINTS = 100;

interface Limit {
  /** Of the image, in seconds. */
  readonly time: number;
  readonly degrees: number;
}

export function dipPicksIn(values?: ParameterValues): readonly string[] {
  return (values?.dipPick as readonly string[] | undefined) ?? NONE;
}

export function setDipPicks(method: string, picks: readonly string[]): void {
  const { dipPick: _replaced, ...others } = useImaging.getState().parameters[method] ?? {};
  setMethodParameters(method, picks.length ? { ...others, dipPick: picks } : others);
}

/** Between a limit and its place in a gather, where the hyperbola of its time reaches that angle. */
function gatherGeometry({ axis, across, moveout }: Slice): {
  times: number[];
  pointOf: (limit: Limit) => PanelPoint;
  limitAt: (point: PanelPoint) => Limit;
} {
  const { velocities, flattened } = moveout!;
  const times = Array.from(velocities, (_, k) => axis.start + k * axis.interval);
  const perTrace = across.values[1] - across.values[0];
  const pathOf = (time: number): number => time * interpolate(times, velocities, time);
  return {
    times,
    pointOf({ time, degrees }) {
      const angle = Math.min(degrees, 89) * DEGREE;
      return { trace: (pathOf(time) * Math.tan(angle)) / perTrace, time: flattened ? time : time / Math.cos(angle) };
    },
    limitAt(point) {
      const offset = Math.max(0, point.trace) * perTrace;
      const above = times.findLast((time, k) => Math.hypot(time, offset / velocities[k]) <= point.time) ?? 0;
      const time = Math.max(axis.interval, flattened ? point.time : above);
      return { time, degrees: clamp(Math.atan2(offset, pathOf(time)) / DEGREE, 5, 90) };
    },
  };
}

/** The limit that the run had, dashed, and any that is picked on this gather for the next. */
export function dipEditor(
  slice: Slice,
  method: string,
  picks: readonly string[],
): { overlays: Overlay[]; add: (point: PanelPoint) => void } {
  const { times, pointOf, limitAt } = gatherGeometry(slice);
  const place = `${slice.x[0].toFixed(2)},${slice.y[0].toFixed(2)},`;
  const write = ({ time, degrees }: Limit): string => `${place}${(1000 * time).toFixed(1)},${degrees.toFixed(1)}`;
  const own = picks.flatMap((text, index) => {
    const [, , ms, degrees] = text.split(',').map(Number);
    return text.startsWith(place) ? [{ index, time: ms / 1000, degrees }] : [];
  });
  const curve = (at: ArrayLike<number>, degrees: ArrayLike<number>, dashed: boolean): Overlay => ({
    kind: 'curve',
    colour: COLOUR,
    dashed,
    points: times
      .filter((time, k) => time >= 0 && k % Math.ceil(times.length / CURVE_POINTS) === 0)
      .map((time) => pointOf({ time, degrees: interpolate(at, degrees, time) })),
  });
  const sorted = own.toSorted((a, b) => a.time - b.time);
  const picked = own.length
    ? [
        curve(
          sorted.map(({ time }) => time),
          sorted.map(({ degrees }) => degrees),
          false,
        ),
      ]
    : [];
  const markers = own.map((pick): Overlay => ({
    kind: 'marker',
    at: pointOf(pick),
    colour: COLOUR,
    label: `${Math.round(pick.degrees)}°`,
    onDrag: (to) => setDipPicks(method, picks.with(pick.index, write(limitAt(to)))),
    onRemove: () => setDipPicks(method, picks.toSpliced(pick.index, 1)),
  }));
  return {
    overlays: [curve(times, slice.moveout!.dips, true), ...picked, ...markers],
    add: (point) => setDipPicks(method, [...picks, write(limitAt(point))]),
  };
}
