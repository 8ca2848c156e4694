import { interpolate } from '../../base/numbers.ts';

/** P-wave phase speed over the speed along the symmetry axis, at `angle` radians from it (acoustic approximation). */
export function phaseSpeed(epsilon: number, delta: number, angle: number): number {
  const square = Math.sin(angle) ** 2;
  const root = (1 + 2 * epsilon * square) ** 2 - 2 * (epsilon - delta) * Math.sin(2 * angle) ** 2;
  return Math.sqrt(0.5 + epsilon * square + 0.5 * Math.sqrt(Math.max(0, root)));
}

/** Entries of a slowness curve per right angle. */
const STEPS = 90;
/** Thomsen's parameters are rounded to this, so that a smooth model needs few curves. */
const PRECISION = 0.001;

/** The slowness of a ray over that along the symmetry axis, against its angle to the axis, from 0 to pi. */
export type SlownessCurve = Float32Array;

const curves = new Map<number, SlownessCurve>();

export function slownessCurve(epsilon: number, delta: number): SlownessCurve {
  const [epsilonSteps, deltaSteps] = [Math.round(epsilon / PRECISION), Math.round(delta / PRECISION)];
  const key = epsilonSteps * 1e5 + deltaSteps;
  let curve = curves.get(key);
  if (!curve) {
    curve = curveFor(epsilonSteps * PRECISION, deltaSteps * PRECISION);
    curves.set(key, curve);
  }
  return curve;
}

/** `angle` is between -pi and pi. */
export function relativeSlowness(curve: SlownessCurve, angle: number): number {
  const place = Math.abs(angle) * ((2 * STEPS) / Math.PI);
  const below = place | 0;
  return curve[below] + (place - below) * (curve[below + 1] - curve[below]);
}

/** Energy travels at the group velocity, which leans away from the wavefront's normal where the speed varies. */
function curveFor(epsilon: number, delta: number): SlownessCurve {
  const step = Math.PI / 2 / STEPS;
  const angles = new Float64Array(STEPS + 1);
  const slownesses = angles.map((_, at) => {
    const speed = phaseSpeed(epsilon, delta, at * step);
    const [before, after] = [-0.01, 0.01].map((shift) => phaseSpeed(epsilon, delta, (at + shift) * step));
    const slope = (after - before) / (0.02 * step);
    // A cusp folds the angles back; the curve then cuts across it.
    angles[at] = Math.max(at * step + Math.atan(slope / speed), at ? angles[at - 1] + 1e-9 : 0);
    return 1 / Math.hypot(speed, slope);
  });
  return Float32Array.from({ length: 2 * STEPS + 2 }, (_, at) =>
    interpolate(angles, slownesses, (STEPS - Math.abs(STEPS - at)) * step),
  );
}
