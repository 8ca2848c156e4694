// Points in plan view: their neighbours, spacing and direction.
import { extent, mean, median } from '../../base/numbers.ts';
import { RowSet } from '../import/row-set.ts';

export interface Plan {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** Gives a function that visits every point within `radius` of point k, and some others; a few may come twice. */
export function neighbourhood({ x, y }: Plan, radius: number): (k: number, visit: (other: number) => void) => void {
  const mask = 2 ** Math.ceil(Math.log2(4 * x.length + 16)) - 1;
  const bucketOf = (k: number, east: number, north: number): number => {
    const mixed =
      Math.imul(Math.floor(x[k] / radius) + east, 0x9e3779b1) ^
      Math.imul(Math.floor(y[k] / radius) + north, 0x85ebca6b);
    return (mixed ^ (mixed >>> 15)) & mask;
  };
  const heads = new Int32Array(mask + 1).fill(-1);
  const next = new Int32Array(x.length);
  for (let k = 0; k < x.length; k++) {
    const bucket = bucketOf(k, 0, 0);
    next[k] = heads[bucket];
    heads[bucket] = k;
  }
  return (k, visit) => {
    for (let east = -1; east <= 1; east++) {
      for (let north = -1; north <= 1; north++) {
        for (let other = heads[bucketOf(k, east, north)]; other >= 0; other = next[other])
          if (other !== k) visit(other);
      }
    }
  };
}

/** Each point's cell, numbered as they come, in a grid of the given size over any number of axes. */
export function cellsOf(axes: readonly Float64Array[], size: number): { count: number; ofPoint: Int32Array } {
  const cells = new RowSet(axes.length);
  const ofPoint = new Int32Array(axes[0].length);
  for (let k = 0; k < ofPoint.length; k++) {
    // Adding 0 turns -0 into 0.
    for (let axis = 0; axis < axes.length; axis++) cells.row[axis] = Math.round(axes[axis][k] / size) + 0;
    ofPoint[k] = cells.add();
  }
  return { count: cells.count, ofPoint };
}

/** The mean of the values in each of `count` groups. Values in group -1 are left out. */
export function groupMeans(
  values: ArrayLike<number> | ((k: number) => number),
  groupOf: Int32Array,
  count: number,
): Float64Array {
  const means = new Float64Array(count);
  const members = new Int32Array(count);
  // A running mean is exact when the values are all the same.
  for (let k = 0; k < groupOf.length; k++) {
    const group = groupOf[k];
    if (group < 0) continue;
    const value = typeof values === 'function' ? values(k) : values[k];
    means[group] += (value - means[group]) / ++members[group];
  }
  return means;
}

/** One point for each cell that holds any: their centroid. */
export function thinned({ x, y }: Plan, size: number): Plan {
  const { count, ofPoint } = cellsOf([x, y], size);
  return { x: groupMeans(x, ofPoint, count), y: groupMeans(y, ofPoint, count) };
}

export function diameterOf({ x, y }: Plan): number {
  const [[west, east], [south, north]] = [extent(x), extent(y)];
  return x.length ? Math.hypot(east - west, north - south) : 0;
}

/** The usual step from a station to the next. */
export interface Stepping {
  /** Metres; 0 for a single position. */
  readonly spacing: number;
  /** Direction of the lines, in radians from the x axis. Absent when the steps point every way. */
  readonly angle?: number;
}

const SAME_PLACE = 0.01;
const MOST_SAMPLED = 20_000;

/** The vectors from points to their two nearest neighbours: on a line, the one before and the one after. */
function nearestSteps(plan: Plan): Plan {
  const { x, y } = plan;
  const stride = Math.ceil(x.length / MOST_SAMPLED);
  for (let radius = (1.5 * diameterOf(plan)) / (x.length - 1); ; radius *= 3) {
    const around = neighbourhood(plan, radius);
    const steps = { x: [] as number[], y: [] as number[] };
    for (let k = 0; k < x.length; k += stride) {
      let [first, second, firstSquare, secondSquare] = [-1, -1, radius ** 2, radius ** 2];
      around(k, (other) => {
        const square = (x[other] - x[k]) ** 2 + (y[other] - y[k]) ** 2;
        if (square >= secondSquare || other === first) return;
        second = square < firstSquare ? first : other;
        secondSquare = Math.max(square, firstSquare);
        if (square < firstSquare) first = other;
        firstSquare = Math.min(square, firstSquare);
      });
      for (const other of [first, second]) {
        if (other < 0) continue;
        steps.x.push(x[other] - x[k]);
        steps.y.push(y[other] - y[k]);
      }
    }
    if (steps.x.length >= (1.5 * x.length) / stride - 2)
      return { x: Float64Array.from(steps.x), y: Float64Array.from(steps.y) };
  }
}

/** The mean of exp(i * turns * angle), which treats directions a 1/turns of a circle apart as the same. */
function meanDirection(angles: Float64Array, turns: number): { angle: number; strength: number } {
  const [cosine, sine] = [mean(angles.map((a) => Math.cos(turns * a))), mean(angles.map((a) => Math.sin(turns * a)))];
  return { angle: Math.atan2(sine, cosine) / turns, strength: Math.hypot(cosine, sine) };
}

export function steppingOf(stations: Plan): Stepping {
  const plan = thinned(stations, SAME_PLACE);
  if (plan.x.length < 2) return { spacing: 0 };
  const steps = nearestSteps(plan);
  const lengths = steps.x.map((dx, k) => Math.hypot(dx, steps.y[k]));
  const typical = lengths.toSorted()[(lengths.length - 1) >> 1];
  const isUsual = (_: number, k: number): boolean => Math.abs(lengths[k] - typical) <= 0.35 * typical;
  // Where stations have no usual step, as when laid at random, the mean step serves, leaving out the gaps.
  const usual = lengths.filter(isUsual);
  const spacing = mean(usual.length > 0.4 * lengths.length ? usual : lengths.filter((length) => length <= 4 * typical));

  // Four turns find the axes of a square carpet as well as those of lines; two then say which axis the lines follow.
  const angles = steps.x.map((dx, k) => Math.atan2(steps.y[k], dx));
  const axes = meanDirection(angles.filter(isUsual), 4);
  if (axes.strength < 0.3) return { spacing };
  const alongFirst = mean(angles.filter(isUsual).map((angle) => Math.cos(2 * (angle - axes.angle)))) > -0.1;
  const rough = axes.angle + (alongFirst ? 0 : Math.PI / 2);

  // Summed as vectors, the steps of a line add up to its whole length, so scatter in between cancels.
  let [sumX, sumY, count] = [0, 0, 0];
  for (let k = 0; k < angles.length; k++) {
    const alignment = Math.cos(angles[k] - rough);
    if (!isUsual(0, k) || Math.abs(alignment) < 0.9) continue;
    sumX += Math.sign(alignment) * steps.x[k];
    sumY += Math.sign(alignment) * steps.y[k];
    count++;
  }
  const straightSpacing = Math.hypot(sumX, sumY) / count;
  return {
    spacing: straightSpacing > 0.99 * spacing ? straightSpacing : spacing,
    angle: count ? Math.atan2(sumY, sumX) : rough,
  };
}

/** The middle of the points, unmoved by a few wild ones. */
export function medianPlace({ x, y }: Plan): [number, number] {
  return [median(x), median(y)];
}

/** The least and the greatest value of the given traces; zeros if there are none. */
export function extentOver(values: Float32Array, traces: Int32Array): [number, number] {
  let low = values[traces[0]] ?? 0;
  let high = low;
  for (let k = 1; k < traces.length; k++) {
    const value = values[traces[k]];
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

/** Fills `result` with the new number of each item. -1 stays -1, and `result` may be `items` itself. */
export function renumber(items: Int32Array, newNumbers: Int32Array, result: Int32Array): Int32Array {
  for (let k = 0; k < items.length; k++) result[k] = items[k] < 0 ? -1 : newNumbers[items[k]];
  return result;
}
