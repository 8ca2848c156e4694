import { useEffect, useEffectEvent, useRef, useState, type RefObject } from 'react';
import type { Object3D } from 'three';
import { disposeTree } from './dispose.ts';
import type { Shape } from './space.ts';
import { Stage, type Viewpoint } from './stage.ts';

export interface StageHandle {
  /** Absent while it is being rebuilt. */
  readonly stage?: Stage;
  /** True when there will be none until `retry`. */
  readonly failed?: boolean;
  readonly retry: () => void;
}

export interface StageOptions {
  /** The accessible name of the picture. */
  readonly label: string;
  readonly viewpoint: Viewpoint;
  /** Memoised. */
  readonly shape: Shape;
}

/** Milliseconds for the graphics driver to come back. */
const RECOVERY_DELAY = 1000;
/** A context that keeps being lost would otherwise be rebuilt for ever. */
const MOST_RECOVERIES = 3;

/** A stage on a new canvas in `host`. When its WebGL context is lost, another is built. */
export function useStage(
  host: RefObject<HTMLElement | null>,
  { label, viewpoint, shape }: StageOptions,
  onLoss: () => void,
): StageHandle {
  const [state, setState] = useState<Omit<StageHandle, 'retry'>>({});
  const [attempt, setAttempt] = useState(0);
  const losses = useRef(0);
  const reportLoss = useEffectEvent(onLoss);
  useEffect(() => {
    const canvas = Object.assign(document.createElement('canvas'), { role: 'img', ariaLabel: label });
    const listening = new AbortController();
    let stage: Stage | undefined;
    let timer = 0;
    const recover = (): void => {
      reportLoss();
      if (++losses.current > MOST_RECOVERIES) return setState({ failed: true });
      setState({});
      timer = window.setTimeout(() => setAttempt(attempt + 1), RECOVERY_DELAY);
    };
    try {
      stage = new Stage(canvas, viewpoint, shape);
      canvas.addEventListener('webglcontextlost', recover, { signal: listening.signal });
      host.current?.prepend(canvas);
      // oxlint-disable-next-line react/set-state-in-effect -- a stage cannot be made before its host is on the page.
      setState({ stage });
    } catch {
      setState({ failed: true });
    }
    return () => {
      listening.abort();
      clearTimeout(timer);
      stage?.dispose();
      canvas.remove();
    };
  }, [host, label, viewpoint, shape, attempt]);
  const retry = (): void => {
    losses.current = 0;
    setAttempt(attempt + 1);
  };
  return { ...state, retry };
}

/** Keeps what `build` makes on the stage until `build` changes, and then frees it. */
export function useOnStage(stage: Stage | undefined, build: () => Object3D | undefined): void {
  useEffect(() => {
    if (!stage) return undefined;
    const object = build();
    if (object) stage.cube.add(object);
    stage.redraw();
    return () => object && disposeTree(object);
  }, [stage, build]);
}
