import { clamp, interpolate } from '../../core/base/numbers.ts';
import { timesOf, type Curve } from '../../core/processing/flow.ts';
import type { Overlay } from '../seismic/overlays.ts';
import type { PanelPoint } from '../seismic/seismic-data.ts';

export interface DrawnMute {
  readonly curve: Curve;
  readonly shade: 'above' | 'below';
  readonly colour: string;
  readonly label: string;
  /** Seconds by which it moves on each trace. */
  readonly lateness?: Float32Array;
  /** `done` is false in the middle of a drag. */
  readonly onChange: (curve: Curve, done?: boolean) => void;
}

const tenths = (value: number): number => Math.round(10 * value) / 10;

/** The rows of the side of a spread that reaches farthest, by rising offset. */
function longerSide(offsets: Float32Array): number[] {
  const rows = Array.from(offsets.keys());
  return -offsets[0] > offsets.at(-1)!
    ? rows.filter((row) => offsets[row] <= 0).reverse()
    : rows.filter((row) => offsets[row] >= 0);
}

/** The point of a mute's curve that a place on the gather stands for. */
function pointAt({ lateness }: DrawnMute, offsets: Float32Array, { trace, time }: PanelPoint): Curve[number] {
  const row = clamp(Math.round(trace), 0, offsets.length - 1);
  return [tenths(Math.abs(offsets[row])), tenths(1000 * (time - (lateness?.[row] ?? 0)))];
}

export function withPointAt(mute: DrawnMute, offsets: Float32Array, at: PanelPoint): Curve {
  const added = pointAt(mute, offsets, at);
  return [...mute.curve.filter(([offset]) => offset !== added[0]), added].sort(([a], [b]) => a - b);
}

/** A mute over a gather whose signed offsets rise. Its line moves it whole, and each point has a handle. */
export function muteOverlays(mute: DrawnMute, offsets: Float32Array, lastTime: number): Overlay[] {
  const { curve, colour, lateness, onChange } = mute;
  const msAt = timesOf(curve);
  const timeOf = (row: number): number => msAt(Math.abs(offsets[row])) / 1000 + (lateness?.[row] ?? 0);
  const line: Overlay = {
    kind: 'curve',
    colour,
    shade: mute.shade,
    label: mute.label,
    points: Array.from(offsets, (_, trace) => ({ trace, time: timeOf(trace) })),
    onDrag(to, done) {
      const [offset, ms] = pointAt(mute, offsets, to);
      onChange(
        curve.map(([own, time]) => [own, tenths(time + ms - msAt(offset))]),
        done,
      );
    },
  };
  const side = longerSide(offsets).filter((row) => timeOf(row) < lastTime);
  const reach = side.map((row) => Math.abs(offsets[row]));
  // The first point that lies out of sight has its handle where the line leaves the gather.
  const shown = side.length > 0 ? curve.filter((_, k) => k === 0 || curve[k - 1][0] < reach.at(-1)!) : [];
  const handles = shown.map(([offset], k): Overlay => {
    const trace = Math.round(interpolate(reach, side, offset));
    return {
      kind: 'marker',
      colour,
      selected: true,
      at: { trace, time: timeOf(trace) },
      onRemove: curve.length > 1 ? () => onChange(curve.toSpliced(k, 1)) : undefined,
      onDrag(to, done) {
        const [moved, ms] = pointAt(mute, offsets, to);
        const inOrder = moved > (curve[k - 1]?.[0] ?? -1) && moved < (curve[k + 1]?.[0] ?? Infinity);
        onChange(curve.with(k, [inOrder ? moved : offset, ms]), done);
      },
    };
  });
  return [line, ...handles];
}
