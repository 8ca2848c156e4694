import { clamp, mean } from '../../base/numbers.ts';
import type { Plan } from './plan.ts';

export interface FramePlace {
  along: number;
  across: number;
}

/** Metres along a line, and to the left of it. */
export interface Frame {
  readonly isStraight: boolean;
  /** Sets `place` from a map position. On a curve, it starts from `place.along`, or from the nearest part if NaN. */
  locate(x: number, y: number, place: FramePlace): void;
  toMap(along: number, across: number): [number, number];
}

/** Lines run eastwards, or northwards when they are nearer to that. */
export function runsForward(dx: number, dy: number): boolean {
  return Math.abs(dx) >= Math.abs(dy) - 1e-9 ? dx > 0 : dy > 0;
}

export function straightFrame(originX: number, originY: number, angle: number): Frame {
  // A line along an axis keeps its coordinates exactly.
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)].map((value) => (Math.abs(value) < 1e-12 ? 0 : value));
  return {
    isStraight: true,
    locate(x, y, place) {
      place.along = (x - originX) * cosine + (y - originY) * sine;
      place.across = (y - originY) * cosine - (x - originX) * sine;
    },
    toMap: (along, across) => [originX + along * cosine - across * sine, originY + along * sine + across * cosine],
  };
}

export function forwardAngle(angle: number): number {
  return runsForward(Math.cos(angle), Math.sin(angle)) ? angle : angle + Math.PI;
}

/** The straight line nearest to the points. */
export function principalFrame({ x, y }: Plan): Frame {
  const [centreX, centreY] = [mean(x), mean(y)];
  const difference = mean(x.map((value, k) => (value - centreX) ** 2 - (y[k] - centreY) ** 2));
  const product = mean(x.map((value, k) => (value - centreX) * (y[k] - centreY)));
  return straightFrame(centreX, centreY, forwardAngle(0.5 * Math.atan2(2 * product, difference)));
}

const MOST_STEPS = 30;
const COARSE_NODES = 128;

/** The frame of a smooth curve, given at nodes `step` apart. Beyond its ends it goes straight on. */
export function curvedFrame({ x, y }: Plan, step: number): Frame {
  const last = x.length - 1;
  const slopes = (values: Float64Array): Float64Array =>
    values.map((_, k) => (values[Math.min(last, k + 1)] - values[Math.max(0, k - 1)]) / (k % last ? 2 : 1));
  const [slopeX, slopeY] = [slopes(x), slopes(y)];
  const at = { x: 0, y: 0, cosine: 1, sine: 0 };
  const moveTo = (along: number): void => {
    const node = clamp(Math.floor(along / step), 0, last - 1);
    const part = along / step - node;
    const turn = clamp(part, 0, 1);
    const dx = slopeX[node] + turn * (slopeX[node + 1] - slopeX[node]);
    const dy = slopeY[node] + turn * (slopeY[node + 1] - slopeY[node]);
    const length = Math.sqrt(dx * dx + dy * dy) || 1;
    at.x = x[node] + part * (x[node + 1] - x[node]);
    at.y = y[node] + part * (y[node + 1] - y[node]);
    at.cosine = dx / length;
    at.sine = dy / length;
  };
  const nearestAmong = (px: number, py: number, from: number, to: number, stride: number): number => {
    let best = from;
    for (let k = from, least = Infinity; k <= to; k += stride) {
      const square = (x[k] - px) ** 2 + (y[k] - py) ** 2;
      if (square >= least) continue;
      least = square;
      best = k;
    }
    return best;
  };
  const stride = Math.ceil(last / COARSE_NODES);
  const nearestNode = (px: number, py: number): number => {
    const rough = nearestAmong(px, py, 0, last, stride);
    return nearestAmong(px, py, Math.max(0, rough - stride), Math.min(last, rough + stride), 1);
  };
  return {
    isStraight: false,
    locate(px, py, place) {
      if (Number.isNaN(place.along)) place.along = step * nearestNode(px, py);
      // Far outside a bend a full step overshoots, so the steps shorten when they change direction.
      for (let k = 0, damping = 1, before = 0; k < MOST_STEPS; k++) {
        moveTo(place.along);
        const ahead = (px - at.x) * at.cosine + (py - at.y) * at.sine;
        if (ahead * before < -0.25 * before * before) damping /= 2;
        place.along += damping * ahead;
        if (Math.abs(ahead) < 1e-4 * step) break;
        before = ahead;
      }
      place.across = (py - at.y) * at.cosine - (px - at.x) * at.sine;
    },
    toMap(along, across) {
      moveTo(along);
      return [at.x - across * at.sine, at.y + across * at.cosine];
    },
  };
}

export interface Located {
  readonly along: Float64Array;
  readonly across: Float64Array;
}

export function locateAll(frame: Frame, { x, y }: Plan): Located {
  const located = { along: new Float64Array(x.length), across: new Float64Array(x.length) };
  const place = { along: 0, across: 0 };
  for (let k = 0; k < x.length; k++) {
    place.along = NaN;
    frame.locate(x[k], y[k], place);
    located.along[k] = place.along;
    located.across[k] = place.across;
  }
  return located;
}
