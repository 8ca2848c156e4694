import {
  useEffect,
  useEffectEvent,
  useRef,
  useState,
  type DOMAttributes,
  type MouseEvent,
  type RefObject,
} from 'react';
import { clamp, extent } from '../../core/base/numbers.ts';
import { contains, pointAt, zoomAbout, zoomToBox, type Box, type Frame } from './frame.ts';
import { handleAt, type Overlay } from './overlays.ts';
import { showAll, type PaneLink } from './pane-link.ts';
import type { PanelPoint } from './seismic-data.ts';

interface Press {
  readonly x: number;
  readonly y: number;
  /** As it was at the press, since panning changes it. */
  readonly frame: Frame;
  /** The overlay that was grabbed, or -1. */
  readonly handle: number;
  readonly boxing: boolean;
  moved: boolean;
}

interface GestureOptions {
  readonly surface: RefObject<HTMLElement | null>;
  readonly frame: Frame;
  readonly link: PaneLink;
  readonly overlays: readonly Overlay[];
  readonly onClick?: (point: PanelPoint) => void;
  readonly onPick?: (point: PanelPoint) => void;
}

interface Gestures {
  readonly handlers: DOMAttributes<HTMLElement>;
  /** The box being dragged out to zoom to. */
  readonly box?: Box;
  readonly overHandle: boolean;
}

/** Pixels that a click may slip. */
const CLICK_SLACK = 3;
const DOUBLE_CLICK_MS = 350;
const ZOOM_PER_WHEEL_PIXEL = 0.002;

function placeOf(element: Element, event: { clientX: number; clientY: number }): [number, number] {
  const { left, top } = element.getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

/** The part of the frame between a press and a pixel. */
function boxBetween({ frame, ...press }: Press, x: number, y: number): Box {
  const [left, right] = extent([press.x, x].map((at) => clamp(at, frame.left, frame.left + frame.width)));
  const [top, bottom] = extent([press.y, y].map((at) => clamp(at, frame.top, frame.top + frame.height)));
  return { left, top, width: right - left, height: bottom - top };
}

/** The wheel zooms time; with Shift or over the top axis, traces; with Ctrl or a pinch, both. */
function useWheelZoom({ surface, frame, link }: GestureOptions): void {
  const onWheel = useEffectEvent((event: WheelEvent) => {
    event.preventDefault();
    const [x, y] = placeOf(surface.current!, event);
    const factor = Math.exp(-ZOOM_PER_WHEEL_PIXEL * (event.deltaY || event.deltaX));
    const across = event.shiftKey || y < frame.top;
    const both = event.ctrlKey || event.metaKey;
    link.setState(zoomAbout(frame, x, y, both || across ? factor : 1, both || !across ? factor : 1));
  });
  useEffect(() => {
    const element = surface.current;
    // React's own wheel listeners are passive, and could not stop the page from zooming.
    element?.addEventListener('wheel', onWheel, { passive: false });
    return () => element?.removeEventListener('wheel', onWheel);
  }, [surface]);
}

/**
 * Makes a click's change once it is clear that no second click makes it a double one: after a while, or at once when a
 * key is pressed or the pointer moves on.
 */
function unlessDoubled(click: { clientX: number; clientY: number }, change: () => void): void {
  const waiting = new AbortController();
  const end = (isSingle: boolean): void => {
    if (!waiting.signal.aborted && isSingle) change();
    waiting.abort();
  };
  const hasLeft = ({ clientX, clientY }: PointerEvent): boolean =>
    Math.hypot(clientX - click.clientX, clientY - click.clientY) > CLICK_SLACK;
  const options = { capture: true, signal: waiting.signal };
  addEventListener('pointermove', (event) => hasLeft(event) && end(true), options);
  addEventListener('pointerdown', (event) => end(hasLeft(event) || event.button !== 0), options);
  addEventListener('keydown', () => end(true), options);
  setTimeout(() => end(true), DOUBLE_CLICK_MS);
}

/** A drag moves the overlay under it, or else pans; with Shift it draws a box to zoom to. */
export function useGestures(options: GestureOptions): Gestures {
  const { frame, link, overlays, onClick, onPick } = options;
  const press = useRef<Press>(undefined);
  const clicked = useRef<PanelPoint>(undefined);
  const [box, setBox] = useState<Box>();
  const [overHandle, setOverHandle] = useState(false);
  useWheelZoom(options);

  const drag = (from: Press, x: number, y: number, done: boolean): void => {
    if (from.handle >= 0) return overlays[from.handle]?.onDrag?.(pointAt(frame, x, y), done);
    if (from.boxing) {
      setBox(done ? undefined : boxBetween(from, x, y));
      if (done) link.setState(zoomToBox(frame, boxBetween(from, x, y)));
      return;
    }
    link.setState(zoomToBox(from.frame, { ...frame, left: frame.left + from.x - x, top: frame.top + from.y - y }));
  };
  const handleUnder = (event: MouseEvent): number => handleAt(frame, overlays, ...placeOf(event.currentTarget, event));

  const handlers: DOMAttributes<HTMLElement> = {
    onPointerDown(event) {
      if (event.button !== 0) return;
      const [x, y] = placeOf(event.currentTarget, event);
      const handle = event.shiftKey ? -1 : handleUnder(event);
      if (event.altKey) return overlays[handle]?.onRemove?.();
      overlays[handle]?.onPress?.();
      event.currentTarget.setPointerCapture(event.pointerId);
      press.current = { x, y, frame, handle, boxing: event.shiftKey, moved: false };
    },
    onPointerMove(event) {
      const [x, y] = placeOf(event.currentTarget, event);
      const { trace, time } = pointAt(frame, x, y);
      link.setState({ cursor: contains(frame, x, y) ? { across: (trace + 0.5) / frame.traceCount, time } : undefined });
      const from = press.current;
      if (!from) return setOverHandle(handleUnder(event) >= 0);
      from.moved ||= Math.hypot(x - from.x, y - from.y) > CLICK_SLACK;
      if (from.moved) drag(from, x, y, false);
    },
    onPointerUp(event) {
      const from = press.current;
      press.current = undefined;
      const [x, y] = placeOf(event.currentTarget, event);
      if (from?.moved) drag(from, x, y, true);
      else if (from && from.handle < 0 && contains(frame, x, y)) {
        clicked.current = pointAt(frame, x, y);
        onClick?.(clicked.current);
      }
    },
    // Unlike pointer events, this one counts the clicks.
    onClick(event) {
      const point = clicked.current;
      clicked.current = undefined;
      if (point && onPick && event.detail < 2) unlessDoubled(event, () => onPick(point));
    },
    onPointerCancel() {
      press.current = undefined;
      setBox(undefined);
    },
    onPointerLeave: () => link.setState({ cursor: undefined }),
    onDoubleClick: (event) => handleUnder(event) < 0 && showAll(link),
    onContextMenu(event) {
      event.preventDefault();
      overlays[handleUnder(event)]?.onRemove?.();
    },
  };
  return { handlers, box, overHandle };
}
