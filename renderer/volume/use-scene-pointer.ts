import { useRef, useState, type DOMAttributes, type PointerEvent } from 'react';
import { Vector2 } from 'three';
import type { VolumeLayout } from '../../core/views/volume-layout.ts';
import { openStation } from '../state/navigation.ts';
import type { Slices } from './amplitude-objects.ts';
import { draggedShare, sliceOn, stationNear, type SliceHit } from './picking.ts';
import type { Axis } from './space.ts';
import type { Stage } from './stage.ts';
import type { StationMark } from './station-marks.ts';

export interface Pointed {
  readonly station?: StationMark;
  readonly slice?: SliceHit;
}

interface Pickable {
  readonly volume: VolumeLayout;
  readonly slices: Slices;
  readonly marks: readonly StationMark[];
}

interface Press extends Pointed {
  readonly pixel: Vector2;
  moved: boolean;
}

/** Pixels that a click may slip. */
const CLICK_SLACK = 3;

function pixelOf({ currentTarget, clientX, clientY }: PointerEvent): Vector2 {
  const { left, top } = currentTarget.getBoundingClientRect();
  return new Vector2(clientX - left, clientY - top);
}

/** A drag on a slice moves it, and any other is left to the orbit controls. A click takes a station or a point. */
export function useScenePointer(
  stage: Stage | undefined,
  { volume, slices, marks }: Pickable,
  moveSlice: (axis: Axis, share: number) => void,
  onPick?: (hit: SliceHit) => void,
): { pointed: Pointed; handlers: DOMAttributes<HTMLElement> } {
  const press = useRef<Press>(undefined);
  const [pointed, setPointed] = useState<Pointed>({});
  if (!stage) return { pointed: {}, handlers: {} };
  const under = (pixel: Vector2): Pointed => {
    const station = stationNear(stage, marks, pixel);
    return station ? { station } : { slice: sliceOn(stage.rayThrough(pixel), slices, volume) };
  };
  const handlers: DOMAttributes<HTMLElement> = {
    onPointerDownCapture(event) {
      const pixel = pixelOf(event);
      press.current = { pixel, moved: false, ...(event.button === 0 && !event.altKey && under(pixel)) };
      if (!press.current.slice) return;
      event.stopPropagation();
      event.currentTarget.setPointerCapture(event.pointerId);
    },
    onPointerMove(event) {
      const pixel = pixelOf(event);
      const from = press.current;
      if (!from) return setPointed(under(pixel));
      from.moved ||= pixel.distanceTo(from.pixel) > CLICK_SLACK;
      if (from.moved && from.slice) moveSlice(from.slice.axis, draggedShare(stage, from.slice, pixel));
    },
    onPointerUp() {
      const { moved, station, slice } = press.current ?? {};
      press.current = undefined;
      if (moved) return;
      if (station) openStation({ side: station.side, index: station.index });
      if (slice) onPick?.(slice);
    },
    onPointerCancel: () => (press.current = undefined),
    onPointerLeave: () => setPointed({}),
  };
  return { pointed, handlers };
}
