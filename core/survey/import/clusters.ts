// Gathers positions that scatter about one station, without joining stations that are merely close.
import { indexRange } from '../../base/arrays.ts';
import { cellsOf, groupMeans, neighbourhood, type Plan } from '../binning/plan.ts';

export interface Cloud extends Plan {
  readonly z: Float64Array;
}

export interface Clusters {
  readonly count: number;
  readonly ofPoint: Int32Array;
}

/** Marks the clusters that are known to hold more than one station. */
export type Veto = (clusters: Clusters, bad: Uint8Array) => void;

/** Numbers labels from 0, in the order in which they come. */
function renumbered(labels: Int32Array, labelCount: number): Clusters {
  const numberOf = new Int32Array(labelCount).fill(-1);
  let count = 0;
  const ofPoint = labels.map((label) => (numberOf[label] < 0 ? (numberOf[label] = count++) : numberOf[label]));
  return { count, ofPoint };
}

/** Joins points that are within `reach` of each other, or are linked by a chain of such steps. */
export function linkWithin(cloud: Cloud, reach: number): Clusters {
  if (reach === 0) return { count: cloud.x.length, ofPoint: indexRange(0, cloud.x.length) };
  // Condensing first bounds the work when every trace has a position of its own.
  const cells = cellsOf([cloud.x, cloud.y, cloud.z], reach / 8);
  const [x, y, z] = [cloud.x, cloud.y, cloud.z].map((values) => groupMeans(values, cells.ofPoint, cells.count));
  const parent = indexRange(0, cells.count);
  const rootOf = (cell: number): number => {
    while (parent[cell] !== cell) cell = parent[cell] = parent[parent[cell]];
    return cell;
  };
  const around = neighbourhood({ x, y }, reach);
  for (let cell = 0; cell < cells.count; cell++) {
    around(cell, (other) => {
      const square = (x[other] - x[cell]) ** 2 + (y[other] - y[cell]) ** 2 + (z[other] - z[cell]) ** 2;
      if (other < cell && square <= reach ** 2) parent[rootOf(cell)] = rootOf(other);
    });
  }
  return renumbered(cells.ofPoint.map(rootOf), cells.count);
}

/** Each point's distance from the centre of its cluster. */
export function distancesFromCentre(cloud: Cloud, { count, ofPoint }: Clusters): Float64Array {
  const [x, y, z] = [cloud.x, cloud.y, cloud.z].map((values) => groupMeans(values, ofPoint, count));
  return Float64Array.from(ofPoint, (at, k) => Math.hypot(cloud.x[k] - x[at], cloud.y[k] - y[at], cloud.z[k] - z[at]));
}

/** One or two clusters may as well be small spreads. */
const FEWEST_CLUSTERS = 3;

/** The clusters at one reach, if they look like scatter: nearly all compact, and standing well apart. */
function scatterAt(cloud: Cloud, reach: number, clusters: Clusters, veto: Veto | undefined): Clusters | undefined {
  const { count, ofPoint } = clusters;
  const bad = new Uint8Array(count);
  for (const [k, distance] of distancesFromCentre(cloud, clusters).entries()) if (distance > reach) bad[ofPoint[k]] = 1;
  const sizes = new Int32Array(count);
  for (const cluster of ofPoint) sizes[cluster]++;
  const joinedPoints = ofPoint.filter((cluster) => sizes[cluster] > 1).length;
  const mostlyGood = (): boolean => ofPoint.filter((cluster) => bad[cluster]).length <= 0.1 * joinedPoints;
  if (count < FEWEST_CLUSTERS || !mostlyGood() || linkWithin(cloud, 2 * reach).count < 0.95 * count) return undefined;
  veto?.(clusters, bad);
  if (!mostlyGood()) return undefined;
  return renumbered(
    ofPoint.map((cluster, k) => (bad[cluster] ? count + k : cluster)),
    count + ofPoint.length,
  );
}

const HALVINGS = 9;

/** Finds scatter at the widest reach, up to `widest` metres, at which there is any. */
export function findScatter(cloud: Cloud, widest: number, veto?: Veto): Clusters {
  for (let halving = 0; halving <= HALVINGS; halving++) {
    const reach = widest / 2 ** halving;
    const clusters = linkWithin(cloud, reach);
    if (clusters.count === cloud.x.length) break;
    const scatter = scatterAt(cloud, reach, clusters, veto);
    if (scatter) return scatter;
  }
  return linkWithin(cloud, 0);
}
