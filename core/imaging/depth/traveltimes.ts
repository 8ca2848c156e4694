import { clamp } from '../../base/numbers.ts';
import { lagrangeWeights } from '../lagrange.ts';
import { relativeSlowness, slownessCurve, type SlownessCurve } from './anisotropy.ts';

/** A vertical slice of the earth. Node `column * depths + level` lies `level * depthStep` metres below the datum. */
export interface Medium {
  readonly columns: number;
  readonly depths: number;
  readonly spacing: number;
  readonly depthStep: number;
  /** Metres per second along the symmetry axis. */
  readonly velocity: Float32Array;
  readonly epsilon: Float32Array;
  readonly delta: Float32Array;
  /** Radians from straight down to the symmetry axis, positive towards higher columns. */
  readonly tilt: Float32Array;
}

/** Metres from the medium's first column, and below its top. */
export interface Origin {
  readonly along: number;
  readonly depth: number;
}

/** Places tried between two columns. */
const REFINE = 4;
/** The tangent of the steepest ray that is followed: about 80 degrees from the vertical. */
const STEEPEST = 6;
/** Levels below the origin that straight rays reach. */
const STRAIGHT_LEVELS = 2;

/**
 * Gives a function for the least one-way time from an origin to every node, along rays that keep going down. Each level
 * follows from the one above by Fermat's principle, with the group velocity in the ray's direction. Rays that turn,
 * and head waves, carry little energy and are left out. Nodes above the origin get Infinity.
 */
export function traveltimeSolver(medium: Medium): (origin: Origin, first: number, count: number) => Float32Array {
  const curves = Array.from(medium.epsilon, (epsilon, node) => slownessCurve(epsilon, medium.delta[node]));
  const descend = descent(medium, curves);
  return (origin, first, count) => {
    const times = new Float32Array(count * medium.depths).fill(Infinity);
    const top = Math.max(0, Math.ceil(origin.depth / medium.depthStep - 1e-6));
    let row: Float64Array = new Float64Array(count);
    for (let level = top; level < medium.depths; level++) {
      if (level > top + STRAIGHT_LEVELS) row = descend(row, first, level);
      else row = row.map((_, at) => straightTime(medium, curves, origin, first + at, level));
      for (let at = 0; at < count; at++) times[at * medium.depths + level] = row[at];
    }
    return times;
  };
}

function straightTime(medium: Medium, curves: SlownessCurve[], origin: Origin, column: number, level: number): number {
  const across = column * medium.spacing - origin.along;
  const down = Math.max(0, level * medium.depthStep - origin.depth);
  const angle = Math.atan2(across, down);
  const pieces = 8;
  let slowness = 0;
  for (let piece = 0; piece < pieces; piece++) {
    const share = (piece + 0.5) / pieces;
    const node =
      clamp(Math.round((origin.along + share * across) / medium.spacing), 0, medium.columns - 1) * medium.depths +
      clamp(Math.round((origin.depth + share * down) / medium.depthStep), 0, medium.depths - 1);
    slowness += relativeSlowness(curves[node], angle - medium.tilt[node]) / medium.velocity[node];
  }
  return (Math.hypot(across, down) * slowness) / pieces;
}

/** Gives the step from the times of one level, in columns from `first`, to those of `level` below it. */
function descent(
  { spacing, depthStep, depths, velocity, tilt }: Medium,
  curves: SlownessCurve[],
): (above: Float64Array, first: number, level: number) => Float64Array {
  const widest = Math.ceil((STEEPEST * depthStep * REFINE) / spacing);
  const runs = Float64Array.from({ length: 2 * widest + 1 }, (_, at) => ((widest - at) * spacing) / REFINE);
  const lengths = runs.map((run) => Math.hypot(run, depthStep));
  const angles = runs.map((run) => Math.atan2(run, depthStep));

  return (above, first, level) => {
    const starts = refineTimes(above);
    const slownesses = starts.map((_, place) => {
      const node = (first + Math.floor(place / REFINE)) * depths + level - 1;
      const share = (place % REFINE) / REFINE;
      return share ? (1 - share) / velocity[node] + share / velocity[node + depths] : 1 / velocity[node];
    });
    // The time to a column by way of the point `shift` places from straight above it.
    const timeBy = (column: number, shift: number): number => {
      const place = column * REFINE + shift;
      if (Math.abs(shift) > widest || place < 0 || place >= starts.length) return Infinity;
      const node = (first + column) * depths + level;
      const slowness = 0.5 * (slownesses[place] + 1 / velocity[node]);
      const ray = shift + widest;
      return starts[place] + lengths[ray] * slowness * relativeSlowness(curves[node], angles[ray] - tilt[node]);
    };
    const below = new Float64Array(above.length).fill(Infinity);
    sweep(below, timeBy, 1);
    sweep(below, timeBy, -1);
    return below;
  };
}

/** Each column starts from its neighbour's ray and slides to the least time. Sweeps both ways find both of two branches. */
function sweep(times: Float64Array, timeBy: (column: number, shift: number) => number, direction: number): void {
  let shift = 0;
  for (let done = 0; done < times.length; done++) {
    const column = direction > 0 ? done : times.length - 1 - done;
    let here = timeBy(column, shift);
    if (here === Infinity) here = timeBy(column, (shift = 0));
    let left = timeBy(column, shift - 1);
    let right = timeBy(column, shift + 1);
    while (left < here) {
      right = here;
      here = left;
      left = timeBy(column, --shift - 1);
    }
    while (right < here) {
      left = here;
      here = right;
      right = timeBy(column, ++shift + 1);
    }
    const curvature = left - 2 * here + right;
    if (curvature > 0 && curvature < Infinity) here -= (left - right) ** 2 / (8 * curvature);
    if (here < times[column]) times[column] = here;
  }
}

const BETWEEN = Array.from({ length: REFINE }, (_, part) => lagrangeWeights(part / REFINE));

/** Interpolates the squares, which are smooth even near the origin. */
function refineTimes(times: Float64Array): Float64Array {
  const last = times.length - 1;
  const refined = new Float64Array(last * REFINE + 1);
  for (let place = 0; place < refined.length; place++) {
    const column = Math.floor(place / REFINE);
    const part = place % REFINE;
    if (part === 0) refined[place] = times[column];
    else if (column === 0 || column === last - 1) {
      refined[place] = times[column] + (part / REFINE) * (times[column + 1] - times[column]);
    } else {
      let square = 0;
      for (let tap = 0; tap < 4; tap++) square += BETWEEN[part][tap] * times[column + tap - 1] ** 2;
      refined[place] = Math.sqrt(Math.max(0, square));
    }
  }
  return refined;
}
