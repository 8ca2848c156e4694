// Reflection times through layers with curved boundaries, by Fermat's principle. The unknowns are the x of each place
// where the ray meets a boundary. Each depends on its two neighbours alone, so a Newton step is a tridiagonal solve.
import type { Point } from './layout.ts';

/** A layer and its base, which lies at depth + slope x - height cos(2 pi (x - crest) / wavelength). */
export interface Layer {
  /** Metres per second. */
  readonly velocity: number;
  /** Of the reflection from its base. */
  readonly amplitude: number;
  readonly depth: number;
  readonly slope?: number;
  readonly fold?: { readonly height: number; readonly wavelength: number; readonly crest: number };
}

export const MAX_LAYERS = 64;
const MAX_STEPS = 60;
/** Seconds. The time is stationary, so it settles long before the path does. */
const SETTLED = 1e-7;

const [x, depth, slope, curvature, gradient, diagonal, coupling, step] = Array.from(
  { length: 8 },
  () => new Float64Array(2 * MAX_LAYERS + 1),
);

/** Puts a node of the path on a layer's base, at the node's x. */
function settleNode(node: number, layer: Layer): void {
  slope[node] = layer.slope ?? 0;
  depth[node] = layer.depth + slope[node] * x[node];
  curvature[node] = 0;
  if (!layer.fold) return;
  const wavenumber = (2 * Math.PI) / layer.fold.wavelength;
  const phase = wavenumber * (x[node] - layer.fold.crest);
  const rise = layer.fold.height * Math.cos(phase);
  depth[node] -= rise;
  slope[node] += layer.fold.height * wavenumber * Math.sin(phase);
  curvature[node] = rise * wavenumber * wavenumber;
}

export function baseDepth(layer: Layer, at: number): number {
  x[0] = at;
  settleNode(0, layer);
  return depth[0];
}

/** The time along the present path, which has nodes 0 to `last`. Fills in its first and second derivatives. */
function measurePath(layers: readonly Layer[], last: number): number {
  for (let node = 1; node < last; node++) settleNode(node, layers[Math.min(node, last - node) - 1]);
  let time = 0;
  let pullAbove = 0;
  for (let from = 0, to = 1; to <= last; from++, to++) {
    const slowness = 1 / layers[Math.min(from, last - to)].velocity;
    const dx = x[to] - x[from];
    const dz = depth[to] - depth[from];
    const length = Math.sqrt(dx * dx + dz * dz);
    const ux = dx / length;
    const uz = dz / length;
    const turnFrom = ux * slope[from] - uz;
    const turnTo = ux * slope[to] - uz;
    const stiffness = slowness / length;
    time += length * slowness;
    gradient[from] -= (ux + uz * slope[from]) * slowness;
    gradient[to] = (ux + uz * slope[to]) * slowness;
    // A boundary that curves the other way is taken as straight, so that every step leads downhill.
    diagonal[from] += turnFrom * turnFrom * stiffness + Math.max(0, (pullAbove - uz * slowness) * curvature[from]);
    diagonal[to] = turnTo * turnTo * stiffness;
    coupling[from] = -turnFrom * turnTo * stiffness;
    pullAbove = uz * slowness;
  }
  return time;
}

/** Finds the Newton step, and returns the time that it should save. */
function solveStep(last: number): number {
  for (let node = 2; node < last; node++) {
    const ratio = coupling[node - 1] / diagonal[node - 1];
    diagonal[node] -= ratio * coupling[node - 1];
    gradient[node] -= ratio * gradient[node - 1];
  }
  let saving = 0;
  step[last] = 0;
  for (let node = last - 1; node > 0; node--) {
    step[node] = (gradient[node] - coupling[node] * step[node + 1]) / diagonal[node];
    saving += (gradient[node] * gradient[node]) / diagonal[node] / 2;
  }
  return saving;
}

/** Starts from straight legs to the midpoint. */
function startPath(layers: readonly Layer[], reflector: number, source: Point, receiver: Point): void {
  const last = 2 * reflector + 2;
  const middle = (source.x + receiver.x) / 2;
  const bottom = baseDepth(layers[reflector], middle);
  for (let layer = 0; layer <= reflector; layer++) {
    const share = baseDepth(layers[layer], middle) / bottom;
    x[layer + 1] = source.x + share * (middle - source.x);
    x[last - layer - 1] = receiver.x + share * (middle - receiver.x);
  }
  [x[0], depth[0], x[last], depth[last]] = [source.x, -source.z, receiver.x, -receiver.z];
}

/** Seconds from the source to the base of layer `reflector` and back. Both stations are in the top layer, at y = 0. */
export function reflectionTime(layers: readonly Layer[], reflector: number, source: Point, receiver: Point): number {
  const last = 2 * reflector + 2;
  startPath(layers, reflector, source, receiver);
  let time = measurePath(layers, last);
  for (let steps = 0; steps < MAX_STEPS; steps++) {
    if (solveStep(last) < SETTLED) break;
    for (let node = 1; node < last; node++) x[node] -= step[node];
    let next = measurePath(layers, last);
    for (let share = 0.5; next > time && share > 1e-6; share /= 2) {
      for (let node = 1; node < last; node++) x[node] += share * step[node];
      next = measurePath(layers, last);
    }
    time = next;
  }
  return time;
}
