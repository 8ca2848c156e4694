// A smooth curve through the stations of a crooked line, whatever its shape.
import { clamp, interpolate } from '../../base/numbers.ts';
import { blurGrid } from '../../inversion/smoothing.ts';
import { curvedFrame, runsForward, type Frame } from './frame.ts';
import { thinned, type Plan } from './plan.ts';

/** The spanning tree takes time as the square of this. */
const MOST_CELLS = 1000;
const MOST_NODES = 4000;
const NODES_PER_WIDTH = 4;

/** Prim's shortest spanning tree from `root`: each point's parent, and the point farthest along the tree. */
function spanningTree({ x, y }: Plan, root: number): { parent: Int32Array; farthest: number } {
  const parent = new Int32Array(x.length).fill(-1);
  const gapSquare = new Float64Array(x.length).fill(Infinity);
  const depth = new Float64Array(x.length).fill(-1);
  let farthest = root;
  for (let joined = root; joined >= 0;) {
    depth[joined] = joined === root ? 0 : depth[parent[joined]] + Math.sqrt(gapSquare[joined]);
    if (depth[joined] > depth[farthest]) farthest = joined;
    let nearest = -1;
    for (let k = 0; k < x.length; k++) {
      if (depth[k] >= 0) continue;
      const square = (x[k] - x[joined]) ** 2 + (y[k] - y[joined]) ** 2;
      if (square < gapSquare[k]) {
        gapSquare[k] = square;
        parent[k] = joined;
      }
      if (nearest < 0 || gapSquare[k] < gapSquare[nearest]) nearest = k;
    }
    joined = nearest;
  }
  return { parent, farthest };
}

/** The longest path in the spanning tree of the stations, thinned to cells. On a 2D line, it runs from end to end. */
export function backboneOf(stations: Plan, cellSize: number): Plan {
  let cells = thinned(stations, cellSize);
  for (let size = 2 * cellSize; cells.x.length > MOST_CELLS; size *= 2) cells = thinned(stations, size);
  const { parent, farthest } = spanningTree(cells, spanningTree(cells, 0).farthest);
  const path = [farthest];
  while (parent[path.at(-1)!] >= 0) path.push(parent[path.at(-1)!]);
  const end = path.at(-1)!;
  if (!runsForward(cells.x[end] - cells.x[farthest], cells.y[end] - cells.y[farthest])) path.reverse();
  return { x: Float64Array.from(path, (k) => cells.x[k]), y: Float64Array.from(path, (k) => cells.y[k]) };
}

/** The path at equal steps of about `wanted` metres. */
function evenlySpaced({ x, y }: Plan, wanted: number): { nodes: Plan; step: number } {
  const distance = new Float64Array(x.length);
  for (let k = 1; k < x.length; k++) distance[k] = distance[k - 1] + Math.hypot(x[k] - x[k - 1], y[k] - y[k - 1]);
  const length = distance[x.length - 1];
  const steps = clamp(Math.ceil(length / wanted), 2, MOST_NODES);
  const sample = (values: Float64Array): Float64Array =>
    Float64Array.from({ length: steps + 1 }, (_, k) => interpolate(distance, values, (k * length) / steps));
  return { nodes: { x: sample(x), y: sample(y) }, step: length / steps };
}

/** Gaussian smoothing. The ends are mirrored through themselves, so that a straight path stays as it is. */
function smoothed(values: Float64Array, width: number): Float64Array {
  const last = values.length - 1;
  const reach = Math.min(last, Math.ceil(3 * width));
  const valueAt = (k: number): number =>
    k < 0 ? 2 * values[0] - values[-k] : k > last ? 2 * values[last] - values[2 * last - k] : values[k];
  const mirrored = Float64Array.from({ length: values.length + 2 * reach }, (_, k) => valueAt(k - reach));
  const weights = mirrored.map(() => 1);
  for (const line of [mirrored, weights]) blurGrid(line, line.length, width, 0);
  return values.map((_, node) => mirrored[node + reach] / weights[node + reach]);
}

/** The frame of a path of two points or more, smoothed over `width` metres. */
export function frameAlong(path: Plan, width: number): Frame {
  const rough = evenlySpaced(path, width / NODES_PER_WIDTH);
  const smooth = { x: smoothed(rough.nodes.x, width / rough.step), y: smoothed(rough.nodes.y, width / rough.step) };
  const { nodes, step } = evenlySpaced(smooth, rough.step);
  return curvedFrame(nodes, step);
}
